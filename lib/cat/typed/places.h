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
/* Whether it is a key of the message itself. */
bool place_is_outermost(const struct place *place);
/* Whether a bare value of its object goes to it. */
bool place_is_main(struct arena *arena, const struct place *place);
/* Those of its values, or of the items of its list; NULL if they have none. */
const struct name *place_names(const struct place *place);

#endif
