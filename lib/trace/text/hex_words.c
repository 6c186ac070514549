#include "lib/trace/text/hex_words.h"

#include <string.h>

#include "lib/cat/message.h"
#include "lib/trace/meaning/atr.h"
#include "lib/trace/meaning/instruction.h"

enum {
    HEADER_DIGITS = 8,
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

static inline bool is_hex_or_separator(char character)
{
    static const bool separators[256] = {
        [' '] = true, ['\t'] = true, [':'] = true, [','] = true, ['-'] = true, ['x'] = true};
    return is_hex(character) || separators[(uint8_t)character];
}

/* `digits` are those from here to the end of the stretch. */
static bool is_likely_start(const char *at, size_t digits)
{
    uint8_t header[APDU_HEADER_SIZE];
    for (size_t i = 0; i < sizeof header; i++, at += 2) {
        while (*at && ((!is_hex(*at) && is_hex_or_separator(*at)) || (at[0] == '0' && at[1] == 'x')))
            at++;
        if (!is_hex(at[0]) || !is_hex(at[1]))
            return false;
        header[i] = hex_pair(at);
    }
    const struct bytes bytes = {header, sizeof header};
    return digits > HEADER_DIGITS
               ? is_class_byte(header[0]) || header[0] >> 4 == PROACTIVE_TAG >> 4 || atr_has_start(bytes)
               : starts_known_command(bytes);
}

/* A stretch of hex and separators with the digits of a header covers one of every HEADER_DIGITS places, so
 * only those are tried. */
const char *find_likely_start(const char *line, const char *at, const char *end)
{
    while (end - at >= HEADER_DIGITS) {
        const char *start = at + HEADER_DIGITS - 1, *stop = start;
        size_t digits = 0;
        for (; is_hex_or_separator(*stop); stop++)
            digits += is_hex(*stop);
        for (; stop > start && start > at && is_hex_or_separator(start[-1]); start--)
            digits += is_hex(start[-1]);
        for (; digits >= HEADER_DIGITS; digits -= is_hex(*start++)) {
            /* Hex may be joined to a word, as in "request80f2". */
            const bool starts_word = start == line || !is_hex(start[-1]);
            if (starts_word && is_hex(*start) && is_likely_start(start, digits))
                return start;
        }
        at = stop + (stop < end);
    }
    return NULL;
}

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
    const bool is_clock = kind == ':' && bytes.len <= CLOCK_PARTS && bytes.data[0] < FIRST_STATUS &&
                          bytes.data[bytes.len > 1] < FIRST_STATUS;
    run.bytes = is_clock ? (struct bytes){0} : buf_bytes(&bytes);
    return run;
}
