/* What the parts of a run share. */
#ifndef STK_SEQ_PLAY_RUN_INTERNAL_H
#define STK_SEQ_PLAY_RUN_INTERNAL_H

#include "lib/seq/play/run.h"

/* The terminal's link is what we wait on; the operator and the other observers are looked at in between. */
#define SIDE_POLL SECONDS(0.005)

/* run.c */
void run_give_up(struct run *run);
int64_t run_time_to_act(const struct run *run, const struct step *stimulus);

/* harness.c */
extern const struct harness run_harness;
void run_tell_listener(const struct run *run, const struct event *event);
void run_feed(struct run *run, struct event event);
void run_hear_observers(struct run *run, int64_t patience, bool flush);

/* questions.c */
bool run_consult_operator(struct run *run);
void run_withdraw_question(struct run *run);

#endif
