/* The contents of a BER-TLV file: data objects end to end, each tag once, in no particular order. */
#ifndef STK_CARD_CLIENT_OBJECTS_H
#define STK_CARD_CLIENT_OBJECTS_H

#include "lib/base/error.h"
#include "lib/base/lookup.h"

/* Without the free space after them, which a profile may have and no card shows. */
struct bytes objects_in(struct bytes contents);
/* Whether a card can hold these contents. */
bool objects_check(struct arena *arena, struct bytes contents, struct error *error);
struct lookup objects_by_tag(struct arena *arena, struct bytes objects);
/* The first whole object with that tag, or nothing. */
struct bytes objects_find(const struct lookup *by_tag, uint32_t tag);
/* The same objects, in the order that `model` has. Those that it lacks come last. */
struct bytes objects_ordered_as(struct arena *arena, struct bytes objects, struct bytes model);

#endif
