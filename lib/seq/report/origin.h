/* Where a result comes from: which terminal, when, by which stk and with which ICS. */
#ifndef STK_SEQ_REPORT_ORIGIN_H
#define STK_SEQ_REPORT_ORIGIN_H

#include <time.h>

#include "lib/seq/catalogue/catalogue.h"

#define BUILT_IN_TERMINAL "built-in"

/* What the results of one `stk run` share. */
struct origin {
    const char *terminal;
    const char *link;                /* As --me has it, or NULL. */
    const char *ics_name, *ics_hash; /* NULL without --ics. */
    const char *overlay;
};

/* The same for all files that give the same answers. */
NEVER_NULL const char *origin_ics_hash(struct arena *arena, const struct ics *ics);
/* `row` is the one of table B.1 that named the sequence, or NULL. */
void origin_stamp(struct arena *arena, struct value *result, const struct origin *origin,
                  const struct value *refs, const struct ics_row *row, time_t started);
bool result_is_built_in(const struct value *result);

#endif
