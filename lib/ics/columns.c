#include "lib/ics/columns.h"

#include <strings.h>

#include "lib/base/words.h"
#include "lib/ics/tables.h"

/* The better a heading, the earlier it comes. A final * stands for any ending. */
static const char *const headings[COLUMN_COUNT][10] = {
    [COLUMN_ITEM] = {"item", "item no*", "item number", "item #", "no.", "number", "#", "id", "ref*"},
    [COLUMN_MNEMONIC] = {"mnemonic*", "option", "name"},
    [COLUMN_SUPPORT] = {"support", "supported", "answer*", "support*", "y/n", "yes/no"},
    [COLUMN_VALUE] = {"value", "value*"},
    [COLUMN_YES] = {"yes", "y"},
    [COLUMN_NO] = {"no", "n"},
    [COLUMN_TABLE] = {"table"},
};

static bool heading_matches(const char *cell, const char *heading)
{
    return text_ends(heading, "*") ? strncasecmp(cell, heading, strlen(heading) - 1) == 0
                                   : text_like(cell, heading);
}

static void find_column(const struct sheet_row *row, enum column column, struct columns *columns)
{
    size_t *found = &columns->at[column];
    *found = NO_COLUMN;
    for (const char *const *heading = headings[column]; *heading && *found == NO_COLUMN; heading++) {
        for (size_t i = 0; i < row->count; i++) {
            if (!heading_matches(row->cells[i], *heading))
                continue;
            if (*found == NO_COLUMN)
                *found = i;
            else if (column == COLUMN_SUPPORT || column == COLUMN_VALUE)
                columns->repeated = row->cells[i];
        }
    }
}

struct columns columns_none(void)
{
    struct columns columns = {0};
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        columns.at[column] = NO_COLUMN;
    return columns;
}

bool columns_from_headings(const struct sheet_row *row, struct columns *out)
{
    struct columns columns = {.width = row->count};
    size_t *at = columns.at;
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        find_column(row, column, &columns);
    if (at[COLUMN_SUPPORT] == NO_COLUMN && at[COLUMN_YES] != NO_COLUMN && at[COLUMN_NO] != NO_COLUMN)
        at[COLUMN_SUPPORT] = at[COLUMN_YES];
    else
        at[COLUMN_YES] = at[COLUMN_NO] = NO_COLUMN;
    if ((at[COLUMN_ITEM] == NO_COLUMN && at[COLUMN_MNEMONIC] == NO_COLUMN) ||
        (at[COLUMN_SUPPORT] == NO_COLUMN && at[COLUMN_VALUE] == NO_COLUMN))
        return false;
    *out = columns;
    return true;
}

bool columns_from_shape(struct arena *arena, const struct ics_tables *tables, const struct sheet_row *row,
                        struct columns *out)
{
    const bool whole = row->count == 5 && ics_item_named(tables, row->cells[4]);
    if ((row->count != 2 && !whole) || !ics_item_in(arena, tables, "A.1", row->cells[0]))
        return false;
    *out = columns_none();
    out->width = row->count;
    out->at[COLUMN_ITEM] = 0;
    out->at[COLUMN_SUPPORT] = whole ? 3 : 1;
    out->at[COLUMN_MNEMONIC] = whole ? 4 : NO_COLUMN;
    return true;
}
