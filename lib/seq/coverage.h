/* How much of the two tables B.1 has a sequence. */
#ifndef STK_SEQ_COVERAGE_H
#define STK_SEQ_COVERAGE_H

#include "lib/base/writer.h"
#include "lib/seq/catalogue/catalogue.h"

/* A list of {family, sequences, published, adapted, derived, "31.117", "31.124"}, the last two being {rows,
 * covered, missing}. A sequence counts once, however many variants it has. */
NEVER_NULL struct value *coverage_by_family(struct arena *arena, const struct ics_tables *tables,
                                            const struct choices *choices);
void coverage_write_markdown(struct writer *out, struct arena *arena, const struct value *families);
/* The tests that are void or superseded today, and the official ones that we know we lack. */
void coverage_write_history(struct writer *out, struct arena *arena, struct catalogue *catalogue,
                            const struct choices *choices);

#endif
