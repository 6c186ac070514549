#include "lib/document/xlsx.h"

#include <stdlib.h>

#include "lib/base/value.h"
#include "lib/base/words.h"
#include "lib/document/xml.h"

enum {
    MOST_COLUMNS = 256,
    MOST_SHEETS = 256,
    LETTERS = 26,
    MOST_MERGING_STEPS = 100 * 1000 * 1000,
};

static const char workbook_part[] = "xl/workbook.xml", relations_part[] = "xl/_rels/workbook.xml.rels";

struct shared_string {
    struct bytes text;
    bool has_fonts; /* Of its own, which overrule that of the cell. */
};

struct workbook {
    struct document *document;
    struct archive *archive;
    struct arena arena;
    struct xml *xml;
    struct value *sheets;  /* From the id of each one's relation to its name. */
    struct value *targets; /* From the id of a relation to its part. */
    const char *strings_part, *styles_part;
    struct buf fonts, formats; /* A byte for each: whether it strikes text out. */
    bool in_fonts, in_formats;
    struct buf strings; /* As struct shared_string. */
    size_t held;        /* Their size. */
    struct buf text;    /* Of the string or the cell that is being read. */
    bool in_text, in_phonetics, run_hidden, has_fonts;

    struct block *table;
    struct arena row_arena;
    struct bytes cells[MOST_COLUMNS];
    bool hidden[MOST_COLUMNS];
    size_t row, column, width, merging_steps;
    char type; /* Of the cell: s for a shared string, b for a truth value, n for a number. */
    bool struck;
    const char *damage;
};

static bool feed(void *context, struct bytes part, struct error *error)
{
    struct workbook *book = context;
    return xml_feed(book->xml, part, error) &&
           document_within_limits(book->document,
                                  book->held + book->text.len + book->fonts.len + book->formats.len, error) &&
           (!book->damage || FAIL(error, "the workbook is damaged: %s", book->damage));
}

static void on_text(void *context, struct bytes text)
{
    struct workbook *book = context;
    if (book->in_text && !book->in_phonetics && !book->run_hidden)
        buf_add(&book->text, text);
}

/* Text is in <t> and a value in <v>. Japanese text carries its reading in <rPh>. */
static void note_element(struct workbook *book, const char *name, bool open)
{
    if (text_is(name, "t") || text_is(name, "v"))
        book->in_text = open;
    else if (text_is(name, "rPh"))
        book->in_phonetics = open;
    else if (text_is(name, "r"))
        book->run_hidden = false;
}

static void open_in_text(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    note_element(book, name, true);
    book->has_fonts |= text_is(name, "rPr");
    if ((text_is(name, "strike") && xml_is_on(attributes)) ||
        (text_is(name, "vertAlign") && text_is(xml_attribute(attributes, "val"), "superscript") &&
         book->text.len))
        book->run_hidden = true;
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
        else if (text_ends(type, "/styles"))
            book->styles_part = part;
    }
}

static void close_any(void *context, const char *name)
{
    note_element(context, name, false);
}

/* ---- Styles ---- */

static bool is_struck(const struct buf *styles, size_t index)
{
    return index < styles->len && styles->data[index];
}

static void open_in_styles(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    book->in_fonts |= text_is(name, "fonts");
    book->in_formats |= text_is(name, "cellXfs");
    if (book->in_fonts && text_is(name, "font"))
        buf_byte(&book->fonts, false);
    else if (book->in_fonts && book->fonts.len && text_is(name, "strike"))
        book->fonts.data[book->fonts.len - 1] = xml_is_on(attributes);
    else if (book->in_formats && text_is(name, "xf"))
        buf_byte(&book->formats, is_struck(&book->fonts, xml_number(attributes, "fontId")));
}

static void close_in_styles(void *context, const char *name)
{
    struct workbook *book = context;
    book->in_fonts &= !text_is(name, "fonts");
    book->in_formats &= !text_is(name, "cellXfs");
}

/* ---- Shared strings ---- */

static void close_in_strings(void *context, const char *name)
{
    struct workbook *book = context;
    note_element(book, name, false);
    if (!text_is(name, "si"))
        return;
    const struct shared_string string = {bytes_copy(&book->arena, buf_bytes(&book->text)), book->has_fonts};
    buf_add(&book->strings, (struct bytes){(const uint8_t *)&string, sizeof string});
    book->held += string.text.len + sizeof string;
    book->has_fonts = false;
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

static size_t row_of(const char *reference)
{
    return strtoul(reference + strcspn(reference, "0123456789"), NULL, 10);
}

/* A range such as "D4:D7". */
static void merge_downwards(struct workbook *book, const char *range)
{
    const char *colon = range ? strchr(range, ':') : NULL;
    if (!colon || column_of(range) >= MOST_COLUMNS || row_of(range) >= row_of(colon))
        return;
    const size_t first = row_of(range), last = row_of(colon), column = column_of(range);
    const struct row *top = NULL;
    for (struct row *row = book->table->rows; row && row->page <= last && !book->damage; row = row->next) {
        if (top)
            document_repeat_cell(book->document, top, row, column);
        top = row->page == first ? row : top;
        if (++book->merging_steps > MOST_MERGING_STEPS)
            book->damage = "it merges too many cells";
    }
}

static void hide_columns(struct workbook *book, const char *const *attributes)
{
    const char *hidden = xml_attribute(attributes, "hidden");
    const size_t last = smaller(xml_number(attributes, "max"), MOST_COLUMNS);
    for (size_t column = xml_number(attributes, "min") - 1; column < last; column++)
        book->hidden[column] = text_is(hidden, "1") || text_is(hidden, "true");
}

/* A row or a cell without a reference follows the one before it. */
static void open_in_sheet(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    const char *reference = xml_attribute(attributes, "r"), *type = xml_attribute(attributes, "t");
    open_in_text(book, name, attributes);
    if (text_is(name, "row")) {
        book->row = reference ? row_of(reference) : book->row + 1;
        book->column = 0;
    } else if (text_is(name, "c")) {
        book->column = reference ? column_of(reference) : book->column;
        book->type = (char)(!type ? 'n' : strlen(type) == 1 ? *type : 0);
        book->struck = is_struck(&book->formats, xml_number(attributes, "s"));
        book->has_fonts = book->run_hidden = false;
        book->text.len = 0;
    } else if (text_is(name, "col")) {
        hide_columns(book, attributes);
    } else if (text_is(name, "mergeCell")) {
        merge_downwards(book, xml_attribute(attributes, "ref"));
    } else if (text_is(name, "control")) {
        book->table->has_controls = true;
    }
}

static struct bytes shared_string(struct workbook *book, const char *number)
{
    int64_t index;
    struct shared_string string = {0};
    if (text_number(number, &index) && index >= 0 && (size_t)index < book->strings.len / sizeof string)
        memcpy(&string, book->strings.data + (size_t)index * sizeof string, sizeof string);
    else
        book->damage = "a cell names a string that is not there";
    book->has_fonts = string.has_fonts;
    return string.text;
}

/* A spreadsheet keeps 15 digits of a number. A longer one stays in its exponent form, so that the loss shows.
 */
static struct bytes cell_text(struct workbook *book)
{
    const char *text = buf_text(&book->text);
    double number;
    if (book->type == 's')
        return shared_string(book, text);
    if (book->type == 'b')
        return bytes_of_text(text_is(text, "1") ? "TRUE" : "FALSE");
    if (book->type == 'n' && text_real(text, &number))
        return bytes_of_text(arena_printf(&book->row_arena, "%.15G", number));
    return bytes_copy(&book->row_arena, buf_bytes(&book->text));
}

static void close_in_sheet(void *context, const char *name)
{
    struct workbook *book = context;
    note_element(book, name, false);
    if (text_is(name, "c")) {
        if (book->text.len && book->column < MOST_COLUMNS && !book->hidden[book->column]) {
            const struct bytes text = cell_text(book);
            book->cells[book->column] = book->struck && !book->has_fonts ? (struct bytes){0} : text;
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
                                     styles = {open_in_styles, close_in_styles, on_text},
                                     strings = {open_in_text, close_in_strings, on_text},
                                     cells = {open_in_sheet, close_in_sheet, on_text};
    if (!read_part(book, workbook_part, &index, error) || !read_part(book, relations_part, &index, error) ||
        (book->styles_part && !read_part(book, book->styles_part, &styles, error)) ||
        (book->strings_part && !read_part(book, book->strings_part, &strings, error)))
        return false;
    VALUE_EACH (sheet, book->sheets) {
        const char *part = value_get_text(book->targets, sheet->key);
        if (!part)
            continue; /* A chart. */
        document_add_paragraph(book->document, sheet->bytes, 0);
        book->table = document_add_table(book->document, 0);
        book->row = 0;
        memset(book->hidden, 0, sizeof book->hidden);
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
    book.strings.arena = book.text.arena = book.fonts.arena = book.formats.arena = &book.arena;
    book.sheets = value_add_map(&book.arena, NULL, NULL);
    book.targets = value_add_map(&book.arena, NULL, NULL);
    const bool ok = read_sheets(&book, error);
    arena_free(&book.row_arena);
    arena_free(&book.arena);
    return ok;
}
