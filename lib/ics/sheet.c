#include "lib/ics/sheet.h"

#include <ctype.h>
#include <iconv.h>
#include <string.h>

#include "lib/base/utf8.h"

const char *text_from_windows_1252(struct arena *arena, struct bytes text)
{
    char *in = arena_copy(arena, text.data, text.len);
    iconv_t converter = iconv_open("UTF-8//IGNORE", "WINDOWS-1252");
    if ((intptr_t)converter == -1)
        return in;
    size_t room = 3 * text.len;
    char *converted = arena_zero(arena, room + 1);
    char *out = converted;
    iconv(converter, &in, &text.len, &out, &room);
    iconv_close(converter);
    return converted;
}

static bool is_blank(uint32_t character)
{
    return character == ' ' || character == '\t' || character == '\n' || character == 0xA0 ||
           character == 0x200B || character == 0x202F || character == 0xFEFF;
}

/* Each run of blanks inside becomes one space. */
static const char *trimmed(struct arena *arena, struct bytes text)
{
    struct buf out = {.arena = arena};
    bool gap = false;
    while (text.len) {
        const uint32_t character = utf8_next(&text);
        if (gap && out.len && !is_blank(character))
            buf_byte(&out, ' ');
        gap = is_blank(character);
        if (!gap)
            utf8_add(&out, character);
    }
    return out.len ? buf_text(&out) : "";
}

/* Whether a line begins with the number of an item, as "8" or "A.1/8" and a separator. */
static bool starts_item(const char *line, char separator)
{
    const size_t length = strspn(line, "A./0123456789");
    return length && isdigit((unsigned char)line[length - 1]) && line[length] == separator;
}

/* Whether the quotation mark at `at` opens a quoted cell. Pasted text has stray ones, which would swallow
 * rows. */
static bool opens_quotation(const char *at, char separator)
{
    bool one_line = true;
    if (*at != '"')
        return false;
    for (at++; *at && (*at != '"' || at[1] == '"'); at += 1 + (*at == '"')) {
        if (*at == '\n' && starts_item(at + 1, separator))
            return false;
        one_line &= *at != '\n' && *at != separator;
    }
    if (!*at)
        return false;
    at += 1 + strspn(at + 1, " ");
    return one_line || !*at || *at == separator || *at == '\n';
}

/* Leaves `rest` at the separator or the end of the line. */
static const char *read_cell(struct sheet *sheet)
{
    struct buf cell = {.arena = sheet->arena};
    const char *at = sheet->rest + strspn(sheet->rest, " ");
    bool quoted = opens_quotation(at, sheet->separator);
    for (at += quoted; *at && (quoted || (*at != sheet->separator && *at != '\n')); at++) {
        if (quoted && *at == '"' && at[1] != '"') {
            quoted = false;
            continue;
        }
        at += quoted && *at == '"';
        sheet->lines_read += *at == '\n';
        buf_byte(&cell, (uint8_t)*at);
    }
    sheet->rest = at;
    return trimmed(sheet->arena, buf_bytes(&cell));
}

bool sheet_next(struct sheet *sheet, struct sheet_row *row)
{
    if (!*sheet->rest)
        return false;
    row->line = ++sheet->lines_read;
    row->count = 0;
    for (bool more = true; more;) {
        const char *cell = read_cell(sheet);
        if (row->count < SHEET_COLUMN_LIMIT)
            row->cells[row->count++] = cell;
        more = *sheet->rest == sheet->separator;
        sheet->rest += *sheet->rest != '\0';
    }
    return true;
}

const char *sheet_cell(const struct sheet_row *row, size_t column)
{
    return column < row->count ? row->cells[column] : "";
}
