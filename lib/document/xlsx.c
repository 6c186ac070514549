#include "lib/document/xlsx.h"

#include <stdlib.h>

#include "lib/base/value.h"
#include "lib/base/words.h"
#include "lib/document/xml.h"

enum {
    MOST_COLUMNS = 256,
    MOST_SHEETS = 256,
    LETTERS = 26,
};

static const char workbook_part[] = "xl/workbook.xml", relations_part[] = "xl/_rels/workbook.xml.rels";

struct workbook {
    struct document *document;
    struct archive *archive;
    struct arena arena;
    struct xml *xml;
    struct value *sheets;  /* From the id of each one's relation to its name. */
    struct value *targets; /* From the id of a relation to its part. */
    const char *strings_part;
    struct buf strings; /* Those that cells share, as struct bytes. */
    size_t held;        /* Their size. */
    struct buf text;    /* Of the string or the cell that is being read. */
    bool in_text, in_phonetics;

    struct block *table;
    struct arena row_arena;
    struct bytes cells[MOST_COLUMNS];
    size_t row, column, width;
    const char *type;
    const char *damage;
};

static bool feed(void *context, struct bytes part, struct error *error)
{
    struct workbook *book = context;
    return xml_feed(book->xml, part, error) &&
           document_within_limits(book->document, book->held + book->text.len, error) &&
           (!book->damage || FAIL(error, "the workbook is damaged: %s", book->damage));
}

static void on_text(void *context, struct bytes text)
{
    struct workbook *book = context;
    if (book->in_text && !book->in_phonetics)
        buf_add(&book->text, text);
}

/* Text is in <t> and a value in <v>. Japanese text carries its reading in <rPh>. */
static void note_element(struct workbook *book, const char *name, bool open)
{
    if (text_is(name, "t") || text_is(name, "v"))
        book->in_text = open;
    else if (text_is(name, "rPh"))
        book->in_phonetics = open;
}

static bool read_part(struct workbook *book, const char *name, const struct xml_handlers *handlers,
                      struct error *error)
{
    if (!archive_has(book->archive, name))
        return FAIL(error, "the workbook is damaged: it has no %s", name);
    book->xml = xml_start(&book->arena, handlers, book, error);
    if (!book->xml)
        return false;
    const bool ok =
        archive_read(book->archive, name, feed, book, error) && feed(book, (struct bytes){0}, error);
    xml_end(book->xml);
    return ok;
}

/* ---- Which parts there are ---- */

static void open_in_index(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    struct arena *arena = &book->arena;
    const char *id = xml_attribute(attributes, text_is(name, "sheet") ? "id" : "Id"),
               *title = xml_attribute(attributes, "name"), *state = xml_attribute(attributes, "state"),
               *target = xml_attribute(attributes, "Target"), *type = xml_attribute(attributes, "Type");
    if (value_count(book->sheets) + value_count(book->targets) > 4 * MOST_SHEETS) {
        book->damage = "it lists too many worksheets";
    } else if (text_is(name, "sheet") && id && title && (!state || text_is(state, "visible"))) {
        value_add_text(arena, book->sheets, arena_strdup(arena, id), arena_strdup(arena, title));
    } else if (text_is(name, "Relationship") && id && target && type) {
        const char *part =
            arena_printf(arena, "%s%s", *target == '/' ? "" : "xl/", target + (*target == '/'));
        if (text_ends(type, "/worksheet"))
            value_add_text(arena, book->targets, arena_strdup(arena, id), part);
        else if (text_ends(type, "/sharedStrings"))
            book->strings_part = part;
    }
}

static void close_any(void *context, const char *name)
{
    note_element(context, name, false);
}

/* ---- Shared strings ---- */

static void open_in_strings(void *context, const char *name, const char *const *attributes)
{
    (void)attributes;
    note_element(context, name, true);
}

static void close_in_strings(void *context, const char *name)
{
    struct workbook *book = context;
    note_element(book, name, false);
    if (!text_is(name, "si"))
        return;
    const struct bytes string = bytes_copy(&book->arena, buf_bytes(&book->text));
    buf_add(&book->strings, (struct bytes){(const uint8_t *)&string, sizeof string});
    book->held += string.len + sizeof string;
    book->text.len = 0;
}

/* ---- Worksheets ---- */

/* From 0, by the letters of a reference such as "AB12". */
static size_t column_of(const char *reference)
{
    size_t column = 0;
    for (; *reference >= 'A' && *reference <= 'Z' && column <= MOST_COLUMNS; reference++)
        column = column * LETTERS + (size_t)(*reference - 'A' + 1);
    return column - 1;
}

/* A row or a cell without a reference follows the one before it. */
static void open_in_sheet(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    const char *reference = xml_attribute(attributes, "r"), *type = xml_attribute(attributes, "t");
    note_element(book, name, true);
    if (text_is(name, "row")) {
        book->row = reference ? strtoul(reference, NULL, 10) : book->row + 1;
        book->column = 0;
    } else if (text_is(name, "c")) {
        book->column = reference ? column_of(reference) : book->column;
        book->type = text_is(type, "s")            ? "s"
                     : text_is(type, "b")          ? "b"
                     : !type || text_is(type, "n") ? "n"
                                                   : NULL;
        book->text.len = 0;
    }
}

static struct bytes shared_string(struct workbook *book, const char *number)
{
    int64_t index;
    struct bytes string = {0};
    if (text_number(number, &index) && index >= 0 && (size_t)index < book->strings.len / sizeof string)
        memcpy(&string, book->strings.data + (size_t)index * sizeof string, sizeof string);
    else
        book->damage = "a cell names a string that is not there";
    return string;
}

/* A spreadsheet keeps 15 digits of a number. A longer one stays in its exponent form, so that the loss shows.
 */
static struct bytes cell_text(struct workbook *book)
{
    const char *text = buf_text(&book->text);
    double number;
    if (text_is(book->type, "s"))
        return shared_string(book, text);
    if (text_is(book->type, "b"))
        return bytes_of_text(text_is(text, "1") ? "TRUE" : "FALSE");
    if (text_is(book->type, "n") && text_real(text, &number))
        return bytes_of_text(arena_printf(&book->row_arena, "%.15G", number));
    return bytes_copy(&book->row_arena, buf_bytes(&book->text));
}

static void close_in_sheet(void *context, const char *name)
{
    struct workbook *book = context;
    note_element(book, name, false);
    if (text_is(name, "c")) {
        if (book->text.len && book->column < MOST_COLUMNS) {
            book->cells[book->column] = cell_text(book);
            book->width = book->column < book->width ? book->width : book->column + 1;
        }
        book->column++;
    } else if (text_is(name, "row") && book->width) {
        /* One part of XML can name a long string many times, so the limits are tried for each row. */
        if (document_within_limits(book->document, 0, &(struct error){0}))
            document_add_row(book->document, book->table, book->cells, book->width, book->row);
        memset(book->cells, 0, book->width * sizeof *book->cells);
        book->width = 0;
        arena_reset(&book->row_arena);
    }
}

static bool read_sheets(struct workbook *book, struct error *error)
{
    static const struct xml_handlers index = {open_in_index, close_any, on_text},
                                     strings = {open_in_strings, close_in_strings, on_text},
                                     cells = {open_in_sheet, close_in_sheet, on_text};
    if (!read_part(book, workbook_part, &index, error) || !read_part(book, relations_part, &index, error) ||
        (book->strings_part && !read_part(book, book->strings_part, &strings, error)))
        return false;
    VALUE_EACH (sheet, book->sheets) {
        const char *part = value_get_text(book->targets, sheet->key);
        if (!part)
            continue; /* A chart. */
        document_add_paragraph(book->document, sheet->bytes, 0);
        book->table = document_add_table(book->document, 0);
        book->row = 0;
        if (!read_part(book, part, &cells, error))
            return false;
    }
    return true;
}

bool xlsx_is(const struct archive *archive)
{
    return archive_has(archive, workbook_part);
}

bool xlsx_read(struct document *document, struct archive *archive, struct error *error)
{
    struct workbook book = {.document = document, .archive = archive};
    book.strings.arena = book.text.arena = &book.arena;
    book.sheets = value_add_map(&book.arena, NULL, NULL);
    book.targets = value_add_map(&book.arena, NULL, NULL);
    const bool ok = read_sheets(&book, error);
    arena_free(&book.row_arena);
    arena_free(&book.arena);
    return ok;
}
