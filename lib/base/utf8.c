#include "lib/base/utf8.h"

uint32_t utf8_next_beyond_ascii(struct bytes *text)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t lead = text->data[0];
    bytes_take(text, 1);
    const size_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    if (lead < 0xC2 || lead > 0xF4 || more > text->len)
        return UTF8_INVALID;
    uint32_t code = lead & (0x3FU >> more);
    for (size_t i = 0; i < more; i++) {
        if ((text->data[i] & 0xC0) != 0x80)
            return UTF8_INVALID;
        code = code << 6 | (text->data[i] & 0x3FU);
    }
    if (code < smallest[more] || !utf8_is_character(code))
        return UTF8_INVALID;
    bytes_take(text, more);
    return code;
}

void utf8_add(struct buf *buf, uint32_t character)
{
    uint8_t coded[4];
    buf_add(buf, (struct bytes){coded, utf8_format(coded, character)});
}

bool utf8_valid(struct bytes text)
{
    while (text.len)
        if (utf8_next(&text) == UTF8_INVALID)
            return false;
    return true;
}

/* A table and not wcwidth(), whose answer depends on a locale that may not be installed. */
static size_t character_width(uint32_t code)
{
    static const struct {
        uint32_t first, last;
        uint8_t width;
    } ranges[] = {
        {0x0300, 0x036F, 0}, {0x1100, 0x115F, 2},   {0x200B, 0x200F, 0},   {0x2E80, 0xA4CF, 2},
        {0xAC00, 0xD7A3, 2}, {0xF900, 0xFAFF, 2},   {0xFE00, 0xFE0F, 0},   {0xFE30, 0xFE6F, 2},
        {0xFF00, 0xFF60, 2}, {0x1F300, 0x1FAFF, 2}, {0x20000, 0x3FFFD, 2},
    };
    for (size_t i = 0; i < COUNT_OF(ranges) && code >= ranges[i].first; i++)
        if (code <= ranges[i].last)
            return ranges[i].width;
    return 1;
}

size_t utf8_width(struct bytes text)
{
    size_t width = 0;
    while (text.len)
        width += character_width(utf8_next(&text));
    return width;
}
