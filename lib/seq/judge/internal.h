/* What the judge's files share: taking an observation, and deciding. */
#ifndef STK_SEQ_JUDGE_INTERNAL_H
#define STK_SEQ_JUDGE_INTERNAL_H

#include "lib/seq/judge/cursor.h"

/* Moves the clock to the event, and does what has come due. False once there is a verdict. */
bool judge_tick(struct judge *judge, const struct event *event);
/* Completes the steps that need no event of their own. */
void judge_settle(struct judge *judge);
bool judge_files_match(struct judge *judge, const struct step *step, struct mismatch *mismatch);
/* Returns whether a step took it. What no step takes, and none may ignore, ends the run. */
bool judge_observation(struct judge *judge, const struct observation *observation);

/* ---- verdict.c ---- */

/* A copy that outlasts the event. */
struct mismatch judge_keep(struct judge *judge, struct mismatch mismatch);
void judge_fail(struct judge *judge, size_t index, struct mismatch mismatch);
/* What was due has not happened. `got` is what came instead. */
void judge_fail_missing(struct judge *judge, const char *got);
void judge_fail_difference(struct judge *judge, const struct candidate *candidate,
                           const struct observation *observation, struct mismatch mismatch);
/* After a failure: a terminal is not to blame for waiting in vain. */
void judge_excuse_unplayed_step(struct judge *judge);
/* The card, the user or the network did not play its part, so nothing follows about the terminal. */
PRINTF_LIKE(3, 4) void judge_inconclusive(struct judge *judge, size_t index, const char *format, ...);

/* ---- operator.c ---- */

void judge_operator(struct judge *judge, const struct value *word);
/* Whether an action before this candidate is still with the operator. */
bool judge_awaits_action(const struct judge *judge, const struct candidate *candidate);
/* The terminal has gone on while a wait is held up by the operator. True if that wait could be over, and
 * so has been dealt with. */
bool judge_end_overtaken_wait(struct judge *judge);

#endif
