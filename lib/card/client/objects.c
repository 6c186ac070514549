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

static struct bytes key_of(const uint32_t *tag)
{
    return (struct bytes){(const uint8_t *)tag, sizeof *tag};
}

struct lookup objects_by_tag(struct arena *arena, struct bytes objects)
{
    struct lookup by_tag = {.arena = arena};
    for (struct tlv object; tlv_next(&objects, TLV_BER, &object) == TLV_OK;) {
        const struct tlv *kept = arena_copy(arena, &object, sizeof object);
        lookup_add(&by_tag, key_of(&kept->tag), kept);
    }
    return by_tag;
}

struct bytes objects_find(const struct lookup *by_tag, uint32_t tag)
{
    const struct tlv *object = lookup_find(by_tag, key_of(&tag));
    return object ? object->whole : (struct bytes){0};
}

bool objects_check(struct arena *arena, struct bytes contents, struct error *error)
{
    struct bytes rest = objects_in(contents);
    if (!bytes_all(bytes_slice(contents, rest.len, SIZE_MAX), 0xFF))
        return FAIL(error, "it takes BER-TLV objects, and none begins at byte %zu", rest.len + 1);
    const struct lookup by_tag = objects_by_tag(arena, rest);
    for (struct tlv object; tlv_next(&rest, TLV_BER, &object) == TLV_OK;)
        if (objects_find(&by_tag, object.tag).data != object.whole.data)
            return FAIL(error, "tag %02X comes twice, and a card holds one object for each tag", object.tag);
    return true;
}

struct bytes objects_ordered_as(struct arena *arena, struct bytes objects, struct bytes model)
{
    struct buf ordered = {.arena = arena};
    struct tlv object;
    struct error ignored;
    if (!objects_check(arena, objects, &ignored) || !objects_check(arena, model, &ignored))
        return objects;
    const struct lookup in_objects = objects_by_tag(arena, objects), in_model = objects_by_tag(arena, model);
    while (tlv_next(&model, TLV_BER, &object) == TLV_OK)
        buf_add(&ordered, objects_find(&in_objects, object.tag));
    while (tlv_next(&objects, TLV_BER, &object) == TLV_OK)
        if (!objects_find(&in_model, object.tag).len)
            buf_add(&ordered, object.whole);
    return buf_bytes(&ordered);
}
