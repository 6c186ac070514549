/* The key sets that secure packets (TS 102 225 annex A), as a sender and a card both hold them. */
#ifndef STK_OTA_KEYS_H
#define STK_OTA_KEYS_H

#include "lib/base/value.h"

enum {
    OTA_KEY_SETS = 16,
    OTA_COUNTER_SIZE = 5,
};

#define OTA_LAST_COUNTER ((INT64_C(1) << 8 * OTA_COUNTER_SIZE) - 1)

enum ota_family {
    FAMILY_UNSTATED, /* Whatever a packet names. */
    FAMILY_DES,
    FAMILY_TRIPLE_DES,
    FAMILY_AES,
};

struct ota_key_set {
    bool present;
    struct bytes kic, kid; /* Either may be empty. */
    enum ota_family family;
    size_t checksum_size; /* 4 or 8; 0 if it is not stated. */
    int64_t counter;      /* The last that was used. */
};

/* Zeroed, there are none. */
struct ota_keys {
    struct ota_key_set sets[OTA_KEY_SETS];
    bool unnumbered; /* The first serves for every number. */
};

/* One key set, or a map of them by number. The error never quotes a key. */
bool ota_keys_read(struct arena *arena, const struct value *map, struct ota_keys *keys, struct error *error);
/* A file with that, or a card's profile or state that has it under ota.key_sets. */
bool ota_keys_load(struct arena *arena, const char *path, struct ota_keys *keys, struct error *error);
/* By number, as ota_keys_read() takes them. */
NEVER_NULL struct value *ota_keys_describe(struct arena *arena, const struct ota_keys *keys);

/* The number of the key set that a KIc or KID byte names. */
static inline size_t ota_key_number(uint8_t identifier)
{
    return identifier >> 4;
}

/* NULL if there is no such set. */
const struct ota_key_set *ota_key_set(const struct ota_keys *keys, uint8_t identifier);

#endif
