#include "lib/base/words.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

#include "lib/base/bytes.h"

enum {
    LONGEST_COMPARED = 80,
};

bool text_starts(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_ends(const char *text, const char *suffix)
{
    const size_t length = strlen(text), tail = strlen(suffix);
    return length >= tail && strcmp(text + length - tail, suffix) == 0;
}

static int folded(char character)
{
    if (character >= 'A' && character <= 'Z')
        return character - 'A' + 'a';
    return character == ' ' || character == '-' ? '_' : (unsigned char)character;
}

bool text_like(const char *a, const char *b)
{
    for (; *a && folded(*a) == folded(*b); a++)
        b++;
    return !*a && !*b;
}

bool text_number(const char *text, int64_t *out)
{
    if (!isdigit((unsigned char)text[text[0] == '-']))
        return false;
    char *end;
    errno = 0;
    *out = strtoll(text, &end, text[0] == '0' && folded(text[1]) == 'x' ? 16 : 10);
    return errno == 0 && !*end;
}

bool text_real(const char *text, double *out)
{
    char *end;
    *out = strtod(text, &end);
    return end != text && !*end;
}

const char *text_trimmed(struct arena *arena, const char *text, size_t length)
{
    while (length && (text[length - 1] == ' ' || text[length - 1] == '\t'))
        length--;
    text = arena_copy(arena, text, length);
    return text + strspn(text, " \t");
}

const char *text_joined(struct arena *arena, char *const *words, size_t count)
{
    struct buf text = {.arena = arena};
    for (size_t i = 0; i < count; i++)
        buf_printf(&text, "%s%s", i ? " " : "", words[i]);
    return buf_text(&text);
}

const char *text_dashed(struct arena *arena, const char *name)
{
    char *word = arena_strdup(arena, name);
    for (char *at = word; *at; at++)
        *at = (char)(folded(*at) == '_' ? '-' : folded(*at));
    return word;
}

const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

const char *text_words(struct arena *arena, const char *name)
{
    char *words = arena_strdup(arena, name);
    for (char *at = words; (at = strchr(at, '_'));)
        *at = ' ';
    return words;
}

static size_t edit_distance(const char *a, const char *b)
{
    const size_t length = strnlen(b, LONGEST_COMPARED);
    size_t row[LONGEST_COMPARED + 1];
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (size_t i = 0; a[i] && i < LONGEST_COMPARED; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            const size_t replace = diagonal + (folded(a[i]) != folded(b[j - 1]));
            diagonal = row[j];
            row[j] = smaller(replace, smaller(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

void suggestion_offer(struct suggestion *suggestion, const char *name)
{
    const size_t typed = strlen(suggestion->typed);
    const size_t limit = typed < 4 ? 1 : 1 + (typed + 1) / 4;
    size_t distance = edit_distance(suggestion->typed, name);
    if (distance > limit && typed >= 3 && strcasestr(name, suggestion->typed))
        distance = limit;
    if (distance <= limit && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = name;
        suggestion->distance = distance;
    }
}

const char *suggestion_hint(struct arena *arena, const struct suggestion *suggestion)
{
    return suggestion->best ? arena_printf(arena, "; did you mean '%s'?", suggestion->best) : "";
}
