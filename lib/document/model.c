#include "lib/document/model.h"

#include <ctype.h>
#include <string.h>

#include "lib/base/utf8.h"

enum {
    DROPPED = 0,
    ARROW = 0x2192,
};

/* Word keeps characters of the Symbol and Wingdings fonts at F000 + their code in that font. */
static uint32_t plain_character(uint32_t character)
{
    static const struct {
        uint32_t from, to;
    } table[] = {
        {0x00A0, ' '},    {0x00AD, DROPPED}, {0x200B, DROPPED}, {0xFEFF, DROPPED}, {0x2010, '-'},
        {0x2011, '-'},    {0x2018, '\''},    {0x2019, '\''},    {0x201C, '"'},     {0x201D, '"'},
        {0xF020, ' '},    {0xF0AE, ARROW},   {0xF0E0, ARROW},   {0xF0E8, ARROW},   {0x2794, ARROW},
        {0x1F86A, ARROW}, {0xF0AC, 0x2190},  {0xF0DF, 0x2190},  {0xF0DB, 0x21D4},  {0xF0AB, 0x2194},
        {0xF0B7, 0x2022}, {0xF0B1, 0x00B1},  {0xF0B3, 0x2265},  {0xF0A3, 0x2264},
    };
    if (character < 0x80)
        return (character < ' ' && character != '\t' && character != '\n') || character == 0x7F ? ' '
                                                                                                : character;
    for (size_t i = 0; i < COUNT_OF(table); i++)
        if (table[i].from == character)
            return table[i].to;
    return character;
}

/* A stretch of blanks becomes the widest of them. */
static const char *tidy(struct document *document, struct bytes text, bool one_line)
{
    /* A bad byte grows to the three of U+FFFD. */
    const size_t room = utf8_valid(text) ? text.len : 3 * text.len;
    uint8_t *const start = arena_alloc(document->arena, room + 1), *out = start;
    uint8_t blank = 0;
    while (text.len) {
        const uint32_t character = plain_character(utf8_next(&text));
        if (character == ' ' || character == '\t' || character == '\n') {
            if (blank != '\n' && (character != ' ' || !blank))
                blank = one_line ? ' ' : (uint8_t)character;
        } else if (character != DROPPED) {
            if (blank && out > start)
                *out++ = blank;
            blank = 0;
            out += utf8_format(out, character);
        }
    }
    *out = 0;
    document->text_size += (size_t)(out - start);
    document->pieces++;
    return (const char *)start;
}

static struct block *add_block(struct document *document, enum block_kind kind, size_t page)
{
    struct block *block = ARENA_NEW(document->arena, struct block);
    *block = (struct block){.kind = kind, .page = page};
    *(document->last ? &document->last->next : &document->first) = block;
    document->last = block;
    return block;
}

/* "4<tab>Title", "27.22.4 Title", or a long number alone, whose title has gone to the next line. */
static size_t clause_number_length(const char *text)
{
    if (*text < '1' || *text > '9')
        return 0;
    size_t length = 0, dots = 0;
    for (; isalnum((unsigned char)text[length]) || text[length] == '.'; length++)
        dots += text[length] == '.';
    const char *rest = text + length;
    if (!*rest)
        return dots >= 3 ? length : 0;
    if (!isspace((unsigned char)*rest) || rest[-1] == '.' || !isalpha((unsigned char)rest[1]))
        return 0;
    if (!dots)
        return *rest == '\t' && length <= 2 && isupper((unsigned char)rest[1]) &&
                       islower((unsigned char)rest[2])
                   ? length
                   : 0;
    return dots >= 2 || *rest == '\t' ? length : 0;
}

void document_add_paragraph(struct document *document, struct bytes text, size_t page)
{
    const char *tidied = tidy(document, text, false);
    if (!*tidied)
        return;
    const size_t number = clause_number_length(tidied);
    struct block *block = add_block(document, number ? BLOCK_HEADING : BLOCK_PARAGRAPH, page);
    block->number = number ? arena_copy(document->arena, tidied, number) : NULL;
    block->text = tidied + number + (number && tidied[number]);
}

struct block *document_add_table(struct document *document, size_t page)
{
    document->pieces++;
    return add_block(document, BLOCK_TABLE, page);
}

void document_add_row(struct document *document, struct block *table, const struct bytes *cells, size_t count,
                      size_t page)
{
    struct row *row = ARENA_NEW(document->arena, struct row);
    *row = (struct row){NULL, ARENA_ARRAY(document->arena, const char *, count), count, page};
    for (size_t i = 0; i < count; i++)
        row->cells[i] = tidy(document, cells[i], true);
    *(table->last_row ? &table->last_row->next : &table->rows) = row;
    table->last_row = row;
    document->pieces++;
}

void document_repeat_cell(struct document *document, const struct row *above, struct row *row, size_t column)
{
    if (!document_within_limits(document, 0, &(struct error){0}))
        return;
    if (column >= row->count) {
        const char **cells = ARENA_ARRAY(document->arena, const char *, column + 1);
        for (size_t i = 0; i < column; i++)
            cells[i] = row_cell(row, i);
        document->pieces += column + 1;
        row->cells = cells;
        row->count = column + 1;
    }
    row->cells[column] = row_cell(above, column);
    document->text_size += strlen(row->cells[column]);
}

bool document_within_limits(const struct document *document, size_t pending, struct error *error)
{
    if (document->text_size + pending > DOCUMENT_MOST_TEXT)
        return FAIL(error, "it has over %d MiB of text, which no standard has; download it again",
                    DOCUMENT_MOST_TEXT >> 20);
    return document->pieces <= DOCUMENT_MOST_PIECES ||
           FAIL(error, "it has over %d paragraphs and cells, which no standard has; download it again",
                DOCUMENT_MOST_PIECES);
}
