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

/* The step that could take it now, or NULL. Without one, `nearest` is a step that expects such a thing with
 * other contents, or NULL. */
const struct candidate *judge_would_take(struct judge *judge, const struct observation *observation,
                                         const struct candidate **nearest, struct mismatch *difference);
void judge_take(struct judge *judge, const struct candidate *candidate,
                const struct observation *observation);
/* The prohibition that it breaks, or NULL. */
const struct step *judge_guard_against(struct judge *judge, const struct observation *observation);
/* It is held against the terminal if that step is not met after all. */
void judge_note_near_miss(struct judge *judge, const struct candidate *candidate, struct mismatch mismatch);
/* NULL for a toolkit message, an APDU or a name that we do not know. */
const struct event_type *observation_type(const struct observation *observation);

/* ---- connections.c, agreement.c, prompt.c, procedure.c and segments.c ---- */

/* Why it is set aside, or NULL. */
const char *connection_is_background(struct judge *judge, const struct observation *observation);
bool agreement_holds(struct judge *judge, const struct observation *observation, struct mismatch *mismatch);
/* A display that no step has taken. */
void prompt_note_display(struct judge *judge, const struct observation *observation, bool set_aside);
bool procedure_is_other_application(const struct judge *judge, const struct apdu *apdu);
/* One that has succeeded. `file` may be NULL. */
void procedure_note_apdu(struct judge *judge, const struct apdu *apdu, const struct ef_file *file);
void procedure_conclude(struct judge *judge);
/* False while more must come. Otherwise `rest` has a detail if there is more than the step asks for. */
bool segments_join(struct judge *judge, const struct observation *segment, struct observation *whole,
                   struct observation *rest);

/* A step has taken the observation, which lasts as long as the judge. */
void connection_note_own(struct judge *judge, const struct observation *observation);
void agreement_note(struct judge *judge, const struct step *step, const struct observation *observation);
void prompt_note_step(struct judge *judge, size_t index, const struct observation *observation);
void procedure_note_step(struct judge *judge, size_t index, const struct observation *observation);

/* ---- verdict.c ---- */

/* Sets one of the judge's reasons, unless it has one already. */
PRINTF_LIKE(3, 4) void judge_keep_reason(struct judge *judge, const char **reason, const char *format, ...);

/* A copy that outlasts the event. */
struct mismatch judge_keep(struct judge *judge, struct mismatch mismatch);
/* The same, as what was seen at that step. */
const struct observation *judge_keep_observation(struct judge *judge, size_t index,
                                                 const struct observation *observation);
void judge_fail(struct judge *judge, size_t index, struct mismatch mismatch);
/* What was due has not happened. `got` is what came instead. */
void judge_fail_missing(struct judge *judge, const char *got);
/* The same for what has come out of turn. */
void judge_fail_stray(struct judge *judge, const struct observation *observation);
void judge_fail_difference(struct judge *judge, const struct candidate *candidate,
                           const struct observation *observation, struct mismatch mismatch);
/* After a failure: a terminal is not to blame for waiting in vain. */
void judge_excuse_unplayed_step(struct judge *judge);
/* The card, the user or the network did not play its part, so nothing follows about the terminal. */
PRINTF_LIKE(3, 4) void judge_inconclusive(struct judge *judge, size_t index, const char *format, ...);

/* ---- prose.c ---- */

/* Why a failure at this step may not be the terminal's, or NULL. */
const char *prose_excuse(const struct judge *judge, size_t index);

/* ---- operator.c ---- */

void judge_operator(struct judge *judge, const struct value *word);
/* Whether an action before this candidate is still with the operator. */
bool judge_awaits_action(const struct judge *judge, const struct candidate *candidate);
/* The terminal has gone on while a wait is held up by the operator. True if that wait could be over, and
 * so has been dealt with. */
bool judge_end_overtaken_wait(struct judge *judge);

#endif
