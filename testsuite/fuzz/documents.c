/* An input is read as a Word file's XML, as pdftotext's words, and as plain lines, and then imported. */
#include <stdlib.h>

#include "lib/base/words.h"
#include "lib/document/docx.h"
#include "lib/document/pdf.h"
#include "lib/seq/import/import.h"
#include "testsuite/fuzz/harness/target.h"

enum {
    MOST_CELLS = 16,
    CHARACTER_WIDTH = 4,
    CELL_WIDTH = 130,
    LINE_HEIGHT = 12,
};

static const char *const examples[] = {
    "3GPP TS 31.124 V9.0.0\n27.22.4.8.1.4.1 Initial conditions\nFixed Dialling Number service is enabled. It "
    "rains.\n"
    "27.22.4.8.1.4.2 Procedure\nExpected Sequence 1.1A (SET UP MENU)\nStep|Direction|Action|Comments\n"
    "1|UICC -> ME|PROACTIVE COMMAND PENDING|After 1 minute following reception of Terminal Response\n"
    "2|UICC -> ME|PROACTIVE COMMAND 1.1.1|\n3|ME -> UICC|TERMINAL RESPONSE 1.1.1A or 1.1.1B|\n"
    "4|USER -> ME|Select the Toolkit Menu \"A\"|Verify it\n5|ME -> USER|Display \"B\"|\n"
    "6|ME -> USS|The ME does not set up the call|\n"
    "PROACTIVE COMMAND 1.1.1\nCoding:\nBER-TLV:|D0 10 81 03 01 25 00 82 02 81 82 85 01 41 8F 02 01 42\n"
    "TERMINAL RESPONSE 1.1.1A ... 1.1.3A\nCoding:|81 03 01 25 00 82 02 82 81 83 01 XX\n"
    "TERMINAL RESPONSE 1.1.1B: same as 1.1.2A\n",
    "Expected Sequence 2 (SEND SS)\nStep|Direction|Action|Comments\n1|ME -> SS|REGISTER 1.1|\n"
    "2|SS -> ME|SMS PP 1.1|\n3|ME -> SIM|ENVELOPE 1.1|\n4|SIM -> ME|9F 02|\n5|ME -> SIM|GET RESPONSE|\n"
    "6|SIM -> ME|CALL CONTROL RESULT 1.1|\n"
    "REGISTER 1.1\nLogically: REGISTER SS\nCoding|30 06 04 01 21 83 01 Note 2\n"
    "SMS PP 1.1\nLogically:\nCoding|04 02 91 21 00 04 89 10 10 00 00 00 00 05 00 01 .. 04\n"
    "ENVELOPE 1.1\nCoding:|D4 Note 1 82 02 82 81 86 02 91 21\nNote 1: Length of BER-TLV is '08' plus more\n"
    "Note 2: It is '11' for \"a\" or is '10' for \"b\"\nCALL CONTROL RESULT 1.1\nCoding:|00 00\n",
};

static size_t split(struct bytes line, uint8_t separator, struct bytes *parts, size_t most)
{
    size_t count = 0;
    for (const uint8_t *end;
         count + 1 < most && line.len && (end = memchr(line.data, separator, line.len));) {
        parts[count++] = bytes_take(&line, (size_t)(end - line.data));
        bytes_take(&line, 1);
    }
    parts[count] = line;
    return count + 1;
}

static void read_lines(struct document *document, struct bytes text)
{
    while (text.len) {
        struct bytes halves[2] = {0}, cells[MOST_CELLS];
        split(text, '\n', halves, 2);
        text = halves[1];
        const size_t count = split(halves[0], '|', cells, MOST_CELLS);
        struct block *last = document->last;
        if (count == 1)
            document_add_paragraph(document, cells[0], 0);
        else
            document_add_row(document, last && last->rows ? last : document_add_table(document, 0), cells,
                             count, 0);
    }
}

static void set_cell(struct writer *xml, struct writer *words, const char *text, size_t column, size_t line)
{
    writer_puts(xml, "<w:p><w:r><w:t>");
    writer_markup(xml, bytes_of_text(text));
    writer_puts(xml, "</w:t></w:r></w:p>");
    const size_t left = column * CELL_WIDTH, top = 100 + line * LINE_HEIGHT;
    writer_printf(words, "<word a=\"%zu\" b=\"%zu\" c=\"%zu\" d=\"%zu\">", left, top,
                  left + smaller(strlen(text) * CHARACTER_WIDTH, CELL_WIDTH - 10), top + 9);
    writer_markup(words, bytes_of_text(text));
    writer_puts(words, "</word>\n");
}

/* The example in the other two forms. */
static void add_forms(const char *example)
{
    struct document document = {.arena = &test_arena};
    struct writer xml = writer_to_memory(&test_arena), words = writer_to_memory(&test_arena);
    size_t line = 0;
    read_lines(&document, bytes_of_text(example));
    writer_puts(&xml, "<w:body>");
    writer_puts(&words, "<page w=\"595\" h=\"842\">\n");
    for (const struct block *block = document.first; block; block = block->next) {
        if (block->text)
            set_cell(&xml, &words, block->text, 0, line++);
        for (const struct row *row = block->rows; row; row = row->next, line++) {
            writer_puts(&xml, row == block->rows ? "<w:tbl><w:tr>" : "<w:tr>");
            for (size_t i = 0; i < row->count; i++) {
                writer_puts(&xml, "<w:tc>");
                set_cell(&xml, &words, row->cells[i], i, line);
                writer_puts(&xml, "</w:tc>");
            }
            writer_puts(&xml, row->next ? "</w:tr>" : "</w:tr></w:tbl>");
        }
    }
    writer_puts(&xml, "</w:body>");
    add_seed(buf_bytes(&xml.buf));
    add_seed(buf_bytes(&words.buf));
}

static struct phrasebook *book;

static void close_book(void)
{
    phrasebook_close(book);
}

void fuzz_prepare(void)
{
    struct error error;
    book = phrasebook_open(&test_arena, &error);
    REQUIRE(book, "%s", error.message);
    REQUIRE(atexit(close_book) == 0, "atexit failed");
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        add_seed(bytes_of_text(examples[i]));
        add_forms(examples[i]);
    }
}

void fuzz_one(struct arena *arena, struct bytes input)
{
    struct document document = {.arena = arena};
    struct error error;
    if (!docx_read_xml(&document, input, &error) && !pdf_read_words(&document, input, &error))
        read_lines(&document, input);
    struct planner planner = {.catalogue = {.arena = arena, .tables = shared_planner()->catalogue.tables},
                              .reference = shared_planner()->reference};
    VALUE_EACH (result,
                import_sequences(arena, book, &planner, &(struct part){document.first, "input"}, 1, &error)) {
        const struct value *sequence = value_get(through_json(arena, result), "sequence");
        const char *status = value_get_text(result, "status");
        struct choices choices = {0};
        struct plan plan;
        REQUIRE(text_is(status, "partial") == (value_count(value_get(result, "problems")) > 0),
                "%s is not explained", status);
        REQUIRE(!sequence || (catalogue_read(&planner.catalogue, "file", sequence, &choices, &error) &&
                              plan_make(&planner, arena, choices.first, &plan, &error) != PLAN_BROKEN),
                "what was imported cannot be run: %s", error.message);
    }
}
