#include "lib/base/lookup.h"

#include "lib/base/hash.h"

enum {
    FIRST_CAPACITY = 16,
};

struct lookup_entry {
    struct bytes key;
    const void *item; /* NULL while the entry is free. */
};

/* With the high bits folded in, since callers use only the low ones. */
uint32_t lookup_hash(struct bytes key)
{
    const uint64_t hash = hash_more(HASH_START, key);
    return (uint32_t)(hash ^ hash >> 32);
}

/* The key's entry, or the free one where it belongs. The capacity is a power of two. */
static struct lookup_entry *entry_for(const struct lookup *lookup, struct bytes key)
{
    for (size_t at = lookup_hash(key);; at++) {
        struct lookup_entry *entry = &lookup->entries[at & (lookup->capacity - 1)];
        if (!entry->item || bytes_equal(entry->key, key))
            return entry;
    }
}

static void grow(struct lookup *lookup)
{
    const struct lookup old = *lookup;
    lookup->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    lookup->entries = ARENA_ARRAY(lookup->arena, struct lookup_entry, lookup->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].item)
            *entry_for(lookup, old.entries[i].key) = old.entries[i];
}

bool lookup_add(struct lookup *lookup, struct bytes key, const void *item)
{
    if (2 * lookup->count >= lookup->capacity)
        grow(lookup);
    struct lookup_entry *entry = entry_for(lookup, key);
    if (entry->item)
        return false;
    *entry = (struct lookup_entry){key, item};
    lookup->count++;
    return true;
}

const void *lookup_find(const struct lookup *lookup, struct bytes key)
{
    return lookup->count ? entry_for(lookup, key)->item : NULL;
}
