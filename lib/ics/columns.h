/* Which column of a maker's table holds what. */
#ifndef STK_ICS_COLUMNS_H
#define STK_ICS_COLUMNS_H

#include "lib/ics/ics.h"
#include "lib/ics/sheet.h"

enum column {
    COLUMN_ITEM,
    COLUMN_MNEMONIC,
    COLUMN_SUPPORT,
    COLUMN_VALUE,
    COLUMN_YES, /* With COLUMN_NO, for a mark in place of an answer. */
    COLUMN_NO,
    COLUMN_TABLE,
    COLUMN_COUNT,
};

enum {
    NO_COLUMN = SHEET_COLUMN_LIMIT,
};

struct columns {
    size_t at[COLUMN_COUNT];
    size_t width;
    const char *repeated; /* A heading for answers that two columns have. */
};

/* With NO_COLUMN for each. */
struct columns columns_none(void);
/* Both leave `out` alone if the row does not say. */
bool columns_from_headings(const struct sheet_row *row, struct columns *out);
/* Without headings, only two shapes are clear: an item and its answer, or the five columns of the standard.
 */
bool columns_from_shape(struct arena *arena, const struct ics_tables *tables, const struct sheet_row *row,
                        struct columns *out);

#endif
