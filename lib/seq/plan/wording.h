/* Steps and events in words, for step tables, failures and operators. */
#ifndef STK_SEQ_PLAN_WORDING_H
#define STK_SEQ_PLAN_WORDING_H

#include "lib/seq/plan/phrases.h"
#include "lib/seq/plan/step.h"

NEVER_NULL const char *step_words(struct arena *arena, const struct step *step);
/* What the terminal must do, or leave undone, while this step is due. */
NEVER_NULL const char *step_expectation_words(struct arena *arena, const struct step *step);
NEVER_NULL const char *observation_words(struct arena *arena, const struct observation *observation);

#endif
