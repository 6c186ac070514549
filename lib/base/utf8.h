#ifndef STK_BASE_UTF8_H
#define STK_BASE_UTF8_H

#include "lib/base/bytes.h"

enum {
    UTF8_REPLACEMENT = 0xFFFD,
    UTF8_INVALID = 0x110000,
};

/* Takes one character from text that is not empty. A bad byte is taken alone, as UTF8_INVALID. */
uint32_t utf8_next(struct bytes *text);
/* Writes at most four bytes. A surrogate or UTF8_INVALID becomes UTF8_REPLACEMENT. */
size_t utf8_format(uint8_t *out, uint32_t character);
void utf8_add(struct buf *buf, uint32_t character);
bool utf8_valid(struct bytes text);
/* Columns that a terminal gives it. */
size_t utf8_width(struct bytes text);

#endif
