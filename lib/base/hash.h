/* FNV-1a of 64 bits. It tells things apart, and is no signature. Users' files hold such hashes. */
#ifndef STK_BASE_HASH_H
#define STK_BASE_HASH_H

#include "lib/base/bytes.h"

#define HASH_START UINT64_C(0xCBF29CE484222325)

static inline uint64_t hash_more(uint64_t hash, struct bytes bytes)
{
    for (size_t i = 0; i < bytes.len; i++)
        hash = (hash ^ bytes.data[i]) * UINT64_C(0x100000001B3);
    return hash;
}

#endif
