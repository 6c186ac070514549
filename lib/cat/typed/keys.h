/* From the key that a person typed to its path in the short form. */
#ifndef STK_CAT_TYPED_KEYS_H
#define STK_CAT_TYPED_KEYS_H

#include "lib/cat/typed/places.h"

/* KEY=VALUE, taken apart. */
struct setting {
    const char *key;
    const char *rest; /* From the = or := on; empty for a key alone. */
};

struct form {
    struct arena *arena;
    const struct place *places;
    const struct setting *settings; /* All that were typed: one can settle what another means. */
    size_t count;
};

/* A key that means nothing comes back as it is, for the encoder to refuse. NULL if it could mean several. */
const char *key_path(const struct form *form, const struct setting *setting, struct error *error);

#endif
