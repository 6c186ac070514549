/* The judge's place in a sequence: which steps could come next, and moving on to one of them. */
#ifndef STK_SEQ_JUDGE_CURSOR_H
#define STK_SEQ_JUDGE_CURSOR_H

#include "lib/seq/judge/judge.h"

/* Whether the stream has the events that this step is about. */
bool cursor_observes(const struct judge *judge, const struct step *step);
/* Whether it counts towards the verdict, given what the verdict is narrowed to. */
bool cursor_counts(const struct judge *judge, const struct step *step);
/* Whether it rests on a reach that is only presumed. */
bool cursor_is_unproven(const struct judge *judge, const struct step *step);
/* False for an optional step, until an attended run has entered its group. */
bool cursor_requires(const struct judge *judge, size_t index);
void cursor_find_candidates(struct judge *judge);
/* If the step that is due needs a reach that was only presumed, gives that reach up and returns true. */
bool cursor_drop_unproven(struct judge *judge);
/* Marks the steps on the way, and the candidate itself, then finds the next candidates. */
void cursor_advance(struct judge *judge, const struct candidate *candidate, enum mark mark, int64_t time);
/* Marks only the steps on the way. */
void cursor_approach(struct judge *judge, const struct candidate *candidate);

const struct step *candidate_step(const struct judge *judge, const struct candidate *candidate);
/* NULL if the step cannot come next. */
const struct candidate *cursor_candidate(const struct judge *judge, const struct step *step);
/* The first candidate that is required and observed: the one that a silence is held against. */
const struct candidate *cursor_required(const struct judge *judge);

#endif
