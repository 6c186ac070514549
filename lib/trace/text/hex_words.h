/* Hex amid other text, in the ways that programs print it: "00A40004", "00 a4 00 04", "00:A4:00:04",
 * "0x00, 0xa4", "00a40004 02 3f00". */
#ifndef STK_TRACE_TEXT_HEX_WORDS_H
#define STK_TRACE_TEXT_HEX_WORDS_H

#include "lib/base/bytes.h"

/* Each character's value as a hex digit, plus 1; 0 for any other. Every byte of a log passes through this. */
extern const uint8_t hex_values[256];

static inline bool is_hex(char character)
{
    return hex_values[(uint8_t)character] != 0;
}

static inline bool is_alphanumeric(char character)
{
    return (uint8_t)(character - '0') < 10 || (uint8_t)((character | 0x20) - 'a') < 26;
}

static inline uint8_t hex_pair(const char *digits)
{
    return (uint8_t)((hex_values[(uint8_t)digits[0]] - 1) << 4 | (hex_values[(uint8_t)digits[1]] - 1));
}

static inline size_t hex_span(const char *text)
{
    size_t digits = 0;
    while (is_hex(text[digits]))
        digits++;
    return digits;
}

/* The next word from `at` on that may start an APDU, a toolkit message or an ATR; NULL if there is none. It
 * is quick, since most lines of a large log have none. */
const char *find_likely_start(const char *line, const char *at, const char *end);

struct hex_words {
    struct bytes bytes;
    const char *start, *end;
    size_t first_size; /* The bytes of its first word. */
    size_t words;
};

/* The words of whole bytes that start at `at`, with one kind of separator between them. There are none in a
 * time, a date or a fraction. */
struct hex_words hex_words_at(struct arena *arena, const char *at);

#endif
