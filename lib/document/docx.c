#include "lib/document/docx.h"

#include <stdlib.h>

#include "lib/base/utf8.h"
#include "lib/base/words.h"
#include "lib/document/grid.h"
#include "lib/document/xml.h"

enum {
    MOST_CELLS = 64, /* Word's own limit is 63. */
    SYMBOL_BASE = 0xF000,
    MIB = 1024 * 1024,
};

static const char main_part[] = "word/document.xml";

struct word_reader {
    struct document *document;
    const struct progress *progress;
    struct arena scratch;
    struct xml *xml;
    size_t size;
    size_t skipped; /* How deep we are in an element that is left out. */
    size_t tables;  /* How deep in tables. One inside another is read as the text of its cell. */
    struct block *table;
    struct buf text; /* Of the paragraph, or of the whole row. */
    size_t cell_ends[MOST_CELLS], cell_count;
    struct grid grid;
    bool box_checked;             /* Of a form field. */
    size_t entries, chosen_entry; /* Of a drop-down list, from 1. */
    bool in_run, in_text, in_row_properties;
    bool run_hidden, row_deleted, in_contents, symbol_font;
};

/* Deleted text, earlier formatting, and drawings, whose text boxes stand outside the reading order. */
static bool is_left_out(const char *name)
{
    static const char *const names[] = {"del",        "moveFrom",   "rPrChange",     "pPrChange",
                                        "trPrChange", "tcPrChange", "tblGridChange", "Fallback",
                                        "drawing",    "pict",       "object",        "tabs"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (text_is(name, names[i]))
            return true;
    return false;
}

/* Fields of Word's older forms keep their state in their properties, and have no text. */
static void open_in_field(struct word_reader *reader, const char *name, const char *const *attributes)
{
    const char *value = xml_attribute(attributes, "val");
    if (text_is(name, "checkBox") || text_is(name, "default") || text_is(name, "checked"))
        reader->box_checked = !text_is(name, "checkBox") && xml_is_on(attributes);
    if (text_is(name, "ddList"))
        reader->entries = reader->chosen_entry = 0;
    else if (text_is(name, "result") || (text_is(name, "default") && !reader->chosen_entry))
        reader->chosen_entry = xml_number(attributes, "val") + 1;
    else if (text_is(name, "listEntry") && value &&
             ++reader->entries == (reader->chosen_entry ? reader->chosen_entry : 1))
        buf_puts(&reader->text, value);
}

static bool is_struck_or_raised(const struct word_reader *reader, const char *name,
                                const char *const *attributes)
{
    const size_t cell_start = reader->cell_count ? reader->cell_ends[reader->cell_count - 1] : 0;
    if (text_is(name, "vertAlign"))
        return text_is(xml_attribute(attributes, "val"), "superscript") && reader->text.len > cell_start;
    return (text_is(name, "strike") || text_is(name, "dstrike")) && xml_is_on(attributes);
}

static void open_in_run(struct word_reader *reader, const char *name, const char *const *attributes)
{
    if (text_is(name, "vanish"))
        reader->run_hidden |= xml_is_on(attributes);
    else if (text_is(name, "rFonts"))
        reader->symbol_font = text_is(xml_attribute(attributes, "ascii"), "Symbol");
    else if (reader->document->as_form && is_struck_or_raised(reader, name, attributes))
        reader->run_hidden = true;
    if (reader->run_hidden)
        return;
    if (text_is(name, "t"))
        reader->in_text = true;
    else if (text_is(name, "tab"))
        buf_byte(&reader->text, '\t');
    else if (text_is(name, "br") || text_is(name, "cr"))
        buf_byte(&reader->text, '\n');
    else if (text_is(name, "noBreakHyphen"))
        buf_byte(&reader->text, '-');
    else if (text_is(name, "sym") && xml_attribute(attributes, "char"))
        utf8_add(&reader->text, SYMBOL_BASE | (strtoul(xml_attribute(attributes, "char"), NULL, 16) & 0xFF));
    else
        open_in_field(reader, name, attributes);
}

static void on_open(void *context, const char *name, const char *const *attributes)
{
    struct word_reader *reader = context;
    if (reader->tables && text_is(name, "control"))
        reader->table->has_controls = true;
    if (reader->skipped || is_left_out(name)) {
        /* Among the properties of a row, it marks the whole row as deleted. */
        if (!reader->skipped++ && text_is(name, "del") && reader->in_row_properties && reader->tables == 1)
            reader->row_deleted = true;
    } else if (reader->in_run) {
        open_in_run(reader, name, attributes);
    } else if (text_is(name, "r")) {
        reader->in_run = true;
        reader->run_hidden = reader->symbol_font = false;
    } else if (text_is(name, "pStyle")) {
        const char *style = xml_attribute(attributes, "val");
        reader->in_contents = style && strncasecmp(style, "TOC", strlen("TOC")) == 0;
    } else if (text_is(name, "trPr")) {
        reader->in_row_properties = true;
    } else if (text_is(name, "tbl") && !reader->tables++) {
        reader->table = document_add_table(reader->document, 0);
        reader->grid = (struct grid){0};
    } else if (reader->tables == 1 && reader->document->as_form) {
        grid_open(&reader->grid, name, attributes);
    }
}

static void end_paragraph(struct word_reader *reader)
{
    if (reader->tables) {
        buf_byte(&reader->text, '\n');
    } else {
        if (!reader->in_contents)
            document_add_paragraph(reader->document, buf_bytes(&reader->text), 0);
        reader->text.len = reader->cell_count = 0;
    }
    reader->in_contents = false;
}

static void end_row(struct word_reader *reader)
{
    struct bytes cells[MOST_CELLS], rest = buf_bytes(&reader->text);
    for (size_t i = 0; i < reader->cell_count; i++)
        cells[i] = bytes_take(&rest, reader->cell_ends[i] - (i ? reader->cell_ends[i - 1] : 0));
    if (!reader->row_deleted && reader->document->as_form)
        grid_add_row(&reader->grid, reader->document, reader->table, cells, reader->cell_count);
    else if (!reader->row_deleted)
        document_add_row(reader->document, reader->table, cells, reader->cell_count, 0);
    reader->text.len = reader->cell_count = 0;
    reader->row_deleted = false;
}

static void on_close(void *context, const char *name)
{
    struct word_reader *reader = context;
    reader->in_text = false;
    if (reader->skipped) {
        reader->skipped--;
    } else if (reader->in_run) {
        if (text_is(name, "checkBox"))
            buf_puts(&reader->text, reader->box_checked ? "☒" : "☐");
        reader->in_run = !text_is(name, "r");
    } else if (text_is(name, "p")) {
        end_paragraph(reader);
    } else if (text_is(name, "trPr")) {
        reader->in_row_properties = false;
    } else if (text_is(name, "tc") && reader->tables == 1) {
        reader->cell_count += reader->cell_count < MOST_CELLS;
        reader->cell_ends[reader->cell_count - 1] = reader->text.len;
        grid_end_cell(&reader->grid);
    } else if (text_is(name, "tr") && reader->tables == 1) {
        end_row(reader);
    } else if (text_is(name, "tbl") && reader->tables) {
        if (!--reader->tables && reader->document->as_form)
            grid_end_table(&reader->grid, reader->table);
    }
}

static void on_text(void *context, struct bytes text)
{
    struct word_reader *reader = context;
    if (!reader->in_text || reader->skipped)
        return;
    if (!reader->symbol_font)
        buf_add(&reader->text, text);
    while (reader->symbol_font && text.len) {
        const uint32_t character = utf8_next(&text);
        utf8_add(&reader->text, character >= 0xA0 && character <= 0xFF ? SYMBOL_BASE | character : character);
    }
}

static bool read_part(void *context, struct bytes part, struct error *error)
{
    struct word_reader *reader = context;
    if ((reader->size + part.len) / MIB > reader->size / MIB)
        progress_report(reader->progress, (reader->size + part.len) / MIB, "MiB");
    reader->size += part.len;
    return xml_feed(reader->xml, part, error) &&
           document_within_limits(reader->document, reader->text.len, error);
}

/* From the archive if there is one, or else from `text`. */
static bool read_main_part(struct document *document, struct archive *archive, struct bytes text,
                           const struct progress *progress, struct error *error)
{
    static const struct xml_handlers handlers = {on_open, on_close, on_text};
    struct word_reader reader = {.document = document, .progress = progress};
    reader.text.arena = &reader.scratch;
    reader.xml = xml_start(&reader.scratch, &handlers, &reader, error);
    const bool ok = reader.xml &&
                    (archive ? archive_read(archive, main_part, read_part, &reader, error)
                             : !text.len || read_part(&reader, text, error)) &&
                    read_part(&reader, (struct bytes){0}, error);
    if (reader.xml)
        xml_end(reader.xml);
    arena_free(&reader.scratch);
    return ok;
}

bool docx_is(const struct archive *archive)
{
    return archive_has(archive, main_part);
}

bool docx_read(struct document *document, struct archive *archive, const struct progress *progress,
               struct error *error)
{
    return read_main_part(document, archive, (struct bytes){0}, progress, error);
}

bool docx_read_xml(struct document *document, struct bytes text, struct error *error)
{
    return read_main_part(document, NULL, text, NULL, error);
}
