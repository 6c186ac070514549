/* The TERMINAL PROFILE (TS 102 223 and TS 31.111, clause 5.2). Item n of table E.1 in TS 31.124 is bit n,
 * counted from b1 of byte 1. */
#ifndef STK_CAT_PROFILE_H
#define STK_CAT_PROFILE_H

#include "lib/coding/field.h"

enum {
    PROFILE_LIMIT = 255,
};

/* A facility, or a number such as "channels". */
struct profile_item {
    uint16_t item; /* Of its lowest bit. */
    const char *name, *label;
    uint8_t width; /* The bits of a number; 0 for a facility. */
};

/* In the order of their bits, and ended by a row without a name. */
extern const struct profile_item profile_items[];

/* The row that covers this bit, or NULL for a reserved one. */
const struct profile_item *profile_item_at(uint32_t item);
/* Case, spaces, dashes and underscores aside. NULL if there is none. */
const struct profile_item *profile_item_named(const char *name);

/* Bits beyond the end of a profile are 0. */
bool profile_bit(struct bytes profile, uint32_t item);
/* 0 or 1 for a facility, or the number. -1 for an unknown name. */
int profile_get(struct bytes profile, const char *name);

/* The profile grows as far as a bit that is set needs. */
void profile_set_bit(struct buf *profile, uint32_t item, bool on);
/* False for an unknown name, or a number that does not fit. */
bool profile_set(struct buf *profile, const char *name, uint32_t number);

/* A field that takes all the bytes and adds `size`, `supports` and the numbers (doc/objects.md). Its key
 * is "supports". */
extern const struct field profile_fields[];

#endif
