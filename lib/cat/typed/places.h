/* Every place in a message's short form that a typed key can mean. */
#ifndef STK_CAT_TYPED_PLACES_H
#define STK_CAT_TYPED_PLACES_H

#include "lib/cat/layout.h"

struct place {
    struct place *next;
    const struct slot *slot;
    const char *path; /* "tpdu.destination.number" */
    const char *name; /* Its last part. */
    /* NULL for a whole object, and for a key that a hook takes beside its own, such as `dcs`. */
    const struct field *field;
    bool whole_object;
};

struct place *places_of(struct arena *arena, const struct layout *layout, enum cat_kind kind, uint8_t code);
/* NULL if there is none. The numbers that pick the items of lists are passed over. */
const struct place *place_at(struct arena *arena, const struct place *places, const char *path);

#endif
