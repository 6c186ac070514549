/* Tag, length, value (TS 101 220 clause 7.1), read in order and without allocating. */
#ifndef STK_CODING_TLV_H
#define STK_CODING_TLV_H

#include "lib/base/bytes.h"

enum {
    TLV_TAG_BITS = 0x7F, /* Of a one-byte tag, without the comprehension bit. */
    TLV_LONGEST_TAG = 3,
    TLV_LONGEST_LENGTH = 3, /* Bytes after the first. */
};

enum tlv_form {
    TLV_BER,           /* ISO/IEC 8825-1 tags of up to three bytes. */
    TLV_COMPREHENSION, /* One byte, or 7F and two more; with the comprehension-required bit. */
};

enum tlv_status {
    TLV_OK,
    TLV_END,
    TLV_BAD_TAG,    /* Not allowed, or cut short. */
    TLV_BAD_LENGTH, /* No such length coding, or cut short. */
    TLV_OVERRUN,    /* The value is longer than what is left; `value` has what there is. */
};

struct tlv {
    uint32_t tag; /* Without the comprehension bit; a three-byte one is 0x7F0001 to 0x7F7FFF. */
    bool cr;
    bool long_length; /* The length takes more bytes than it needs. */
    size_t length;    /* As declared. */
    struct bytes value, whole;
};

/* For tlv_next() alone. */
enum tlv_status tlv_next_of_any_size(struct bytes *rest, enum tlv_form form, struct tlv *out);

/* Whether a whole object comes next, with one byte of tag and one of length, as nearly all have. */
static inline bool tlv_is_short(struct bytes rest, enum tlv_form form)
{
    if (rest.len < 2 || rest.data[1] >= 0x80 || rest.data[1] > rest.len - 2)
        return false;
    const uint8_t tag = rest.data[0];
    return form == TLV_BER ? tag && (tag & 0x1F) != 0x1F
                           : (uint8_t)((tag & TLV_TAG_BITS) - 1) < TLV_TAG_BITS - 1;
}

static inline struct tlv tlv_take_short(struct bytes *rest, enum tlv_form form)
{
    const uint8_t *at = rest->data;
    const uint32_t tag = form == TLV_BER ? at[0] : at[0] & TLV_TAG_BITS;
    const size_t length = at[1];
    *rest = (struct bytes){at + length + 2, rest->len - length - 2};
    return (struct tlv){tag, tag != at[0], false, length, {at + 2, length}, {at, length + 2}};
}

/* Takes the next object from `rest`, which a bad tag or length leaves as it was. */
static inline enum tlv_status tlv_next(struct bytes *rest, enum tlv_form form, struct tlv *out)
{
    if (!tlv_is_short(*rest, form)) {
        /* On copies, so that the caller's own can stay in registers. */
        struct bytes after = *rest;
        struct tlv object = {0};
        const enum tlv_status status = tlv_next_of_any_size(&after, form, &object);
        *rest = after;
        *out = object;
        return status;
    }
    *out = tlv_take_short(rest, form);
    return TLV_OK;
}

/* The first whole object with this tag. */
bool tlv_find(struct bytes objects, enum tlv_form form, uint32_t tag, struct bytes *value);

/* The bytes of the BER tag that `tags`, which is not empty, begins with. */
struct bytes tlv_take_tag(struct bytes *tags);

static inline bool tlv_take_length(struct bytes *rest, size_t *length)
{
    if (!rest->len)
        return false;
    const uint8_t first = rest->data[0];
    const size_t more = first < 0x80 ? 0 : first & 0x7FU;
    if (first == 0x80 || more > TLV_LONGEST_LENGTH || more >= rest->len)
        return false;
    *length = more ? (size_t)bytes_number(bytes_slice(*rest, 1, more)) : first;
    bytes_take(rest, 1 + more);
    return true;
}

static inline size_t tlv_length_size(size_t length)
{
    return length < 0x80 ? 1 : length <= 0xFF ? 2 : length <= 0xFFFF ? 3 : 4;
}

/* `cr` sets the comprehension bit; leave it false for BER. */
void tlv_put_tag(struct buf *out, uint32_t tag, bool cr);
void tlv_put(struct buf *out, uint32_t tag, struct bytes value);
/* Puts the length of everything from `start` on in front of it. */
void tlv_insert_length(struct buf *out, size_t start);

#endif
