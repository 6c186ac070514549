/* Tables A.1 to A.4 as vendors fill them in. */
#include <strings.h>

#include "lib/base/words.h"
#include "lib/ics/declare.h"
#include "lib/ics/sheet.h"
#include "lib/ics/tables.h"

enum column {
    COLUMN_ITEM,
    COLUMN_MNEMONIC,
    COLUMN_SUPPORT,
    COLUMN_VALUE,
    COLUMN_COUNT,
};

enum {
    NO_COLUMN = SHEET_COLUMN_LIMIT,
    MOST_CELLS = 100000,
};

/* The better a heading, the earlier it comes. A final * stands for any ending. */
static const char *const headings[COLUMN_COUNT][10] = {
    [COLUMN_ITEM] = {"item", "item no*", "item number", "item #", "no.", "number", "#", "id", "ref*"},
    [COLUMN_MNEMONIC] = {"mnemonic*", "option", "name"},
    [COLUMN_SUPPORT] = {"support", "supported", "answer*", "support*", "y/n", "yes/no"},
    [COLUMN_VALUE] = {"value", "value*"},
};

static const char separators[] = "\t;,|";

struct layout {
    size_t columns[COLUMN_COUNT];
    bool headed;
    const char *repeated; /* A heading for answers that two columns have. */
};

struct reader {
    struct arena *arena;
    struct ics *ics;
    struct layout layout;
    const char *table; /* That a bare number belongs to. */
    size_t items;
    struct error *error;
};

static bool heading_matches(const char *cell, const char *heading)
{
    return text_ends(heading, "*") ? strncasecmp(cell, heading, strlen(heading) - 1) == 0
                                   : text_like(cell, heading);
}

static void find_column(const struct sheet_row *row, enum column column, struct layout *layout)
{
    size_t *found = &layout->columns[column];
    *found = NO_COLUMN;
    for (const char *const *heading = headings[column]; *heading && *found == NO_COLUMN; heading++) {
        for (size_t i = 0; i < row->count; i++) {
            if (!heading_matches(row->cells[i], *heading))
                continue;
            if (*found == NO_COLUMN)
                *found = i;
            else if (column >= COLUMN_SUPPORT)
                layout->repeated = row->cells[i];
        }
    }
}

static bool read_heading(const struct sheet_row *row, struct layout *out)
{
    struct layout layout = {.headed = true};
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        find_column(row, column, &layout);
    const size_t *columns = layout.columns;
    if ((columns[COLUMN_ITEM] == NO_COLUMN && columns[COLUMN_MNEMONIC] == NO_COLUMN) ||
        (columns[COLUMN_SUPPORT] == NO_COLUMN && columns[COLUMN_VALUE] == NO_COLUMN))
        return false;
    *out = layout;
    return true;
}

static const struct ics_item *find_item(const struct reader *reader, const char *table, const char *name)
{
    const struct ics_tables *tables = reader->ics->tables;
    const struct ics_item *item = ics_item_named(tables, name);
    return item ? item : ics_item_named(tables, arena_printf(reader->arena, "%s/%s", table, name));
}

/* Without headings, only two shapes are clear: an item and its answer, or the five columns of the standard.
 */
static bool guess_layout(const struct reader *reader, const struct sheet_row *row, struct layout *out)
{
    if ((row->count != 2 && row->count != 5) || !*row->cells[0] ||
        !find_item(reader, reader->table, row->cells[0]))
        return false;
    if (row->count == 2)
        *out = (struct layout){.columns = {0, NO_COLUMN, 1, NO_COLUMN}};
    else if (ics_item_named(reader->ics->tables, row->cells[4]))
        *out = (struct layout){.columns = {0, 4, 3, NO_COLUMN}};
    else
        return false;
    return true;
}

/* Looks through a copy of the sheet. */
static bool has_layout(struct reader *reader, struct sheet sheet, bool headed)
{
    struct arena scratch = {0};
    sheet.arena = &scratch;
    bool found = false;
    for (struct sheet_row row; !found && sheet_next(&sheet, &row); arena_reset(&scratch))
        found = headed ? read_heading(&row, &reader->layout) : guess_layout(reader, &row, &reader->layout);
    reader->layout.repeated = NULL; /* It was in `scratch`, and the heading is read again. */
    arena_free(&scratch);
    return found;
}

static bool find_layout(struct reader *reader, const char *text, struct sheet *sheet)
{
    for (int pass = 0; pass < 2; pass++) {
        for (const char *separator = separators; *separator; separator++) {
            *sheet = (struct sheet){.arena = reader->arena, .rest = text, .separator = *separator};
            if (has_layout(reader, *sheet, pass == 0))
                return true;
        }
    }
    return false;
}

static const char *cell_in(const struct reader *reader, const struct sheet_row *row, enum column column)
{
    return sheet_cell(row, reader->layout.columns[column]);
}

static size_t next_filled(const struct sheet_row *row, size_t column)
{
    while (column < row->count && !*row->cells[column])
        column++;
    return column;
}

/* The text beside a label, or after it as in "Release: 17". NULL if the row has no such label. */
static const char *labelled(const struct reader *reader, const struct sheet_row *row,
                            const char *const *labels)
{
    const size_t first = next_filled(row, 0);
    const char *cell = sheet_cell(row, first);
    const size_t second = next_filled(row, first + 1);
    const bool pair = next_filled(row, second + 1) >= row->count;
    for (; *labels; labels++) {
        if (pair && text_like(sheet_cell(row, second), *labels))
            return cell;
        if (strncasecmp(cell, *labels, strlen(*labels)) != 0)
            continue;
        const char *rest = cell + strlen(*labels);
        const char *text = rest + strspn(rest, " :=");
        if (*text && (strpbrk(rest, ":=") == rest || text[strspn(text, "0123456789")] == '\0'))
            return text;
        if (*text)
            continue;
        text = reader->layout.columns[COLUMN_SUPPORT] > first ? cell_in(reader, row, COLUMN_SUPPORT) : "";
        return *text ? text : sheet_cell(row, second);
    }
    return NULL;
}

/* "Table A.3: …" above a table. */
static void note_table(struct reader *reader, const struct sheet_row *row)
{
    static const char *const tables[] = {"A.1", "A.2", "A.3", "A.4"};
    const char *cell = sheet_cell(row, next_filled(row, 0));
    for (size_t i = 0; strncasecmp(cell, "table ", strlen("table ")) == 0 && i < COUNT_OF(tables); i++)
        if (strncasecmp(cell + strlen("table "), tables[i], strlen(tables[i])) == 0)
            reader->table = tables[i];
}

static bool has_mnemonic(const struct ics_item *item, const char *mnemonic)
{
    return ics_same_name(item->mnemonic, mnemonic) ||
           ics_same_name(value_get_text(item->entry, "formerly"), mnemonic);
}

/* The number decides, but a mnemonic that we know must agree with it. */
static const struct ics_item *identify(struct reader *reader, const char *number, const char *mnemonic,
                                       bool answered)
{
    const struct ics_tables *tables = reader->ics->tables;
    const struct ics_item *item = *number ? find_item(reader, reader->table, number) : NULL;
    const struct ics_item *named = ics_item_named(tables, mnemonic);
    if (named && (!*number || text_is(strchr(named->number, '/') + 1, number)))
        return named;
    if (!item) {
        const char *name = *number ? number : mnemonic;
        error_set(reader->error, "no item is called '%.80s'%s", name,
                  answered ? ics_item_hint(reader->arena, tables, name) : "");
    } else if (named && !has_mnemonic(item, mnemonic)) {
        error_set(reader->error, "the row has the number of %s, but the mnemonic of %s (%s)", item->number,
                  named->number, named->mnemonic);
        return NULL;
    }
    return item;
}

static bool read_item(struct reader *reader, const struct sheet_row *row)
{
    const char *number = cell_in(reader, row, COLUMN_ITEM);
    const char *mnemonic = cell_in(reader, row, COLUMN_MNEMONIC);
    const char *support = cell_in(reader, row, COLUMN_SUPPORT);
    const char *value = cell_in(reader, row, COLUMN_VALUE);
    const struct ics_item *item = identify(reader, number, mnemonic, *support || *value);
    reader->items += item != NULL;
    if (!*support && !*value)
        return true;
    if (!*number && !*mnemonic)
        return FAIL(reader->error, "the answer '%.60s' has no item", *support ? support : value);
    if (!item)
        return false;
    const bool in_value = item->type ? *value != '\0' : reader->layout.columns[COLUMN_SUPPORT] == NO_COLUMN;
    return ics_declare(reader->arena, reader->ics, item, in_value ? value : support, reader->error);
}

static bool read_row(struct reader *reader, const struct sheet_row *row, bool *in_table)
{
    static const char *const release_labels[] = {"release", "3GPP release", NULL};
    static const char *const profile_labels[] = {"profile", "terminal profile", NULL};
    if (row->unclosed)
        return FAIL(reader->error, "a quotation mark is opened and never closed");
    if (next_filled(row, 0) == row->count)
        return true;
    const bool had_support = *in_table && reader->layout.columns[COLUMN_SUPPORT] != NO_COLUMN;
    if (read_heading(row, &reader->layout)) {
        /* Of the four tables, only A.2 has values in place of support. */
        if (had_support && reader->layout.columns[COLUMN_SUPPORT] == NO_COLUMN)
            reader->table = "A.2";
        *in_table = true;
        return !reader->layout.repeated ||
               FAIL(reader->error, "more than one column could hold the answers, such as '%.60s'; keep one",
                    reader->layout.repeated);
    }
    const char *text = labelled(reader, row, release_labels);
    if (text)
        return ics_declare_release(reader->ics, text, reader->error);
    text = labelled(reader, row, profile_labels);
    if (text)
        return ics_declare_profile(reader->arena, reader->ics, text, reader->error);
    note_table(reader, row);
    return !*in_table || read_item(reader, row);
}

/* Empty cells cost nothing, and spreadsheets save them by the million. */
static size_t count_filled_cells(struct bytes text)
{
    size_t count = 0;
    bool filled = false;
    for (size_t i = 0; i < text.len; i++) {
        const bool inside = text.data[i] != '\n' && !strchr(separators, text.data[i]);
        count += inside && !filled;
        filled = inside;
    }
    return count;
}

bool ics_read_sheet(struct arena *arena, struct ics *ics, struct bytes text, const char *name,
                    struct error *error)
{
    if (memchr(text.data, 0, text.len))
        return FAIL(error, "%s: this is not text; save the spreadsheet as CSV", name);
    if (count_filled_cells(text) > MOST_CELLS)
        return FAIL(error, "%s: the sheet is over the limit of %d cells with text", name, MOST_CELLS);
    struct reader reader = {.arena = arena, .ics = ics, .table = "A.1", .error = error};
    struct sheet sheet;
    if (!find_layout(&reader, sheet_text(arena, text), &sheet))
        return FAIL(error, "%s:1: found neither JSON nor a row of headings with Support and Item or Mnemonic",
                    name);
    bool in_table = !reader.layout.headed;
    for (struct sheet_row row; sheet_next(&sheet, &row);)
        if (!read_row(&reader, &row, &in_table))
            return FAIL_IN(error, "%s:%zu", name, row.line);
    return reader.items ||
           FAIL(error, "%s:%zu: no row below the headings names an item", name, sheet.lines_read);
}
