/* A non-removable UICC chooses its own timers (TS 31.117 clause 10.4.21). Each stands for the one that the
 * sequence has in the same command, so the terminal must still name the timer that the card did. */
#ifndef STK_SEQ_JUDGE_TIMER_NAMES_H
#define STK_SEQ_JUDGE_TIMER_NAMES_H

#include "lib/seq/plan/step.h"

enum {
    TIMER_COUNT = 8,
};

/* Start one as {0}. */
struct timer_names {
    uint8_t differences[TIMER_COUNT + 1]; /* Each of the card's timers, XOR the sequence's. */
};

void timer_names_learn(struct timer_names *names, struct bytes expected_command, struct bytes command);
/* The message with the sequence's timer in place of the card's. */
struct bytes timer_names_apply(const struct timer_names *names, struct arena *arena, enum step_kind kind,
                               struct bytes message);

#endif
