/* Finds the names in a pattern that no description has. */
#ifndef STK_EVENT_SPELLING_H
#define STK_EVENT_SPELLING_H

#include "lib/event/vocabulary.h"

struct unknown_name {
    const char *name;
    const char *message; /* With a suggestion, if there is one. */
    bool misspelt;       /* It is close to a known name, or the value has the wrong type. */
    bool negated;        /* An event without it matches all the more: it stands for null, or under $not. */
};

/* Start one as `{.arena = arena, .found = {.arena = arena}}`. */
struct spelling {
    struct arena *arena;
    struct buf found; /* Of struct unknown_name. */
};

void spelling_check_event(struct spelling *spelling, enum event_kind kind, const struct value *pattern);
/* Every text of the pattern must be one of `known`. `what` names such a thing: "APDU". */
void spelling_check_words(struct spelling *spelling, const char *what, const struct value *pattern,
                          const struct value *known);
/* Whether `typed` looks like a typing error for `name`, which may be NULL, and not like a related name. */
bool text_is_slip_of(const char *typed, const char *name);
/* Where there is only an example to go by: the pattern's keys that it lacks, but nearly has. */
void spelling_check_like(struct spelling *spelling, const struct value *pattern, const struct value *example);

#endif
