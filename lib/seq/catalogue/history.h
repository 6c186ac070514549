/* How old the built-in sequences are, and how their sources number their steps (data/history). */
#ifndef STK_SEQ_CATALOGUE_HISTORY_H
#define STK_SEQ_CATALOGUE_HISTORY_H

#include "lib/seq/catalogue/catalogue.h"

/* {edition, later_changes, today, since}: `today` is "void" or "superseded", and absent for most. NULL for a
 * sequence that is not built in. */
const struct value *history_of(struct catalogue *catalogue, struct arena *arena, const struct entry *entry);
/* For each kind of step, a list with the source's number of each such step; or NULL. */
const struct value *history_step_numbers(struct catalogue *catalogue, const struct entry *entry);
/* A list of {test, what}: official tests that are known to exist, and have no built-in sequence. */
const struct value *history_lacking(struct catalogue *catalogue);

#endif
