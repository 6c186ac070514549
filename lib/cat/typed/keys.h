/* From the key that a person typed to its path in the short form. */
#ifndef STK_CAT_TYPED_KEYS_H
#define STK_CAT_TYPED_KEYS_H

#include "lib/cat/assignment.h"
#include "lib/cat/typed/places.h"

struct form {
    struct arena *arena;
    const struct place *places;
    const struct setting *settings; /* All that were typed: one can settle what another means. */
    size_t count;
    const char *type; /* Or the event. */
    enum cat_kind kind;
};

/* What the key means up to its first dot. NULL if nothing, or several things. */
const struct place *key_place(const struct form *form, const struct setting *setting);
/* A key that means nothing comes back as it is, for the encoder to refuse. NULL if it could mean several. */
const char *key_path(const struct form *form, const struct setting *setting, struct error *error);

#endif
