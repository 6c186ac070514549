#ifndef STK_BASE_UTF8_H
#define STK_BASE_UTF8_H

#include "lib/base/bytes.h"

enum {
    UTF8_REPLACEMENT = 0xFFFD,
    UTF8_INVALID = 0x110000,
};

static inline bool utf8_is_character(uint32_t code)
{
    return code < UTF8_INVALID && (code < 0xD800 || code > 0xDFFF);
}

/* Takes one character from text that is not empty. A bad byte is taken alone, as UTF8_INVALID. */
uint32_t utf8_next(struct bytes *text);

/* Writes at most four bytes. A surrogate or UTF8_INVALID becomes UTF8_REPLACEMENT. */
static inline size_t utf8_format(uint8_t *out, uint32_t character)
{
    if (character < 0x80) {
        out[0] = (uint8_t)character;
        return 1;
    }
    if (character < 0x800) {
        out[0] = (uint8_t)(0xC0 | character >> 6);
        out[1] = (uint8_t)(0x80 | (character & 0x3F));
        return 2;
    }
    if (!utf8_is_character(character))
        character = UTF8_REPLACEMENT;
    const bool four = character >= 0x10000;
    if (four)
        *out++ = (uint8_t)(0xF0 | character >> 18);
    out[0] = (uint8_t)((four ? 0x80 : 0xE0) | (character >> 12 & 0x3F));
    out[1] = (uint8_t)(0x80 | (character >> 6 & 0x3F));
    out[2] = (uint8_t)(0x80 | (character & 0x3F));
    return 3 + (size_t)four;
}

void utf8_add(struct buf *buf, uint32_t character);
bool utf8_valid(struct bytes text);
/* Columns that a terminal gives it. */
size_t utf8_width(struct bytes text);

#endif
