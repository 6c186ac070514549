/* An ICS in an Excel workbook or a Word document, among whatever else that holds. */
#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lib/document/docx.h"
#include "lib/document/xlsx.h"
#include "lib/ics/declare.h"
#include "lib/ics/rows.h"
#include "lib/ics/tables.h"

/* `in_workbook` says which of the two it was. */
static bool unpack(struct document *document, struct bytes zip, bool *in_workbook, struct error *error)
{
    const int fd = memfd_create("ics", MFD_CLOEXEC);
    uint64_t unpacked = 0;
    bool ok = (fd >= 0 && pwrite(fd, zip.data, zip.len, 0) == (ssize_t)zip.len) ||
              FAIL(error, "cannot unpack it: %s", strerror(errno));
    struct archive *archive = ok ? archive_open(document->arena, fd, &unpacked, error) : NULL;
    *in_workbook = archive && xlsx_is(archive);
    ok =
        archive && (*in_workbook ? xlsx_read(document, archive, error)
                    : docx_is(archive)
                        ? docx_read(document, archive, NULL, error)
                        : FAIL(error, "this is neither .xlsx nor .docx; save it as one of those, or as CSV"));
    if (archive)
        archive_close(archive);
    if (fd >= 0)
        close(fd);
    return ok;
}

static struct sheet_row row_of(const struct row *row, size_t number)
{
    struct sheet_row cells = {.line = number, .count = smaller(row->count, SHEET_COLUMN_LIMIT)};
    memcpy(cells.cells, row->cells, cells.count * sizeof *cells.cells);
    return cells;
}

static void take_rows(struct row_reader *reader, const struct block *table, bool of_items)
{
    size_t number = 0;
    for (const struct row *row = table->rows; row; row = row->next) {
        const struct sheet_row cells = row_of(row, row->page ? row->page : ++number);
        /* Without headings it goes on from the table before, as after a page break, if it starts with an
         * item. */
        if (row == table->rows && of_items)
            reader->in_table &= cells.count <= reader->columns.width && rows_name_item(reader, &cells);
        (of_items ? rows_take : rows_take_outside)(reader, &cells);
    }
}

/* A cover page has headings such as Name and Value too, so a trial finds out whether any row names an item.
 */
static bool has_items(const struct row_reader *reader, const struct block *table)
{
    struct arena scratch = {0};
    struct row_reader trial = *reader;
    trial.arena = &scratch;
    trial.ics = ics_empty(&scratch, reader->ics->tables);
    take_rows(&trial, table, true);
    arena_free(&scratch);
    return trial.items > reader->items;
}

bool ics_read_office(struct arena *arena, struct ics *ics, struct bytes zip, const char *name,
                     struct error *error)
{
    struct document document = {.arena = arena, .as_form = true};
    bool in_workbook;
    if (!unpack(&document, zip, &in_workbook, error))
        return FAIL_IN(error, "%s", name);
    struct row_reader reader = rows_start(arena, ics, name);
    size_t tables = 0;
    const char *paragraph = "";
    for (const struct block *block = document.first; block; block = block->next) {
        if (block->kind != BLOCK_TABLE) {
            paragraph =
                block->number ? arena_printf(arena, "%s %s", block->number, block->text) : block->text;
            if (in_workbook)
                rows_start_worksheet(&reader, paragraph);
            rows_take_outside(&reader, &(struct sheet_row){.count = 1, .cells = {paragraph}});
            continue;
        }
        reader.name = in_workbook ? arena_printf(arena, "%s[%s]", name, paragraph)
                                  : arena_printf(arena, "%s[table %zu]", name, ++tables);
        const bool of_items = has_items(&reader, block);
        if (of_items && block->has_controls)
            ics_warn(arena, ics, reader.name,
                     "check boxes that float over the cells are not read; put the answers in the cells");
        take_rows(&reader, block, of_items);
        reader.name = name;
    }
    return reader.items
               ? rows_finish(&reader, name, error)
               : FAIL(error,
                      "%s: no table has items below a row of headings with Support and Item or Mnemonic",
                      name);
}
