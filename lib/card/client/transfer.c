/* Reading and updating whole files (TS 102 221 clauses 11.1.3 to 11.1.6, 11.3.1). */
#include "lib/card/client/client.h"
#include "lib/coding/tlv.h"

enum {
    LARGEST_FILE = 0x8000, /* An offset has 15 bits. */
};

static size_t part_size(const struct client *client, size_t left)
{
    const size_t longest = client->port.shared ? LONGEST_MODEM_PART : LONGEST_LC;
    return left < longest ? left : longest;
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

static struct bytes take_tag(struct bytes *tags)
{
    size_t size = 1;
    if ((tags->data[0] & 0x1F) == 0x1F)
        for (size++; size < tags->len && tags->data[size - 1] & 0x80;)
            size++;
    return bytes_take(tags, size);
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
        outcome = retrieve(client, take_tag(&tags), &contents, error);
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

static enum client_outcome update_binary(struct client *client, struct bytes old, struct bytes contents,
                                         struct error *error)
{
    size_t start = 0, end = contents.len;
    while (start < end && old.data[start] == contents.data[start])
        start++;
    while (start < end && old.data[end - 1] == contents.data[end - 1])
        end--;
    enum client_outcome outcome = CLIENT_DONE;
    while (start < end && outcome == CLIENT_DONE) {
        const struct apdu command = {.ins = INS_UPDATE_BINARY,
                                     .p1 = (uint8_t)(start >> 8),
                                     .p2 = (uint8_t)start,
                                     .data = bytes_slice(contents, start, part_size(client, end - start))};
        struct bytes reply;
        outcome = client_send(client, command, &reply, error);
        start += command.data.len;
    }
    return outcome;
}

/* Each update of a cyclic file becomes record 1, so all its records are written, the last one first. */
static enum client_outcome update_records(struct client *client, const struct file_image *old,
                                          struct bytes contents, struct error *error)
{
    const size_t size = old->fcp.record_size;
    const bool cyclic = old->fcp.structure == EF_CYCLIC;
    enum client_outcome outcome = CLIENT_DONE;
    for (size_t number = old->fcp.records; number > 0 && outcome == CLIENT_DONE; number--) {
        const struct apdu command = {.ins = INS_UPDATE_RECORD,
                                     .p1 = cyclic ? 0 : (uint8_t)number,
                                     .p2 = cyclic ? RECORD_PREVIOUS : RECORD_ABSOLUTE,
                                     .data = bytes_slice(contents, (number - 1) * size, size)};
        struct bytes reply;
        if (cyclic || !bytes_equal(command.data, bytes_slice(old->contents, (number - 1) * size, size)))
            outcome = client_send(client, command, &reply, error);
    }
    return outcome;
}

enum client_outcome client_write(struct client *client, const struct file_image *old, struct bytes contents,
                                 struct error *error)
{
    if (contents.len != old->contents.len) {
        error_set(error, "the file has %zu bytes, not %zu", old->contents.len, contents.len);
        return CLIENT_REFUSED;
    }
    if (bytes_equal(contents, old->contents))
        return CLIENT_DONE;
    struct bytes response;
    enum client_outcome outcome = client_select(client, old->place, &response, error);
    if (outcome == CLIENT_DONE)
        outcome = ef_has_records(old->fcp.structure) ? update_records(client, old, contents, error)
                                                     : update_binary(client, old->contents, contents, error);
    if (outcome != CLIENT_DONE)
        return outcome;
    struct file_image check;
    outcome = client_read(client, old->place, &check, error);
    if (outcome != CLIENT_DONE) {
        error_prefix(error, "it was written, but cannot be read back");
    } else if (!bytes_equal(check.contents, contents)) {
        error_set(error, "the card accepted the update, but reads back something else");
        outcome = CLIENT_REFUSED;
    }
    return outcome;
}
