/* Numbers that are remembered under a key, in fixed memory: what was used longest ago gives way. */
#ifndef STK_NETWORK_SIGNALLING_MEMO_H
#define STK_NETWORK_SIGNALLING_MEMO_H

#include "lib/base/bytes.h"

struct memo;

/* A key is a hash of what kind of fact it is, and of the numbers that say whose. */
#define KEY(kind, ...) \
    memo_key(kind, (const int64_t[]){__VA_ARGS__}, sizeof((const int64_t[]){__VA_ARGS__}) / sizeof(int64_t))

int64_t memo_key(const char *kind, const int64_t *numbers, size_t count);
int64_t memo_hash(struct bytes bytes);

NEVER_NULL struct memo *memo_new(struct arena *arena);
/* 0 if nothing is remembered. */
int64_t memo_get(struct memo *memo, int64_t key);
void memo_put(struct memo *memo, int64_t key, int64_t number);

#endif
