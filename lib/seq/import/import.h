/* Sequences from the user's own copy of a test specification (doc/import.md). */
#ifndef STK_SEQ_IMPORT_IMPORT_H
#define STK_SEQ_IMPORT_IMPORT_H

#include "lib/seq/import/outline.h"
#include "lib/seq/plan/plan.h"

/* A list with one {id, status, title, problems, remarks, sequence} for each expected sequence of the parts.
 * `sequence` is what its file holds; a void one has none. NULL, with advice, if there is nothing to import.
 */
struct value *import_sequences(struct arena *arena, const struct phrasebook *book, struct planner *planner,
                               const struct part *parts, size_t count, struct error *error);

#endif
