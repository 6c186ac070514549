/* The files that a command is limited to: those that were named, and all in the named directories. */
#ifndef STK_CARD_CLIENT_CHOICE_H
#define STK_CARD_CLIENT_CHOICE_H

#include "lib/base/lookup.h"
#include "lib/card/client/client.h"

struct file_choice {
    const struct place *const *named;
    struct lookup by_path;
    struct lookup matched; /* The named places that choice_takes() has met a file for. */
};

/* NULL ends `named`. */
struct file_choice choice_of(struct arena *arena, const struct place *const *named);
/* Whether this very path was named. */
bool choice_names(const struct file_choice *choice, const char *path);
/* Whether the path, or a directory above it, was named. */
bool choice_takes(struct file_choice *choice, const char *path);
/* The first named place for which no file has been taken, or NULL. */
const struct place *choice_unmatched(const struct file_choice *choice);

#endif
