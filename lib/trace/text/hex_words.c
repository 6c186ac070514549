#include "lib/trace/text/hex_words.h"

#include <string.h>

enum {
    CLOCK_PARTS = 3,
    FIRST_STATUS = 0x61, /* More than any hour or minute. */
};

/* clang-format off */
const uint8_t hex_values[256] = {
    ['0'] = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
    ['A'] = 11, 12, 13, 14, 15, 16,
    ['a'] = 11, 12, 13, 14, 15, 16,
};
/* clang-format on */

/* The digits of a word of whole bytes, which `at` is moved to; 0 if it is no such word. */
static size_t word_digits(const char **at)
{
    const char *word = *at + ((*at)[0] == '0' && ((*at)[1] | 0x20) == 'x' ? 2 : 0);
    const size_t digits = hex_span(word);
    const char after = word[digits];
    const bool goes_on = is_alphanumeric(after) || after == '_' || after == '+' || after == '=' ||
                         ((after == '.' || after == '/') && is_hex(word[digits + 1]));
    if (digits % 2 || goes_on)
        return 0;
    *at = word;
    return digits;
}

/* Moves over it, and returns a blank for any number of blanks; 0 if there is none. Only single bytes are set
 * apart by punctuation. */
static char take_separator(const char **at, bool after_one_byte)
{
    const char first = **at;
    if (first == ' ' || first == '\t' || (first == ',' && after_one_byte)) {
        *at += 1 + strspn(*at + 1, " \t");
        return (char)(first == ',' ? ',' : ' ');
    }
    if (!after_one_byte || (first != ':' && first != '-'))
        return 0;
    ++*at;
    return first;
}

struct hex_words hex_words_at(struct arena *arena, const char *at)
{
    struct buf bytes = {.arena = arena};
    struct hex_words run = {.start = at, .end = at};
    char kind = 0;
    for (size_t digits; (digits = word_digits(&at));) {
        uint8_t *out = buf_extend(&bytes, digits / 2);
        for (size_t i = 0; i < digits; i += 2)
            *out++ = hex_pair(at + i);
        run.end = at += digits;
        run.first_size = run.words++ ? run.first_size : digits / 2;
        const char separator = take_separator(&at, digits == 2);
        if (!separator || (kind && separator != kind))
            break;
        kind = separator;
    }
    const bool is_clock = kind == ':' && bytes.len <= CLOCK_PARTS && bytes.data[0] < FIRST_STATUS && bytes.data[bytes.len > 1] < FIRST_STATUS;
    run.bytes = is_clock ? (struct bytes){0} : buf_bytes(&bytes);
    return run;
}
