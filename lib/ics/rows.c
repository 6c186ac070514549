#include "lib/ics/rows.h"

#include <ctype.h>
#include <strings.h>

#include "lib/base/words.h"
#include "lib/ics/answer.h"
#include "lib/ics/declare.h"
#include "lib/ics/tables.h"

struct row_reader rows_start(struct arena *arena, struct ics *ics, const char *name)
{
    return (struct row_reader){
        .arena = arena, .ics = ics, .name = name, .table = "A.1", .columns = columns_none()};
}

static const char *place_of(const struct row_reader *reader, const struct sheet_row *row)
{
    return arena_printf(reader->arena, "%s:%zu", reader->name, row->line);
}

static const char *cell_in(const struct row_reader *reader, const struct sheet_row *row, enum column column)
{
    return sheet_cell(row, reader->columns.at[column]);
}

static size_t next_filled(const struct sheet_row *row, size_t column)
{
    while (column < row->count && !*row->cells[column])
        column++;
    return column;
}

/* The text beside a label, or after it as in "Release: 17". NULL if the row has no such label. */
static const char *labelled(const struct row_reader *reader, const struct sheet_row *row,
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
        text = reader->columns.at[COLUMN_SUPPORT] > first ? cell_in(reader, row, COLUMN_SUPPORT) : "";
        return *text ? text : sheet_cell(row, second);
    }
    return NULL;
}

/* "Table A.3: …", or just "A.3 …" if the text stands `alone`. Tables B.1 and E.1 have items and support too,
 * of another kind. */
static bool read_caption(struct row_reader *reader, const char *text, bool alone)
{
    static const char *const tables[] = {"A.1", "A.2", "A.3", "A.4", "B.1", "E.1"};
    const bool says_table = strncasecmp(text, "table", strlen("table")) == 0;
    const char *letter = says_table ? text + strlen("table") + strspn(text + strlen("table"), " _") : text;
    if (!isalpha((unsigned char)*letter))
        return false;
    const bool dotted = letter[1] == '.';
    const char *digits = letter + 1 + (dotted || letter[1] == '-' || letter[1] == '_');
    const size_t length = strspn(digits, "0123456789");
    if (!length || digits[length] == '/')
        return false;
    const char *table = NULL, *number = arena_printf(reader->arena, "%c.%.*s", *letter, (int)length, digits);
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        table = text_like(number, tables[i]) ? tables[i] : table;
    if (says_table ? !table && !dotted : !table || !dotted || !alone)
        return false;
    reader->table = table && *table == 'A' ? table : NULL;
    reader->items_at_caption = reader->items;
    return true;
}

/* Where only a table can be meant, "A3" is a caption too. */
static bool read_table_name(struct row_reader *reader, const char *name)
{
    return read_caption(reader, name, true) ||
           (!strchr(name, '.') && read_caption(reader, arena_printf(reader->arena, "Table %s", name), true));
}

void rows_start_worksheet(struct row_reader *reader, const char *name)
{
    if (reader->named_worksheet)
        reader->table = "A.1";
    reader->named_worksheet = read_table_name(reader, name);
}

static bool has_mnemonic(const struct ics_item *item, const char *mnemonic)
{
    return ics_same_name(item->mnemonic, mnemonic) ||
           ics_same_name(value_get_text(item->entry, "formerly"), mnemonic);
}

/* The number decides, but a mnemonic that we know must agree with it. `out` is NULL for an item of a later
 * release. */
static bool identify(const struct row_reader *reader, const char *number, const char *mnemonic, bool answered,
                     const struct ics_item **out, struct error *error)
{
    const struct ics_tables *tables = reader->ics->tables;
    const struct ics_item *item = ics_item_in(reader->arena, tables, reader->table, number);
    const struct ics_item *named = ics_item_named(tables, mnemonic);
    const char *name = *number ? number : mnemonic;
    *out = NULL;
    if (named && (!*number || text_is(strchr(named->number, '/') + 1, number)))
        item = named;
    else if (!item && !named && ics_is_later_item(reader->arena, tables, reader->table, number))
        return true;
    else if (!item)
        return FAIL(error, "no item is called '%.80s'%s", name,
                    answered ? ics_item_hint(reader->arena, tables, name) : "");
    else if (named && !has_mnemonic(item, mnemonic))
        return FAIL(error, "the row has the number of %s, but the mnemonic of %s (%s)", item->number,
                    named->number, named->mnemonic);
    *out = item;
    return true;
}

bool rows_name_item(const struct row_reader *reader, const struct sheet_row *row)
{
    const struct ics_tables *tables = reader->ics->tables;
    return (reader->table &&
            ics_item_in(reader->arena, tables, reader->table, cell_in(reader, row, COLUMN_ITEM))) ||
           ics_item_named(tables, cell_in(reader, row, COLUMN_MNEMONIC));
}

/* Without the apostrophe that keeps a spreadsheet from running it, which writer_csv() adds. */
static const char *answer_in(const struct row_reader *reader, const struct sheet_row *row, enum column column)
{
    const char *cell = cell_in(reader, row, column), *after = cell + strspn(cell, "'");
    if (answer_is_blank(reader->arena, cell))
        return "";
    return cell + (after > cell && *after && strchr("=+-@", *after));
}

static bool is_mark(const struct row_reader *reader, const char *cell)
{
    return text_like(cell, "x") || answer_of(reader->arena, cell) == ICS_YES;
}

/* With a column for Yes and one for No, a mark in one of them is the answer. */
static const char *support_in(const struct row_reader *reader, const struct sheet_row *row)
{
    if (reader->columns.at[COLUMN_NO] == NO_COLUMN)
        return answer_in(reader, row, COLUMN_SUPPORT);
    const char *yes = answer_in(reader, row, COLUMN_YES), *no = answer_in(reader, row, COLUMN_NO);
    yes = answer_is_empty_box(yes) ? "" : yes;
    no = answer_is_empty_box(no) ? "" : no;
    if (!*no)
        return is_mark(reader, yes) ? "Y" : yes;
    if (!*yes && (is_mark(reader, no) || answer_of(reader->arena, no) == ICS_NO))
        return "N";
    return arena_printf(reader->arena, "Yes: %s, No: %s", yes, no);
}

/* A cell too many or too few puts the answer beside its column. The Status column has N/A, and others
 * numbers. */
static void note_stray_answer(struct row_reader *reader, const struct sheet_row *row)
{
    const size_t support = reader->columns.at[COLUMN_SUPPORT];
    for (size_t column = support ? support - 1 : 1; column <= support + 1; column += 2) {
        const char *cell = sheet_cell(row, column);
        if (!answer_of(reader->arena, cell) || isdigit((unsigned char)*cell) || text_like(cell, "n/a"))
            continue;
        ics_warn(reader->arena, reader->ics, place_of(reader, row),
                 "'%s' is beside the Support column, which is empty, so it is not read", cell);
        if (!reader->first_stray)
            reader->first_stray = place_of(reader, row);
    }
}

static bool read_item(struct row_reader *reader, const struct sheet_row *row, struct error *error)
{
    const char *number = cell_in(reader, row, COLUMN_ITEM), *mnemonic = cell_in(reader, row, COLUMN_MNEMONIC);
    const char *support = support_in(reader, row), *value = answer_in(reader, row, COLUMN_VALUE);
    const bool answered = *support || *value;
    if (!*number && !*mnemonic)
        return !answered || FAIL(error, "the answer '%.60s' has no item", *support ? support : value);
    const struct ics_item *item;
    if (!identify(reader, number, mnemonic, answered, &item, error))
        return !answered;
    const bool restarts =
        reader->uncaptioned && text_is(number, "1") && !ics_item_named(reader->ics->tables, mnemonic);
    reader->uncaptioned = false;
    reader->items += item != NULL;
    reader->answers += answered;
    if (restarts) {
        reader->table = NULL;
        return FAIL(
            error,
            "the numbers start again, but in which table? Put a row such as 'Table A.3' above the headings");
    }
    if (!answered) {
        if (reader->columns.at[COLUMN_NO] == NO_COLUMN)
            note_stray_answer(reader, row);
        return true;
    }
    if (!item) {
        ics_warn_of_later_item(reader->arena, reader->ics, place_of(reader, row), number);
        return true;
    }
    const bool in_value = item->type ? *value != '\0' : reader->columns.at[COLUMN_SUPPORT] == NO_COLUMN;
    return ics_declare(reader->arena, reader->ics, item, in_value ? value : support, place_of(reader, row),
                       error);
}

static bool read_headings(struct row_reader *reader, const struct columns *columns, struct error *error)
{
    const bool goes_on = reader->items > reader->items_at_caption;
    /* Of the four tables, only A.2 has values in place of support. */
    const bool turns_to_values =
        reader->columns.at[COLUMN_SUPPORT] != NO_COLUMN && columns->at[COLUMN_SUPPORT] == NO_COLUMN;
    if (reader->table && turns_to_values)
        reader->table = "A.2";
    reader->uncaptioned = goes_on && !turns_to_values;
    reader->columns = *columns;
    reader->in_table = true;
    return !columns->repeated || !reader->table ||
           FAIL(error, "more than one column could hold the answers, such as '%.60s'; keep one",
                columns->repeated);
}

static bool read_row(struct row_reader *reader, const struct sheet_row *row, bool outside,
                     struct error *error)
{
    static const char *const release_labels[] = {"release", "3GPP release", NULL};
    static const char *const profile_labels[] = {"profile", "terminal profile", NULL};
    struct columns columns;
    const size_t first = next_filled(row, 0);
    if (first == row->count)
        return true;
    /* The row of an item can look like headings: "Supported", and a comment such as "Refer to the manual". */
    if (!outside && columns_from_headings(row, &columns) && !rows_name_item(reader, row))
        return read_headings(reader, &columns, error);
    const bool in_column = !outside && read_table_name(reader, cell_in(reader, row, COLUMN_TABLE));
    const bool has_caption =
        in_column || read_caption(reader, row->cells[first], next_filled(row, first + 1) == row->count);
    /* A caption in a column of its own leaves room for an item. */
    if (!reader->table || (has_caption && !in_column &&
                           (first >= reader->columns.at[COLUMN_ITEM] || !rows_name_item(reader, row))))
        return true;
    reader->uncaptioned &= !has_caption;
    const char *text = labelled(reader, row, release_labels);
    if (text)
        return ics_declare_release(reader->ics, text, error);
    text = labelled(reader, row, profile_labels);
    if (text)
        return ics_declare_profile(reader->arena, reader->ics, text, error);
    return outside || !reader->in_table || read_item(reader, row, error);
}

static void take(struct row_reader *reader, const struct sheet_row *row, bool outside)
{
    struct error error;
    if (!ics_has_enough_faults(reader->ics) && !read_row(reader, row, outside, &error))
        ics_add_fault(reader->arena, reader->ics, place_of(reader, row), &error);
}

void rows_take(struct row_reader *reader, const struct sheet_row *row)
{
    take(reader, row, false);
}

void rows_take_outside(struct row_reader *reader, const struct sheet_row *row)
{
    take(reader, row, true);
}

bool rows_finish(const struct row_reader *reader, const char *place, struct error *error)
{
    if (value_count(ics_faults(reader->ics)))
        return true;
    if (reader->first_stray && !reader->answers)
        return FAIL(error,
                    "%s: no row has an answer in the Support column, but this one has one beside it; move "
                    "the answers under their heading",
                    reader->first_stray);
    return reader->items || FAIL(error, "%s: no row below the headings names an item", place);
}
