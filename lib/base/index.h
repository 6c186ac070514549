/* Finds a thing by a text in constant time, where a map of the value tree would be searched from its start.
 */
#ifndef STK_BASE_INDEX_H
#define STK_BASE_INDEX_H

#include "lib/base/bytes.h"

#define HASH_START UINT64_C(0xCBF29CE484222325)

/* FNV-1a, going on from `hash`. It tells things apart, and is no signature. */
uint64_t hash_more(uint64_t hash, struct bytes bytes);

/* Start one as `{.arena = arena}`. */
struct index {
    struct arena *arena;
    struct index_slot *slots;
    size_t capacity, count;
};

/* NULL if nothing was put under the key. */
void *index_get(const struct index *index, const char *key);
/* Replaces what was there. The key is borrowed. */
void index_put(struct index *index, const char *key, void *item);

#endif
