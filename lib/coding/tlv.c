#include "lib/coding/tlv.h"

enum {
    THREE_BYTE_TAG = 0x7F,
};

static bool take_comprehension_tag(struct bytes *rest, struct tlv *out)
{
    const uint8_t first = rest->data[0];
    if (first != THREE_BYTE_TAG) {
        bytes_take(rest, 1);
        out->cr = first & 0x80;
        out->tag = first & 0x7FU;
        return out->tag != 0 && first != 0xFF;
    }
    if (rest->len < TLV_LONGEST_TAG)
        return false;
    const uint32_t tag = (uint32_t)bytes_number(bytes_take(rest, TLV_LONGEST_TAG));
    out->cr = tag & 0x8000;
    out->tag = tag & ~0x8000U;
    return true;
}

static bool take_ber_tag(struct bytes *rest, struct tlv *out)
{
    size_t size = 1;
    if ((rest->data[0] & 0x1F) == 0x1F)
        size = rest->len > 1 && rest->data[1] & 0x80 ? 3 : 2;
    if (size > rest->len || rest->data[0] == 0x00 || rest->data[0] == 0xFF)
        return false;
    out->cr = false;
    out->tag = (uint32_t)bytes_number(bytes_take(rest, size));
    return true;
}

enum tlv_status tlv_next_of_any_size(struct bytes *rest, enum tlv_form form, struct tlv *out)
{
    if (!rest->len)
        return TLV_END;
    struct bytes at = *rest;
    if (!(form == TLV_BER ? take_ber_tag(&at, out) : take_comprehension_tag(&at, out)))
        return TLV_BAD_TAG;
    const size_t before_length = at.len;
    if (!tlv_take_length(&at, &out->length))
        return TLV_BAD_LENGTH;
    out->long_length = before_length - at.len != tlv_length_size(out->length);
    out->value = bytes_take(&at, out->length);
    out->whole = bytes_take(rest, rest->len - at.len);
    return out->value.len == out->length ? TLV_OK : TLV_OVERRUN;
}

bool tlv_find(struct bytes objects, enum tlv_form form, uint32_t tag, struct bytes *value)
{
    for (struct tlv tlv; tlv_next(&objects, form, &tlv) == TLV_OK;) {
        if (tlv.tag == tag) {
            *value = tlv.value;
            return true;
        }
    }
    return false;
}

void tlv_put_tag(struct buf *out, uint32_t tag, bool cr)
{
    const size_t size = tag > 0xFFFF ? 3 : tag > 0xFF ? 2 : 1;
    buf_number(out, tag | (!cr ? 0 : size == 1 ? 0x80 : 0x8000), size);
}

void tlv_insert_length(struct buf *out, size_t start)
{
    size_t length = out->len - start;
    const size_t size = tlv_length_size(length);
    uint8_t coded[1 + TLV_LONGEST_LENGTH] = {(uint8_t)(size == 1 ? length : 0x80 + size - 1)};
    for (size_t i = size - 1; i > 0; i--, length >>= 8)
        coded[i] = (uint8_t)length;
    buf_insert(out, start, (struct bytes){coded, size});
}

void tlv_put(struct buf *out, uint32_t tag, struct bytes value)
{
    tlv_put_tag(out, tag, false);
    const size_t start = out->len;
    buf_add(out, value);
    tlv_insert_length(out, start);
}

struct bytes tlv_take_tag(struct bytes *tags)
{
    size_t size = 1;
    if ((tags->data[0] & 0x1F) == 0x1F)
        for (size++; size < tags->len && tags->data[size - 1] & 0x80;)
            size++;
    return bytes_take(tags, size);
}
