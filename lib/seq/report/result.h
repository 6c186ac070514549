/* A run's result as JSON (doc/run.md), which is all that step tables and reports are made from. */
#ifndef STK_SEQ_REPORT_RESULT_H
#define STK_SEQ_REPORT_RESULT_H

#include "lib/base/writer.h"
#include "lib/seq/judge/judge.h"
#include "lib/seq/plan/plan.h"

NEVER_NULL const char *verdict_name(enum verdict verdict);
/* VERDICT_OPEN for any other name. */
enum verdict verdict_of(const char *name);

/* A line of `stk seq show`. */
NEVER_NULL struct value *plan_value(struct arena *arena, const struct catalogue *catalogue,
                                    const struct plan *plan);
/* {step, kind, from, to, text, …}: what is to happen. */
NEVER_NULL struct value *step_value(struct arena *arena, const struct step *step);
/* The same, with what did. */
NEVER_NULL struct value *step_result(struct arena *arena, const struct judge *judge, const struct step *step);
NEVER_NULL struct value *result_of_run(struct arena *arena, const struct judge *judge);
NEVER_NULL struct value *result_without_run(struct arena *arena, const struct entry *entry,
                                            enum verdict verdict, const char *reason);

/* ---- For people ---- */

/* `margin` is what the caller has put before it on the line. `failure` is the result's, and shows under the
 * step that it names. */
void write_step(struct writer *out, size_t margin, const struct value *step, const struct value *failure);
void write_heading(struct writer *out, const struct value *result);
/* A line of `stk seq show`. */
void write_sequence(struct writer *out, const struct value *sequence, bool with_bytes);
void write_verdict(struct writer *out, const struct value *result);
/* The heading, the steps and the verdict. */
void write_result(struct writer *out, const struct value *result, bool with_bytes);
void write_result_line(struct writer *out, const struct value *result);

#endif
