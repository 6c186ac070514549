/* Looking a sequence over, for every device that it may meet. */
#ifndef STK_SEQ_CHECK_H
#define STK_SEQ_CHECK_H

#include "lib/base/writer.h"
#include "lib/link/terminal/terminal.h"
#include "lib/seq/plan/plan.h"

/* Appends {severity, id, message, when} to `problems`, in `arena`; `when` is the condition that leads there.
 * What `reference`, a sound terminal, does not know or pass is a warning. False if there is an error. */
bool sequence_check(struct planner *planner, const struct choice *choice, struct terminal *reference,
                    struct arena *arena, struct value *problems);
/* The problems of `count` sequences, for people. */
void check_write_findings(struct writer *out, const char *name, size_t count, const struct value *problems,
                          bool sound);

#endif
