/* RETRIEVE DATA and SET DATA (TS 102 221 clause 11.3). A file may grow as far as offsets reach. */
#include "lib/card/commands.h"
#include "lib/coding/tlv.h"

enum {
    LARGEST_OBJECTS = 0x8000,
    CLASS_BITS = 0xC0,
    CONTEXT_SPECIFIC = 0x80,
    SW_MORE_DATA_EXPECTED = 0x63F1,
    SW_NOT_ENOUGH_MEMORY = 0x6A84,
};

/* Empty if the file has no such object. Terminals read the objects in the order of the list of tags, so the
 * search begins at the one that was read last. */
static struct bytes find_object(struct bytes contents, struct retrieval *wanted)
{
    struct bytes rest = bytes_slice(contents, wanted->offset, SIZE_MAX);
    for (struct tlv object; tlv_next(&rest, TLV_BER, &object) == TLV_OK;) {
        if (object.tag == wanted->tag) {
            wanted->offset = (size_t)(object.whole.data - contents.data);
            return object.whole;
        }
    }
    if (!wanted->offset)
        return (struct bytes){0};
    wanted->offset = 0;
    return find_object(contents, wanted);
}

/* A long list goes in many blocks, and is made only once for them. */
static struct bytes list_tags(struct tag_list *list, struct bytes contents, const struct retrieval *wanted)
{
    if (list->ef == wanted->ef && list->revision == wanted->revision)
        return buf_bytes(&list->object);
    list->ef = wanted->ef;
    list->revision = wanted->revision;
    list->object.len = 0;
    buf_byte(&list->object, TAG_LIST_OF_TAGS);
    for (struct tlv object; tlv_next(&contents, TLV_BER, &object) == TLV_OK;)
        tlv_put_tag(&list->object, object.tag, false);
    tlv_insert_length(&list->object, 1);
    return buf_bytes(&list->object);
}

static uint16_t give_block(struct exchange *exchange, struct bytes object, struct retrieval wanted)
{
    const struct bytes block = bytes_slice(object, wanted.start, LONGEST_LE);
    if (!block.len)
        return object.len ? SW_INCORRECT_PARAMETERS : SW_DATA_NOT_FOUND;
    const uint16_t status = exchange->apdu.data.len ? SW_OK : exchange_give(exchange, block);
    if (status != SW_OK)
        return status;
    if (exchange->apdu.data.len)
        buf_add(&exchange->out, block);
    wanted.end = wanted.start + block.len;
    exchange->channel->retrieval = wanted;
    return wanted.end < object.len ? SW_MORE_BLOCKS : SW_OK;
}

static uint16_t open_objects(const struct exchange *exchange, enum operation operation,
                             struct card_file **file)
{
    const struct apdu *apdu = &exchange->apdu;
    const bool first = apdu->p2 & BLOCK_FIRST;
    if (apdu->p1 || (!first && apdu->p2 != BLOCK_NEXT && apdu->p2 != BLOCK_AGAIN))
        return SW_INCORRECT_PARAMETERS;
    return open_ef(exchange, first ? apdu->p2 ^ BLOCK_FIRST : 0, false, operation, file);
}

uint16_t command_retrieve_data(struct exchange *exchange)
{
    const struct apdu *apdu = &exchange->apdu;
    const bool first = apdu->p2 & BLOCK_FIRST;
    struct card_file *file;
    const uint16_t opened = open_objects(exchange, OPERATION_READ, &file);
    if (opened != SW_OK)
        return opened;
    struct retrieval wanted = exchange->channel->retrieval;
    if (first && apdu->data.len > TLV_LONGEST_TAG)
        return SW_WRONG_DATA;
    if (!first && wanted.ef != exchange->channel->ef)
        return SW_INCORRECT_PARAMETERS;
    if (wanted.ef != exchange->channel->ef || wanted.revision != exchange->store->revision)
        wanted.offset = 0;
    wanted.revision = exchange->store->revision;
    if (first) {
        wanted.ef = exchange->channel->ef;
        wanted.tag = (uint32_t)bytes_number(apdu->data);
        wanted.start = 0;
    } else if (apdu->p2 == BLOCK_NEXT) {
        wanted.start = wanted.end;
    }
    const struct bytes object = wanted.tag == TAG_LIST_OF_TAGS
                                    ? list_tags(&exchange->card->tag_list, file->contents, &wanted)
                                    : find_object(file->contents, &wanted);
    return give_block(exchange, object, wanted);
}

/* Where the file's objects end, and where the one with this tag lies; `size` is 0 if there is none. */
struct extent {
    size_t used, start, size;
};

static struct extent extent_of(const struct card_file *file, uint32_t tag)
{
    struct extent extent = {0};
    struct tlv object;
    for (struct bytes rest = file->contents;
         rest.len && rest.data[0] != 0xFF && tlv_next(&rest, TLV_BER, &object) == TLV_OK;) {
        if (object.tag == tag)
            extent = (struct extent){extent.used, extent.used, object.whole.len};
        extent.used += object.whole.len;
    }
    extent.start = extent.size ? extent.start : extent.used;
    return extent;
}

/* An empty `object` only removes the old one. */
static void replace_object(struct store *store, struct card_file *file, uint32_t tag, struct bytes object)
{
    const struct extent old = extent_of(file, tag);
    const size_t used = old.used - old.size + object.len, after = old.start + old.size;
    if (!old.size && !object.len)
        return;
    if (used > file->contents.len) {
        struct buf larger = {.arena = store->arena};
        buf_add(&larger, file->contents);
        buf_fill(&larger, 0xFF, used - larger.len);
        file->contents = buf_bytes(&larger);
        file->writable = larger.data;
    }
    uint8_t *contents = store_write(store, file);
    memmove(contents + old.start + object.len, contents + after, old.used - after);
    if (object.len)
        memcpy(contents + old.start, object.data, object.len);
    memset(contents + used, 0xFF, file->contents.len - used);
}

static uint16_t start_transfer(const struct exchange *exchange, const struct card_file *file,
                               struct transfer *transfer)
{
    struct bytes rest = exchange->apdu.data;
    const struct bytes tag = tlv_take_tag(&rest);
    size_t length = 0;
    const bool deletes = !rest.len;
    if ((tag.data[0] & CLASS_BITS) != CONTEXT_SPECIFIC || tag.len > TLV_LONGEST_TAG ||
        (!deletes && !tlv_take_length(&rest, &length)))
        return SW_WRONG_DATA;
    if (rest.len > length)
        return SW_WRONG_LENGTH;
    const struct extent old = extent_of(file, (uint32_t)bytes_number(tag));
    const size_t size = deletes ? 0 : exchange->apdu.data.len - rest.len + length;
    if (old.used - old.size + size > LARGEST_OBJECTS)
        return SW_NOT_ENOUGH_MEMORY;
    *transfer = (struct transfer){exchange->channel->ef, (uint32_t)bytes_number(tag), size};
    return SW_OK;
}

uint16_t command_set_data(struct exchange *exchange)
{
    struct card_file *file;
    const uint16_t opened = open_objects(exchange, OPERATION_UPDATE, &file);
    if (opened != SW_OK)
        return opened;
    const struct apdu *apdu = &exchange->apdu;
    struct transfer *transfer = &exchange->card->session.transfer;
    struct buf *object = &exchange->card->incoming_object;
    if (apdu->p2 & BLOCK_FIRST) {
        const uint16_t status = start_transfer(exchange, file, transfer);
        if (status != SW_OK)
            return status;
        object->len = 0;
    } else if (transfer->ef != exchange->channel->ef ||
               (apdu->p2 == BLOCK_NEXT && object->len == transfer->size)) {
        return SW_INCORRECT_PARAMETERS;
    } else if (apdu->p2 == BLOCK_AGAIN) {
        /* The first block holds the tag and the length, which must not change. */
        if (apdu->data.len != transfer->last_block || transfer->last_block >= object->len)
            return SW_CONDITIONS_OF_USE;
        object->len -= transfer->last_block;
    } else if (object->len + apdu->data.len > transfer->size) {
        return SW_WRONG_LENGTH;
    }
    transfer->last_block = apdu->data.len;
    buf_add(object, bytes_slice(apdu->data, 0, transfer->size));
    const bool complete = object->len == transfer->size;
    /* Until it is complete, the file has no object with this tag. */
    replace_object(exchange->store, file, transfer->tag, complete ? buf_bytes(object) : (struct bytes){0});
    return complete ? SW_OK : SW_MORE_DATA_EXPECTED;
}
