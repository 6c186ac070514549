/* Patterns over the value tree. A map asks only for its own keys, null asks for absence, and the
 * operators are $any, $not, $one_of, $range, $starts and $contains. */
#ifndef STK_EVENT_PATTERN_H
#define STK_EVENT_PATTERN_H

#include "lib/base/value.h"

/* The first difference, in words. */
struct mismatch {
    const char *field, *expected, *got;
};

bool pattern_check(const struct value *pattern, struct error *error);
/* `path` names `value` in the mismatch. */
bool pattern_match(struct arena *arena, const struct value *pattern, const struct value *value,
                   const char *path, struct mismatch *mismatch);
bool pattern_matches(struct arena *arena, const struct value *pattern, const struct value *value);
/* The list of every tree that the $one_of inside it allow, or NULL if there are too many. */
const struct value *pattern_alternatives(struct arena *arena, const struct value *tree, struct error *error);

/* A value or a pattern as a person would say it; "nothing" for NULL. */
NEVER_NULL const char *pattern_words(struct arena *arena, const struct value *pattern);
NEVER_NULL const char *path_join(struct arena *arena, const char *path, const char *key);

/* Its "$…" member, or NULL. */
const struct value *pattern_operator(const struct value *pattern);
/* The same, at any depth. */
const struct value *pattern_operator_within(const struct value *pattern);

#endif
