/* What a toolkit message of a step holds, or must hold, beyond what the step's `text` says. */
#ifndef STK_SEQ_REPORT_PARAMETERS_H
#define STK_SEQ_REPORT_PARAMETERS_H

#include "lib/base/value.h"

/* `step` is as results have it. Gives a phrase for each object: "qualifier 81: high priority". */
NEVER_NULL struct value *step_parameters(struct arena *arena, const struct value *step);

#endif
