/* An ICS in CSV or TSV, as a spreadsheet saves it or as a table is pasted from a document. */
#include "lib/ics/declare.h"
#include "lib/ics/rows.h"
#include "lib/ics/tables.h"

enum {
    MOST_CELLS = 100000,
    MOST_PARAGRAPHS = 8, /* In the cells of one row. */
};

static const char separators[] = "\t;,|";

/* Looks through a copy of the sheet. */
static bool has_columns(struct row_reader *reader, struct sheet sheet, bool headed)
{
    struct arena scratch = {0};
    sheet.arena = &scratch;
    bool found = false;
    for (struct sheet_row row; !found && sheet_next(&sheet, &row); arena_reset(&scratch))
        found = headed ? columns_from_headings(&row, &reader->columns)
                       : columns_from_shape(&scratch, reader->ics->tables, &row, &reader->columns);
    reader->columns.repeated = NULL; /* It was in `scratch`, and the headings are read again. */
    reader->in_table = found && !headed;
    arena_free(&scratch);
    return found;
}

static bool find_separator(struct row_reader *reader, const char *text, struct sheet *sheet)
{
    for (int pass = 0; pass < 2; pass++) {
        for (const char *separator = separators; *separator; separator++) {
            *sheet = (struct sheet){.arena = reader->arena, .rest = text, .separator = *separator};
            if (has_columns(reader, *sheet, pass == 0))
                return true;
        }
    }
    return false;
}

/* Word pastes a cell of two paragraphs as two lines, with no quotation marks. An item's row that ends before
 * its answer takes the lines after it, if together they have just as many cells as the headings. */
static void join_paragraphs(const struct row_reader *reader, struct sheet *sheet, struct sheet_row *row)
{
    const struct columns *columns = &reader->columns;
    if (!reader->in_table || row->count < 2 || row->count >= columns->width ||
        row->count > smaller(columns->at[COLUMN_SUPPORT], columns->at[COLUMN_VALUE]) ||
        !rows_name_item(reader, row))
        return;
    struct sheet ahead = *sheet;
    struct sheet_row joined = *row, next;
    for (size_t lines = 0; lines < MOST_PARAGRAPHS && sheet_next(&ahead, &next); lines++) {
        if (joined.count + next.count - 1 > columns->width ||
            ics_item_in(reader->arena, reader->ics->tables, "A.1", next.cells[0]))
            return;
        const char **last = &joined.cells[joined.count - 1];
        *last = arena_printf(reader->arena, "%s %s", *last, next.cells[0]);
        for (size_t i = 1; i < next.count; i++)
            joined.cells[joined.count++] = next.cells[i];
        if (joined.count == columns->width) {
            *row = joined;
            *sheet = ahead;
            return;
        }
    }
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
        return FAIL(error, "%s: this is not text; save it as .xlsx, .docx or CSV, with no password", name);
    if (count_filled_cells(text) > MOST_CELLS)
        return FAIL(error, "%s: the sheet is over the limit of %d cells with text", name, MOST_CELLS);
    struct row_reader reader = rows_start(arena, ics, name);
    struct sheet sheet;
    if (!find_separator(&reader, (const char *)text.data, &sheet))
        return FAIL(error, "%s:1: found neither JSON nor a row of headings with Support and Item or Mnemonic",
                    name);
    for (struct sheet_row row; sheet_next(&sheet, &row);) {
        join_paragraphs(&reader, &sheet, &row);
        rows_take(&reader, &row);
    }
    return rows_finish(&reader, arena_printf(arena, "%s:%zu", name, sheet.lines_read), error);
}
