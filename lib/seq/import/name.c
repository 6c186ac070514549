#include "lib/seq/import/name.h"

#include <ctype.h>
#include <stdlib.h>

#include "lib/base/words.h"

enum {
    LONGEST_RANGE = 99,
    SHORTEST_STEM = 6, /* DISCONNECT is DISCONNECTED, but CALL is not CALLED. */
    MOST_WORDS = 40,
};

static char *in_capitals(struct arena *arena, const char *text, size_t length)
{
    char *copy = arena_copy(arena, text, length);
    for (char *at = copy; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    return copy;
}

size_t name_digits(const char *number)
{
    size_t length = strspn(number, "0123456789.");
    while (length && number[length - 1] == '.')
        length--;
    return length;
}

/* One or two letters for an alternative, which may stand after a space. */
static size_t letters_at(const char *text)
{
    size_t length = 0;
    while (isalpha((unsigned char)text[length]))
        length++;
    return length <= 2 && strspn(text, "ABCDEFGabcdefg") == length ? length : 0;
}

static void add_range(struct arena *arena, struct value *numbers, const char *last)
{
    const char *first = numbers->last->text, *from = strrchr(first, '.') + 1, *to = strrchr(last, '.') + 1;
    const long low = strtol(from, NULL, 10), high = strtol(to, NULL, 10);
    for (long n = low; n < LONGEST_RANGE && ++n < high;)
        value_add_text(
            arena, numbers, NULL,
            arena_printf(arena, "%.*s%ld%s", (int)(from - first), first, n, first + name_digits(first)));
}

static enum message_kind kind_of(const char *capitals)
{
    static const struct {
        const char *words;
        enum message_kind kind;
    } kinds[] = {
        {"PROACTIVE COMMAND", MESSAGE_COMMAND},     {"TERMINAL RESPONSE", MESSAGE_RESPONSE},
        {"CONTROL RESULT", MESSAGE_CONTROL_RESULT}, {"ENVELOPE", MESSAGE_ENVELOPE},
        {"EVENT DOWNLOAD", MESSAGE_ENVELOPE},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (strstr(capitals, kinds[i].words))
            return kinds[i].kind;
    return MESSAGE_OTHER;
}

static const struct value *name_words(struct arena *arena, const char *text)
{
    static const char *const fillers[] = {"PROACTIVE", "COMMAND", "TERMINAL", "RESPONSE", "ENVELOPE", "EVENT",
                                          "DOWNLOAD",  "AND",     "THE",      "PENDING",  "MESSAGE",  "SM",
                                          "SHORT",     "SIM",     "UICC",     "USIM"};
    struct value *words = value_add_list(arena, NULL, NULL);
    for (size_t length; *text && value_count(words) < MOST_WORDS; text += length ? length : 1) {
        for (length = 0; isalpha((unsigned char)text[length]);)
            length++;
        const char *word =
            length && (!letters_at(text) || text[length] == '-') ? in_capitals(arena, text, length) : NULL;
        for (size_t i = 0; word && i < COUNT_OF(fillers); i++)
            word = text_is(word, fillers[i]) ? NULL : word;
        if (text_is(word, "SETUP")) {
            value_add_text(arena, words, NULL, "SET");
            word = "UP";
        }
        if (word)
            value_add_text(arena, words, NULL, word);
    }
    return words;
}

bool name_read(struct arena *arena, const char *text, struct message_name *name)
{
    struct value *numbers = value_add_list(arena, NULL, NULL);
    const char *rest = text;
    for (const char *at = text; *(at += strcspn(at, "0123456789")) && value_count(numbers) < LONGEST_RANGE;) {
        const size_t digits = name_digits(at), gap = at[digits] == ' ',
                     letters = letters_at(at + digits + gap);
        /* "A.1/33" is an option. */
        const bool is_number = memchr(at, '.', digits) && (at - text < 2 || at[-1] != '.' || at[-2] != 'A');
        if (is_number) {
            const char *number = arena_printf(arena, "%.*s%s", (int)digits, at,
                                              in_capitals(arena, at + digits + gap, letters));
            const char *between = arena_copy(arena, rest, (size_t)(at - rest));
            if (numbers->last && (strstr(between, "..") || strstr(between, "…") || text_is(between, " to ")))
                add_range(arena, numbers, number);
            value_add_text(arena, numbers, NULL, number);
            rest = at + digits + (letters ? gap + letters : 0);
        }
        at += digits;
    }
    if (!numbers->first)
        return false;
    *name = (struct message_name){kind_of(in_capitals(arena, text, strlen(text))), numbers,
                                  name_words(arena, text), rest};
    return true;
}

static bool same_word(const struct value *a, const struct value *b)
{
    const size_t shorter = smaller(a->text_len, b->text_len);
    return (a->text_len == b->text_len || shorter >= SHORTEST_STEM) && memcmp(a->text, b->text, shorter) == 0;
}

static bool all_among(const struct value *words, const struct value *others)
{
    VALUE_EACH (word, words) {
        const struct value *other = value_first(others);
        while (other && !same_word(word, other))
            other = other->next;
        if (!other)
            return false;
    }
    return true;
}

bool name_words_agree(const struct value *a, const struct value *b)
{
    return all_among(a, b) || all_among(b, a);
}
