/* A hash table from bytes to pointers, for lists that are too long to search. Keys are borrowed. */
#ifndef STK_BASE_LOOKUP_H
#define STK_BASE_LOOKUP_H

#include "lib/base/bytes.h"

/* Start one as `{.arena = arena}`. */
struct lookup {
    struct arena *arena;
    struct lookup_entry *entries;
    size_t count, capacity;
};

/* False if the key is there already, and then it keeps its item. `item` must not be NULL. */
bool lookup_add(struct lookup *lookup, struct bytes key, const void *item);
/* NULL if the key is not there. */
const void *lookup_find(const struct lookup *lookup, struct bytes key);
uint32_t lookup_hash(struct bytes key);

#endif
