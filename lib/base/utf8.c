#include "lib/base/utf8.h"

/* The six bits of a continuation byte, or UTF8_INVALID. */
static uint32_t continuation(struct bytes text, size_t index)
{
    const uint32_t bits = index < text.len ? text.data[index] ^ 0x80U : UINT8_MAX;
    return bits < 0x40 ? bits : UTF8_INVALID;
}

static uint32_t take_if(bool valid, struct bytes *text, size_t size, uint32_t code)
{
    *text = (struct bytes){text->data + (valid ? size : 1), text->len - (valid ? size : 1)};
    return valid ? code : UTF8_INVALID;
}

uint32_t utf8_next(struct bytes *text)
{
    const uint32_t lead = text->data[0], second = continuation(*text, 1);
    if (lead < 0x80)
        return take_if(true, text, 1, lead);
    if (lead < 0xE0)
        return take_if(lead >= 0xC2 && second != UTF8_INVALID, text, 2, (lead & 0x1F) << 6 | second);
    const uint32_t third = continuation(*text, 2), fourth = lead < 0xF0 ? 0 : continuation(*text, 3);
    const bool whole = (second | third | fourth) < 0x40;
    const uint32_t code = (lead & 0x0F) << 12 | second << 6 | third;
    if (lead < 0xF0)
        return take_if(whole && code >= 0x800 && utf8_is_character(code), text, 3, code);
    return take_if(whole && code >= 0x400 && code < UTF8_INVALID >> 6, text, 4, code << 6 | fourth);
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
