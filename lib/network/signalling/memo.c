#include "lib/network/signalling/memo.h"

#include "lib/base/hash.h"

enum {
    SETS = 4096,
    WAYS = 8,
};

struct slot {
    int64_t key, number;
    uint64_t used;
};

struct memo {
    struct slot slots[SETS][WAYS];
    uint64_t uses;
};

int64_t memo_hash(struct bytes bytes)
{
    return (int64_t)hash_more(HASH_START, bytes);
}

int64_t memo_key(const char *kind, const int64_t *numbers, size_t count)
{
    const struct bytes whose = {(const uint8_t *)numbers, count * sizeof *numbers};
    return (int64_t)hash_more((uint64_t)memo_hash(bytes_of_text(kind)), whose);
}

struct memo *memo_new(struct arena *arena)
{
    return ARENA_NEW(arena, struct memo);
}

/* The key's own, or else the one that would give way. */
static struct slot *slot_for(struct memo *memo, int64_t key)
{
    struct slot *set = memo->slots[((uint64_t)key >> 32) % SETS], *oldest = set;
    for (struct slot *slot = set; slot < set + WAYS; slot++) {
        if (slot->key == key)
            return slot;
        oldest = slot->used < oldest->used ? slot : oldest;
    }
    return oldest;
}

int64_t memo_get(struct memo *memo, int64_t key)
{
    struct slot *slot = slot_for(memo, key);
    if (slot->key != key)
        return 0;
    slot->used = ++memo->uses;
    return slot->number;
}

void memo_put(struct memo *memo, int64_t key, int64_t number)
{
    *slot_for(memo, key) = (struct slot){key, number, ++memo->uses};
}
