#include "lib/card/client/update.h"

#include "lib/card/client/objects.h"
#include "lib/coding/tlv.h"

void command_list_add(struct command_list *list, struct apdu apdu)
{
    struct listed_command *command = ARENA_NEW(list->arena, struct listed_command);
    command->apdu = apdu;
    *(list->last ? &list->last->next : &list->first) = command;
    list->last = command;
}

void select_by_path(struct command_list *list, const struct place *place)
{
    struct buf path = {.arena = list->arena};
    for (; place->parent; place = place->parent)
        buf_insert(&path, 0, BYTES((uint8_t)(place->fid >> 8), (uint8_t)place->fid));
    command_list_add(list,
                     (struct apdu){CLASS_ISO, INS_SELECT, SELECT_FROM_MF, RETURN_NOTHING, buf_bytes(&path)});
}

const struct place *application_of(const struct place *place)
{
    while (place && !place->aid.len)
        place = place->parent;
    return place;
}

static void update_body(struct command_list *list, struct bytes known, struct bytes contents, size_t part)
{
    size_t start = 0, end = contents.len;
    while (known.len && start < end && known.data[start] == contents.data[start])
        start++;
    while (known.len && start < end && known.data[end - 1] == contents.data[end - 1])
        end--;
    for (; start < end; start += part)
        command_list_add(list,
                         (struct apdu){CLASS_ISO, INS_UPDATE_BINARY, (uint8_t)(start >> 8), (uint8_t)start,
                                       bytes_slice(contents, start, smaller(part, end - start))});
}

/* Each update of a cyclic file becomes record 1, so all its records are written, the last one first. */
static void update_records(struct command_list *list, const struct fcp *fcp, struct bytes known,
                           struct bytes contents)
{
    const size_t size = fcp->record_size, count = contents.len / size;
    for (size_t i = 0; i < count; i++) {
        const struct bytes record = bytes_slice(contents, i * size, size);
        if (fcp->structure == EF_CYCLIC)
            command_list_add(list, (struct apdu){CLASS_ISO, INS_UPDATE_RECORD, 0, RECORD_PREVIOUS,
                                                 bytes_slice(contents, (count - 1 - i) * size, size)});
        else if (!bytes_equal(record, bytes_slice(known, i * size, size)))
            command_list_add(
                list, (struct apdu){CLASS_ISO, INS_UPDATE_RECORD, (uint8_t)(i + 1), RECORD_ABSOLUTE, record});
    }
}

/* A tag alone deletes its object. That comes first, to make room. */
static void update_objects(struct command_list *list, struct bytes old, struct bytes known,
                           struct bytes contents, size_t part)
{
    const struct lookup wanted = objects_by_tag(list->arena, contents),
                        held = objects_by_tag(list->arena, known);
    struct tlv object;
    while (tlv_next(&old, TLV_BER, &object) == TLV_OK) {
        struct buf tag = {.arena = list->arena};
        tlv_put_tag(&tag, object.tag, false);
        if (!objects_find(&wanted, object.tag).len)
            command_list_add(list, (struct apdu){CLASS_UICC, INS_SET_DATA, 0, BLOCK_FIRST, buf_bytes(&tag)});
    }
    while (tlv_next(&contents, TLV_BER, &object) == TLV_OK) {
        if (bytes_equal(object.whole, objects_find(&held, object.tag)))
            continue;
        for (uint8_t block = BLOCK_FIRST; object.whole.len; block = BLOCK_NEXT)
            command_list_add(
                list, (struct apdu){CLASS_UICC, INS_SET_DATA, 0, block, bytes_take(&object.whole, part)});
    }
}

/* `known` is what the file is sure to hold now, or nothing. */
static void update(struct command_list *list, const struct file_image *old, struct bytes known,
                   struct bytes contents, size_t part)
{
    if (old->fcp.structure == EF_BER_TLV)
        update_objects(list, old->contents, known, contents, part);
    else if (!ef_has_records(old->fcp.structure))
        update_body(list, known, contents, part);
    else if (old->fcp.record_size)
        update_records(list, &old->fcp, known, contents);
}

void update_differences(struct command_list *list, const struct file_image *old, struct bytes contents,
                        size_t part)
{
    update(list, old, old->contents, contents, part);
}

void update_everything(struct command_list *list, const struct file_image *old, struct bytes contents,
                       size_t part)
{
    update(list, old, (struct bytes){0}, contents, part);
}
