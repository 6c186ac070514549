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
            else if (column >= COLUMN_SUPPORT)
                columns->repeated = row->cells[i];
        }
    }
}

bool columns_from_headings(const struct sheet_row *row, struct columns *out)
{
    struct columns columns = {.width = row->count};
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        find_column(row, column, &columns);
    if ((columns.at[COLUMN_ITEM] == NO_COLUMN && columns.at[COLUMN_MNEMONIC] == NO_COLUMN) ||
        (columns.at[COLUMN_SUPPORT] == NO_COLUMN && columns.at[COLUMN_VALUE] == NO_COLUMN))
        return false;
    *out = columns;
    return true;
}

bool columns_from_shape(struct arena *arena, const struct ics_tables *tables, const struct sheet_row *row,
                        struct columns *out)
{
    if ((row->count != 2 && row->count != 5) || !ics_item_in(arena, tables, "A.1", row->cells[0]))
        return false;
    if (row->count == 2)
        *out = (struct columns){{0, NO_COLUMN, 1, NO_COLUMN}, row->count};
    else if (ics_item_named(tables, row->cells[4]))
        *out = (struct columns){{0, 4, 3, NO_COLUMN}, row->count};
    else
        return false;
    return true;
}
