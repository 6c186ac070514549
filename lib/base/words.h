/* Words: comparing what people type with the names that we know, and spelling ours. */
#ifndef STK_BASE_WORDS_H
#define STK_BASE_WORDS_H

#include <stdbool.h>
#include <string.h>

#include "lib/base/arena.h"

/* NULL equals nothing, not even NULL. */
static inline bool text_is(const char *a, const char *b)
{
    return a && b && (a == b || (*a == *b && strcmp(a, b) == 0));
}

bool text_starts(const char *text, const char *prefix);
bool text_ends(const char *text, const char *suffix);
/* Equal but for case and the choice of space, dash or underscore. */
bool text_like(const char *a, const char *b);
/* The whole text as a decimal or 0x number. */
bool text_number(const char *text, int64_t *out);
/* The same for a number with a fraction. */
bool text_real(const char *text, double *out);
/* The first `length` characters, without the spaces and tabs around them. */
NEVER_NULL const char *text_trimmed(struct arena *arena, const char *text, size_t length);
/* With a space between each two. */
NEVER_NULL const char *text_joined(struct arena *arena, char *const *words, size_t count);
/* A name as it is typed: "display-text". */
NEVER_NULL const char *text_dashed(struct arena *arena, const char *name);
/* The ending of a noun after this number. */
NEVER_NULL const char *plural(size_t count);
/* snake_case as words. */
NEVER_NULL const char *text_words(struct arena *arena, const char *name);

/* Start one as `{.typed = word}`, offer every known name, then ask for the hint. */
struct suggestion {
    const char *typed, *best;
    size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *name);
/* "; did you mean 'name'?", or "" when nothing was close. */
NEVER_NULL const char *suggestion_hint(struct arena *arena, const struct suggestion *suggestion);

#endif
