/* The national language shift tables (TS 23.038 clause 6.2.1.2), which a short message names in its header.
 */
#ifndef STK_CODING_SHIFT_TABLES_H
#define STK_CODING_SHIFT_TABLES_H

#include "lib/coding/alphabet.h"

/* National language identifiers. One that has no table, such as 0, leaves the default table in use. */
struct shifts {
    uint8_t locking; /* Replaces the default alphabet. */
    uint8_t single;  /* Replaces its extension table. */
};

/* Whether either replaces a table. */
bool shifts_apply(struct shifts shifts);
/* Septets, a byte each, to and from UTF-8. */
struct decoded_text shifts_decode(struct arena *arena, struct shifts shifts, struct bytes septets);
bool shifts_encode(struct buf *out, struct shifts shifts, struct bytes text, struct error *error);

#endif
