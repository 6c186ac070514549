/* Which of our names a person means by what they typed. */
#ifndef STK_CAT_TYPED_SPELLING_H
#define STK_CAT_TYPED_SPELLING_H

#include "lib/coding/field.h"

/* A better one is greater. */
enum likeness {
    UNLIKE,
    /* Words are left out or cut to four letters or more, or only their initials are left: "local-info",
     * "pli". */
    SHORTENED,
    /* The same letters and digits, whatever their case and whatever is between them: "setup-call". */
    ALIKE,
};

/* SMS and MMS stand for their long forms too. A NULL name is unlike anything. */
enum likeness likeness(struct arena *arena, const char *typed, const char *name);

/* The name that the text spells, or that `stk decode --text` explains with it; or NULL. */
const struct name *name_meant(struct arena *arena, const struct name *names, const char *text);

/* "Item identifier" as item_identifier. */
NEVER_NULL const char *snake_case(struct arena *arena, const char *typed);

/* Start one as `{.arena = arena, .typed = word}`, and offer it every name. */
struct guess {
    struct arena *arena;
    const char *typed;
    enum likeness best;
    const char *meaning; /* Of the best name; NULL if there is none, or if two are equally good. */
};

void guess_offer(struct guess *guess, const char *name, const char *meaning);

#endif
