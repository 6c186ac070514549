/* Where two versions of a test differ, by step and field. */
#ifndef STK_SEQ_DIFF_H
#define STK_SEQ_DIFF_H

#include "lib/base/writer.h"
#include "lib/seq/plan/plan.h"

/* {id, status, differences, pairs, not_compared} for an imported sequence and the built-in one of its id,
 * each as it is for a terminal that it applies to. NULL if either has a mistake. doc/import.md has the keys.
 */
struct value *sequence_diff(struct arena *arena, struct planner *built_in, const struct entry *imported,
                            struct error *error);
void diff_write(struct writer *out, struct arena *arena, const struct value *diff);

#endif
