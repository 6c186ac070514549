#include "lib/base/index.h"

#include <string.h>

enum {
    FIRST_CAPACITY = 16,
};

struct index_slot {
    const char *key;
    void *item;
};

uint64_t hash_more(uint64_t hash, struct bytes bytes)
{
    for (size_t i = 0; i < bytes.len; i++)
        hash = (hash ^ bytes.data[i]) * UINT64_C(0x100000001B3);
    return hash;
}

/* The key's own, or else the empty one where it belongs. At least half of the slots are empty. */
static struct index_slot *slot_for(const struct index *index, const char *key)
{
    const uint64_t hash = hash_more(HASH_START, bytes_of_text(key));
    size_t at = (size_t)((hash ^ hash >> 32) % index->capacity);
    while (index->slots[at].key && strcmp(index->slots[at].key, key) != 0)
        at = (at + 1) % index->capacity;
    return &index->slots[at];
}

static void grow(struct index *index)
{
    const struct index old = *index;
    index->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    index->slots = ARENA_ARRAY(index->arena, struct index_slot, index->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].key)
            *slot_for(index, old.slots[i].key) = old.slots[i];
}

void *index_get(const struct index *index, const char *key)
{
    return index->capacity ? slot_for(index, key)->item : NULL;
}

void index_put(struct index *index, const char *key, void *item)
{
    if (2 * index->count >= index->capacity)
        grow(index);
    struct index_slot *slot = slot_for(index, key);
    index->count += !slot->key;
    *slot = (struct index_slot){key, item};
}
