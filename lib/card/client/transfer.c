/* Reading and updating whole files (TS 102 221 clauses 11.1.3 to 11.1.6, 11.3.1). */
#include "lib/card/client/objects.h"
#include "lib/card/client/update.h"
#include "lib/coding/tlv.h"

enum {
    LARGEST_FILE = 0x8000, /* An offset has 15 bits. */
};

static size_t part_size(const struct client *client, size_t left)
{
    return smaller(left, client->port.shared ? LONGEST_MODEM_PART : LONGEST_LC);
}

static bool can_transfer(const struct fcp *fcp, struct error *error)
{
    if (ef_has_records(fcp->structure) ? fcp->record_size > LONGEST_LC || fcp->records > EF_MOST_RECORDS
                                       : fcp->size > LARGEST_FILE)
        return FAIL(error, "it is too large for the commands of TS 102 221");
    return true;
}

static struct apdu next_read(const struct client *client, const struct fcp *fcp, size_t offset)
{
    if (ef_has_records(fcp->structure))
        return (struct apdu){.ins = INS_READ_RECORD,
                             .p1 = (uint8_t)(offset / fcp->record_size + 1),
                             .p2 = RECORD_ABSOLUTE,
                             .le = fcp->record_size};
    return (struct apdu){.ins = INS_READ_BINARY,
                         .p1 = (uint8_t)(offset >> 8),
                         .p2 = (uint8_t)offset,
                         .le = part_size(client, fcp->size - offset)};
}

static enum client_outcome read_contents(struct client *client, struct file_image *image, struct error *error)
{
    const struct fcp *fcp = &image->fcp;
    const bool records = ef_has_records(fcp->structure);
    const size_t size = records ? fcp->records * fcp->record_size : fcp->size;
    struct buf contents = {.arena = client->arena};
    while (contents.len < size) {
        const struct apdu command = next_read(client, fcp, contents.len);
        struct bytes reply;
        const enum client_outcome outcome = client_send(client, command, &reply, error);
        if (outcome != CLIENT_DONE)
            return outcome;
        /* A card may give less of a transparent file than was asked for. */
        const struct bytes data = reply_data(reply);
        if (records ? data.len != command.le : !data.len || data.len > size - contents.len) {
            error_set(error, "the card gave %zu bytes instead of %zu", data.len, command.le);
            return CLIENT_REFUSED;
        }
        buf_add(&contents, data);
    }
    image->contents = buf_bytes(&contents);
    return CLIENT_DONE;
}

static enum client_outcome retrieve(struct client *client, struct bytes tag, struct buf *out,
                                    struct error *error)
{
    struct apdu command = {
        .cla = CLASS_UICC, .ins = INS_RETRIEVE_DATA, .p2 = BLOCK_FIRST, .data = tag, .le = LONGEST_LE};
    for (; out->len <= LARGEST_FILE; command.p2 = BLOCK_NEXT, command.data.len = 0) {
        struct bytes reply;
        const enum client_outcome outcome = client_send(client, command, &reply, error);
        if (outcome != CLIENT_DONE)
            return outcome;
        buf_add(out, reply_data(reply));
        if (!status_has_more_blocks(reply_status(reply)))
            return CLIENT_DONE;
    }
    error_set(error, "its objects have more than %d bytes", LARGEST_FILE);
    return CLIENT_REFUSED;
}

/* The objects end to end, in the order of the card's list of tags. */
static enum client_outcome read_objects(struct client *client, struct file_image *image, struct error *error)
{
    struct buf list = {.arena = client->arena}, contents = {.arena = client->arena};
    struct bytes tags = {0};
    enum client_outcome outcome = retrieve(client, BYTES(TAG_LIST_OF_TAGS), &list, error);
    if (outcome == CLIENT_DONE && !tlv_find(buf_bytes(&list), TLV_BER, TAG_LIST_OF_TAGS, &tags)) {
        error_set(error, "the card gave no list of its tags");
        return CLIENT_REFUSED;
    }
    while (outcome == CLIENT_DONE && tags.len)
        outcome = retrieve(client, tlv_take_tag(&tags), &contents, error);
    image->contents = buf_bytes(&contents);
    return outcome;
}

enum client_outcome client_inspect(struct client *client, const struct place *place, struct file_image *image,
                                   struct error *error)
{
    *image = (struct file_image){.place = place,
                                 .fcp.structure = place->entry ? place->entry->structure : EF_TRANSPARENT};
    struct bytes response;
    const enum client_outcome outcome = client_select(client, place, &response, error);
    if (outcome != CLIENT_DONE)
        return outcome;
    if (!fcp_parse(response, &image->fcp, error))
        return CLIENT_REFUSED;
    if (!ef_is_directory(image->fcp.structure))
        return CLIENT_DONE;
    error_set(error, "it is a directory");
    return CLIENT_REFUSED;
}

enum client_outcome client_read(struct client *client, const struct place *place, struct file_image *image,
                                struct error *error)
{
    enum client_outcome outcome = client_inspect(client, place, image, error);
    if (outcome != CLIENT_DONE)
        return outcome;
    if (!can_transfer(&image->fcp, error))
        return CLIENT_REFUSED;
    outcome = (image->fcp.structure == EF_BER_TLV ? read_objects : read_contents)(client, image, error);
    if (outcome == CLIENT_REFUSED && image->fcp.deactivated)
        error_prefix(error, "the file is deactivated");
    return outcome;
}

static enum client_outcome send_all(struct client *client, const struct command_list *commands,
                                    struct error *error)
{
    enum client_outcome outcome = CLIENT_DONE;
    struct bytes reply;
    for (const struct listed_command *command = commands->first; command && outcome == CLIENT_DONE;
         command = command->next)
        outcome = client_send(client, command->apdu, &reply, error);
    return outcome;
}

/* Some cards refuse a part of a transparent file, but take all of it in one command. */
static enum client_outcome update(struct client *client, const struct file_image *old, struct bytes contents,
                                  struct error *error)
{
    struct command_list commands = {.arena = client->arena};
    update_differences(&commands, old, contents, part_size(client, LONGEST_LC));
    const enum client_outcome outcome = send_all(client, &commands, error);
    if (outcome != CLIENT_REFUSED || client->denied || old->fcp.structure != EF_TRANSPARENT ||
        commands.first->apdu.data.len == contents.len)
        return outcome;
    /* Of a longer file, what one command reaches. More commands would need offsets, and fail half way. */
    const struct apdu whole = {.ins = INS_UPDATE_BINARY, .data = bytes_slice(contents, 0, LONGEST_LC)};
    struct bytes reply;
    return bytes_equal(bytes_slice(contents, LONGEST_LC, SIZE_MAX),
                       bytes_slice(old->contents, LONGEST_LC, SIZE_MAX))
               ? client_send(client, whole, &reply, error)
               : outcome;
}

static enum client_outcome read_back(struct client *client, const struct place *place, struct bytes contents,
                                     struct error *error)
{
    struct file_image check;
    const enum client_outcome outcome = client_read(client, place, &check, error);
    if (outcome != CLIENT_DONE) {
        error_prefix(error, "it was written, but cannot be read back");
        return outcome;
    }
    if (check.fcp.structure == EF_BER_TLV)
        contents = objects_ordered_as(client->arena, contents, check.contents);
    if (bytes_equal(check.contents, contents))
        return CLIENT_DONE;
    error_set(error, "the card accepted the update, but reads back something else");
    return CLIENT_REFUSED;
}

enum client_outcome client_write(struct client *client, const struct file_image *old, struct bytes contents,
                                 struct error *error)
{
    if (contents.len != old->contents.len && old->fcp.structure != EF_BER_TLV) {
        error_set(error, "the file has %zu bytes, not %zu", old->contents.len, contents.len);
        return CLIENT_REFUSED;
    }
    if (bytes_equal(contents, old->contents))
        return CLIENT_DONE;
    struct bytes response;
    enum client_outcome outcome = client_select(client, old->place, &response, error);
    const bool was_finishing = client->finishing;
    client->finishing = true;
    if (outcome == CLIENT_DONE)
        outcome = update(client, old, contents, error);
    if (outcome == CLIENT_DONE)
        outcome = read_back(client, old->place, contents, error);
    client->finishing = was_finishing;
    return outcome;
}
