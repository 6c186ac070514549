#include "lib/card/client/objects.h"

#include "lib/coding/tlv.h"

struct bytes objects_in(struct bytes contents)
{
    size_t size = 0;
    struct tlv object;
    for (struct bytes rest = contents;
         rest.len && rest.data[0] != 0xFF && tlv_next(&rest, TLV_BER, &object) == TLV_OK;)
        size += object.whole.len;
    return bytes_slice(contents, 0, size);
}

struct bytes objects_find(struct bytes objects, uint32_t tag)
{
    for (struct tlv object; tlv_next(&objects, TLV_BER, &object) == TLV_OK;)
        if (object.tag == tag)
            return object.whole;
    return (struct bytes){0};
}

bool objects_check(struct bytes contents, struct error *error)
{
    struct bytes rest = objects_in(contents);
    if (!bytes_all(bytes_slice(contents, rest.len, SIZE_MAX), 0xFF))
        return FAIL(error, "it takes BER-TLV objects, and none begins at byte %zu", rest.len + 1);
    for (struct tlv object; tlv_next(&rest, TLV_BER, &object) == TLV_OK;)
        if (objects_find(rest, object.tag).len)
            return FAIL(error, "tag %02X comes twice, and a card holds one object for each tag", object.tag);
    return true;
}

struct bytes objects_ordered_as(struct arena *arena, struct bytes objects, struct bytes model)
{
    struct buf ordered = {.arena = arena};
    struct tlv object;
    struct error ignored;
    if (!objects_check(objects, &ignored) || !objects_check(model, &ignored))
        return objects;
    for (struct bytes rest = model; tlv_next(&rest, TLV_BER, &object) == TLV_OK;)
        buf_add(&ordered, objects_find(objects, object.tag));
    for (struct bytes rest = objects; tlv_next(&rest, TLV_BER, &object) == TLV_OK;)
        if (!objects_find(model, object.tag).len)
            buf_add(&ordered, object.whole);
    return buf_bytes(&ordered);
}
