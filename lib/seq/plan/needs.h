/* What a lab must have, and set up, for a sequence. */
#ifndef STK_SEQ_PLAN_NEEDS_H
#define STK_SEQ_PLAN_NEEDS_H

#include "lib/seq/plan/step.h"

/* Where no step names one (doc/events.md). */
#define DEFAULT_RADIO "utran"

/* The step that sets the radio up before the terminal starts, or NULL. */
const struct step *needs_first_cell(const struct sequence *sequence);
/* A list of those of need_names that it needs, in that order. */
NEVER_NULL struct value *needs_of(struct arena *arena, const struct sequence *sequence);
/* Ended by NULL. */
extern const char *const need_names[];
/* A list of sentences. With `unusual_only`, it has none for the default card and the usual terminal. */
NEVER_NULL struct value *needs_conditions(struct arena *arena, const struct sequence *sequence,
                                          bool unusual_only);

#endif
