/* What a capture, which only sees the network, says of itself: when it was blind, what it has shown so far,
 * and which cell the terminal is on. */
#ifndef STK_SEQ_JUDGE_SIGHT_H
#define STK_SEQ_JUDGE_SIGHT_H

#include "lib/event/observer.h"
#include "lib/seq/plan/step.h"

struct judge;

struct sight_state {
    const char *blind;  /* Why it sees nothing just now, or NULL. */
    const char *reason; /* The first such reason that has cost a step. */
    const struct value *shows, *cell;
};

/* The observer that `only_sees`, or NULL. */
const struct observer *sight_capture(const struct judge *judge);
/* The same, if the step is its business. */
const struct observer *sight_capture_of(const struct judge *judge, const struct step *step);
/* Whether a prohibition is its business. */
bool sight_guards(const struct judge *judge);
/* Returns whether the event was about the capture itself, and no message. */
bool sight_take(struct judge *judge, const struct event *event);
/* Notes the steps that may happen unseen from here on, and the cells that have been seen. */
void sight_apply(struct judge *judge);
/* Whether the capture was blind for the step, or it is a move that the operator must have the network make.
 */
bool sight_lacks(const struct judge *judge, const struct step *step);
/* Why a failure at this step would prove nothing, or NULL. */
const char *sight_excuse(struct judge *judge, size_t index);
/* Corrects the marks of the cells and prohibitions, once every step is behind. */
void sight_conclude(struct judge *judge);
/* Why steps went unobserved, or NULL. */
const char *sight_explanation(const struct judge *judge);

#endif
