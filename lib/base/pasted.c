#include "lib/base/pasted.h"

#include <ctype.h>
#include <string.h>

#include "lib/base/hex.h"
#include "lib/base/utf8.h"

enum {
    /* A date, a time and a few process numbers. */
    MOST_NUMBERS_IN_A_PREFIX = 12,
};

/* Letters and digits, and what stood between them and the word before. */
struct word {
    struct word *next;
    struct bytes text;
    struct bytes digits; /* Without 0x or h; empty if the word is not hex. */
    struct bytes gap;
    bool joined; /* The gap is one that stands between bytes. */
    bool marked; /* It says that it is hex. */
};

static bool is_word_character(uint8_t character)
{
    return character < 0x80 && (isalnum(character) || character == '_');
}

static bool is_quote(uint32_t character)
{
    return character == '"' || character == '\'' || character == '`' ||
           (character >= 0x2018 && character <= 0x201F);
}

/* Beyond ASCII: the spaces, dashes and cell marks of word processors, and a Latin-1 no-break space. */
static bool is_separator(uint32_t character, uint8_t first_byte)
{
    if (character < 0x80)
        return character && strchr(" \t\a\f\v:;-,|.+\\$%", (int)character);
    return character == 0xA0 || character == 0xAD || (character >= 0x2000 && character <= 0x2015) ||
           character == 0x202F || character == 0x2212 || character == 0x2502 || character == 0x3000 ||
           character == 0xFEFF || first_byte == 0xA0;
}

static bool skip(struct bytes *rest, const char *text)
{
    const struct bytes wanted = bytes_of_text(text);
    return bytes_equal(bytes_slice(*rest, 0, wanted.len), wanted) && bytes_take(rest, wanted.len).len;
}

/* One quote between two words puts them on different sides of it. */
static bool take_gap(struct bytes *rest)
{
    bool joined = true, across_quote = false;
    for (bool spaced = false; rest->len && !is_word_character(rest->data[0]);) {
        const uint8_t first = rest->data[0];
        if (first == '(' && (skip(rest, "(byte)") || skip(rest, "(uint8_t)")))
            continue;
        if (first == '/' && skip(rest, "/*")) {
            while (rest->len && !skip(rest, "*/"))
                bytes_take(rest, 1);
            continue;
        }
        if (spaced && (skip(rest, "//") || skip(rest, "# "))) {
            bytes_take(rest, rest->len);
            break;
        }
        const uint32_t character = utf8_next(rest);
        spaced = character == ' ' || character == '\t' || character == ',';
        across_quote ^= is_quote(character);
        joined &= is_quote(character) || is_separator(character, first);
    }
    return joined && !across_quote;
}

static size_t count_hex(struct bytes text)
{
    size_t count = 0;
    for (size_t i = 0; i < text.len; i++)
        count += hex_digit(text.data[i]) >= 0;
    return count;
}

static bool is_decimal(struct bytes text)
{
    for (size_t i = 0; i < text.len; i++)
        if (!isdigit(text.data[i]))
            return false;
    return true;
}

static void find_digits(struct word *word)
{
    struct bytes digits = word->text;
    const bool escaped = word->gap.len && word->gap.data[word->gap.len - 1] == '\\';
    word->marked = skip(&digits, "0x") || skip(&digits, "0X") || (escaped && skip(&digits, "x"));
    if (!word->marked && digits.len == 3 && tolower(digits.data[2]) == 'h')
        digits.len--;
    word->digits = count_hex(digits) == digits.len ? digits : (struct bytes){0};
}

static struct word *split(struct arena *arena, struct bytes rest)
{
    struct word *first = NULL, **link = &first;
    for (;;) {
        const struct bytes before = rest;
        const bool joined = take_gap(&rest);
        size_t length = 0;
        while (length < rest.len && is_word_character(rest.data[length]))
            length++;
        if (!length)
            return first;
        struct word *word = *link = ARENA_NEW(arena, struct word);
        word->gap = bytes_slice(before, 0, before.len - rest.len);
        word->text = bytes_take(&rest, length);
        word->joined = joined;
        find_digits(word);
        link = &word->next;
    }
}

static bool continues(const struct word *word)
{
    return word && word->joined && word->digits.len;
}

/* A word such as "added" or "face" that is spelt in hex digits, and cannot be of a piece with the bytes
 * beside it. Only one of odd length can be told from data after them. */
static bool is_prose(const struct word *word, const struct word *previous)
{
    static const char *const words[] = {"add",   "added", "bad",  "bed",  "fed",   "faded",
                                        "faced", "feb",   "dec",  "dead", "deaf",  "decade",
                                        "face",  "fade",  "feed", "cafe", "facade"};
    const bool follows = previous && previous->digits.len && word->joined;
    const bool odd = word->text.len % 2;
    if (word->marked || !word->digits.len || !islower(word->text.data[word->text.len - 1]) ||
        (follows ? !odd || continues(word->next)
                 : !continues(word->next) || word->next->text.len == word->text.len))
        return false;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (word->text.len == strlen(words[i]) &&
            strncasecmp((const char *)word->text.data, words[i], word->text.len) == 0)
            return true;
    return false;
}

static struct word *without_prose(struct word *first)
{
    for (struct word *word = first, *previous = NULL; word; previous = word, word = word->next)
        if (is_prose(word, previous))
            word->digits = (struct bytes){0};
    return first;
}

static bool gap_has(const struct word *word, char character)
{
    return word->gap.len && memchr(word->gap.data, character, word->gap.len);
}

static const uint8_t *first_stranger(struct bytes text)
{
    while (text.len > 1 && hex_digit(text.data[0]) >= 0)
        bytes_take(&text, 1);
    return text.data;
}

/* A mistyped byte, or a standard's "Note 1" in the place of one; not the prose that may follow a message. */
static bool is_stray(const struct word *word, const struct word *previous)
{
    if (!word->joined)
        return false;
    struct bytes text = word->text;
    if (skip(&text, "0x") || skip(&text, "Note"))
        return true;
    if (text.len == 2 && previous->digits.len == 2)
        return count_hex(text) || continues(word->next);
    return text.len >= 8 && count_hex(text) + 2 >= text.len;
}

static int decimal_value(const struct word *word)
{
    int value = 0;
    for (size_t i = 0; i < word->text.len; i++)
        value = value * 10 + word->text.data[i] - '0';
    return word->gap.len && word->gap.data[word->gap.len - 1] == '-' ? -value : value;
}

/* As Java and Python print an array: [-48, 9, -127]. Where every number has two digits, they are hex. */
static bool is_decimal_array(const struct word *first)
{
    if (!gap_has(first, '[') && !gap_has(first, '{'))
        return false;
    bool unlike_hex = false;
    for (const struct word *word = first; word == first || continues(word); word = word->next) {
        if (word->text.len > 3 || !is_decimal(word->text) || (word != first && !gap_has(word, ',')) ||
            decimal_value(word) > UINT8_MAX || decimal_value(word) < INT8_MIN)
            return false;
        unlike_hex |= word->text.len != 2 || decimal_value(word) < 0;
    }
    return unlike_hex && continues(first->next);
}

/* As in source code: {0xD0, 14, 0x81, 3}. Beside 0x, a bare number is decimal. */
static bool is_mixed_array(const struct word *first)
{
    if (!gap_has(first, '[') && !gap_has(first, '{'))
        return false;
    size_t marked = 0;
    for (const struct word *word = first; word == first || continues(word); word = word->next) {
        const bool number = word->text.len <= 3 && is_decimal(word->text) &&
                            (word->text.len == 1 || word->text.data[0] != '0') &&
                            decimal_value(word) <= UINT8_MAX && decimal_value(word) >= INT8_MIN;
        if ((!word->marked && !number) || (word != first && !gap_has(word, ',')))
            return false;
        marked += word->marked;
    }
    return marked > 1;
}

static void add_word(struct hex_run *run, struct buf *bytes, const struct word *word)
{
    const struct bytes digits = word->digits;
    if (word->marked && digits.len == 1)
        buf_byte(bytes, (uint8_t)hex_digit(digits.data[0]));
    else if (digits.len % 2 && !run->odd)
        run->odd = word->text.data;
    for (size_t i = 0; i + 1 < digits.len; i += 2)
        buf_byte(bytes, (uint8_t)(hex_digit(digits.data[i]) * 16 + hex_digit(digits.data[i + 1])));
    run->bytewise &= digits.len <= 2;
    run->decimal &= is_decimal(word->text);
}

static struct hex_run *make_run(struct arena *arena, struct bytes line, const struct word *first)
{
    struct hex_run *run = ARENA_NEW(arena, struct hex_run);
    const bool array = is_decimal_array(first) || is_mixed_array(first);
    *run = (struct hex_run){.start = (size_t)(first->text.data - line.data),
                            .first_digits = first->digits.len,
                            .bytewise = true,
                            .decimal = !array && !gap_has(first, '"')};
    struct buf bytes = {.arena = arena};
    const struct word *word = first;
    for (;; word = word->next) {
        if (array && !word->marked)
            buf_byte(&bytes, (uint8_t)decimal_value(word));
        else
            add_word(run, &bytes, word);
        if (!continues(word->next))
            break;
    }
    run->bytes = buf_bytes(&bytes);
    run->end = (size_t)(word->text.data - line.data) + word->text.len;
    if (word->next && is_stray(word->next, word))
        run->stray = first_stranger(bytes_slice(word->next->text, word->marked ? 2 : 0, SIZE_MAX));
    return run;
}

/* Only where the spelling changes: the first bytes of a damaged message must not pass for a prefix. */
static void add_shorter_runs(struct arena *arena, struct bytes line, struct hex_run *run,
                             const struct word *word)
{
    for (size_t i = 0; i < MOST_NUMBERS_IN_A_PREFIX && is_decimal(word->text) && continues(word->next); i++) {
        const struct word *next = word->next;
        if (next->text.len != word->text.len ||
            (continues(next->next) && !bytes_equal(next->gap, next->next->gap)) ||
            (i && !bytes_equal(word->gap, next->gap)))
            run = run->shorter = make_run(arena, line, next);
        word = next;
    }
}

/* The usual line in a pipeline. */
static struct hex_run *plain_run(struct arena *arena, struct bytes line)
{
    static const uint8_t values[256] = {
        ['0'] = 0x10, 0x11, 0x12, 0x13, 0x14, 0x15,         0x16, 0x17, 0x18, 0x19, ['A'] = 0x1A,
        0x1B,         0x1C, 0x1D, 0x1E, 0x1F, ['a'] = 0x1A, 0x1B, 0x1C, 0x1D, 0x1E, 0x1F,
    };
    if (!line.len || line.len % 2)
        return NULL;
    uint8_t *bytes = arena_alloc(arena, line.len / 2), valid = 0x10;
    for (size_t i = 0; i < line.len / 2; i++) {
        const uint8_t high = values[line.data[2 * i]], low = values[line.data[2 * i + 1]];
        valid &= high & low;
        bytes[i] = (uint8_t)(high << 4 | (low & 0xF));
    }
    if (!valid)
        return NULL;
    struct hex_run *run = ARENA_NEW(arena, struct hex_run);
    *run = (struct hex_run){.bytes = {bytes, line.len / 2},
                            .end = line.len,
                            .first_digits = line.len,
                            .opens_line = true,
                            .bytewise = line.len == 2};
    return run;
}

/* As Python prints bytes: b'\xd0\t\x81!'. */
static struct hex_run *literal_run(struct arena *arena, struct bytes line)
{
    const uint8_t *prefix = line.len ? memmem(line.data, line.len, "b'", 2) : NULL;
    prefix = prefix || !line.len ? prefix : memmem(line.data, line.len, "b\"", 2);
    if (!prefix || (prefix > line.data && is_word_character(prefix[-1])))
        return NULL;
    const size_t start = (size_t)(prefix - line.data) + 2;
    struct bytes rest = bytes_slice(line, start, SIZE_MAX);
    struct buf bytes = {.arena = arena};
    bool coded = false;
    while (rest.len && rest.data[0] != prefix[1]) {
        if (skip(&rest, "\\x")) {
            const struct bytes digits = bytes_take(&rest, 2);
            if (count_hex(digits) != 2)
                return NULL;
            buf_byte(&bytes, (uint8_t)(hex_digit(digits.data[0]) * 16 + hex_digit(digits.data[1])));
            coded = true;
        } else if (skip(&rest, "\\")) {
            const uint8_t name = (uint8_t)bytes_number(bytes_take(&rest, 1));
            buf_byte(&bytes, name == 'n' ? '\n' : name == 'r' ? '\r' : name == 't' ? '\t' : name);
        } else {
            buf_add(&bytes, bytes_take(&rest, 1));
        }
    }
    if (!coded || !rest.len)
        return NULL;
    struct hex_run *run = ARENA_NEW(arena, struct hex_run);
    *run = (struct hex_run){.bytes = buf_bytes(&bytes), .start = start, .end = line.len - rest.len};
    return run;
}

struct hex_run *pasted_runs(struct arena *arena, struct bytes line)
{
    struct hex_run *first = plain_run(arena, line), **link = &first;
    first = first ? first : literal_run(arena, line);
    const struct word *const words = first ? NULL : without_prose(split(arena, line));
    for (const struct word *word = words; word; word = word->next) {
        if (!word->digits.len)
            continue;
        struct hex_run *run = *link = make_run(arena, line, word);
        run->opens_line = word == words;
        if (!is_decimal_array(word))
            add_shorter_runs(arena, line, run, word);
        link = &run->next;
        while (continues(word->next))
            word = word->next;
    }
    return first;
}

size_t pasted_column(struct bytes line, size_t offset)
{
    size_t column = 1;
    for (struct bytes before = bytes_slice(line, 0, offset); before.len; utf8_next(&before))
        column++;
    return column;
}

static bool not_a_digit(struct bytes line, const uint8_t *at, struct error *error)
{
    return FAIL(error, "column %zu: '%c' is not a hex digit", pasted_column(line, (size_t)(at - line.data)),
                *at);
}

bool pasted_check(struct bytes line, const struct hex_run *run, struct error *error)
{
    if (!run->odd)
        return !run->stray || not_a_digit(line, run->stray, error);
    size_t start = (size_t)(run->odd - line.data), end = start;
    while (end < line.len && is_word_character(line.data[end]))
        end++;
    if (end - start <= 3)
        return FAIL(error, "column %zu: '%.*s' has an odd number of hex digits", pasted_column(line, start),
                    (int)(end - start), run->odd);
    return FAIL(error, "column %zu: an odd number of hex digits (%zu, from column %zu)",
                pasted_column(line, end - 1), end - start, pasted_column(line, start));
}

bool pasted_alone(struct arena *arena, struct bytes line, struct bytes *out, struct error *error)
{
    const struct word *first = split(arena, line);
    *out = (struct bytes){0};
    for (const struct word *word = first; word; word = word->next) {
        if (!word->digits.len)
            return not_a_digit(line, first_stranger(word->text), error);
        if (word != first && !word->joined)
            return FAIL(error, "column %zu: these bytes stand apart from those before them",
                        pasted_column(line, (size_t)(word->text.data - line.data)));
    }
    if (!first)
        return strspn(arena_copy(arena, line.data, line.len), " \t") == line.len ||
               FAIL(error, "column 1: there is no hex");
    const struct hex_run *run = make_run(arena, line, first);
    *out = run->bytes;
    return pasted_check(line, run, error);
}

void pasted_explain(struct bytes line, struct error *error)
{
    struct arena scratch = {0};
    error_set(error, "column 1: there is no message in hex on this line");
    for (const struct word *word = split(&scratch, line); word; word = word->next) {
        const bool byte_like = word->text.len == 2 && count_hex(word->text) && continues(word->next);
        const bool mostly_hex = word->text.len >= 4 && 3 * count_hex(word->text) >= 2 * word->text.len;
        if (!word->digits.len && (byte_like || mostly_hex)) {
            not_a_digit(line, first_stranger(word->text), error);
            break;
        }
    }
    arena_free(&scratch);
}
