/* Times that the terminal states, and silences that it leaves, against the judge's own clock. */
#ifndef STK_SEQ_JUDGE_TIMING_H
#define STK_SEQ_JUDGE_TIMING_H

#include "lib/seq/judge/judge.h"

void timing_note_poll(struct judge *judge);
/* Each gives a verdict if the step is not met. This one is for the end of a `polls` step's time. */
void timing_judge_polls(struct judge *judge, size_t index);
/* For a step with `counts` that has taken its message, `elapsed` after the timer started. */
void timing_judge_timer(struct judge *judge, size_t index, int64_t elapsed);
/* The moment that the step's `after` and `within` count from. */
int64_t timing_base(const struct judge *judge, const struct step *step);
/* Whether `elapsed` can meet the step's `within`. */
bool timing_is_within(const struct judge *judge, const struct step *step, int64_t elapsed);
void timing_note_tone_end(struct judge *judge, const struct observation *observation);
/* Fails the step that is due, if its time is up. */
void timing_judge_silence(struct judge *judge);
/* "within 2.5 s", in the judge's scratch arena. */
NEVER_NULL const char *timing_words(struct judge *judge, const char *lead, int64_t time);

#endif
