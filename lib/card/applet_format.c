/* The codings that the test applet and the tester share. */
#include "lib/base/hex.h"
#include "lib/card/applet.h"
#include "lib/cat/object.h"
#include "lib/coding/tlv.h"

#define CONTROL_MARK BYTES('s', 't', 'k', 1)

bool applet_item_next(struct bytes *rest, struct applet_item *item)
{
    if (rest->len < ITEM_HEADER_SIZE || rest->data[0] == APPLET_UNUSED ||
        rest->data[1] > rest->len - ITEM_HEADER_SIZE)
        return false;
    const struct bytes header = bytes_take(rest, ITEM_HEADER_SIZE);
    *item = (struct applet_item){header.data[0], bytes_take(rest, header.data[1])};
    return true;
}

void applet_item_put(struct buf *out, enum applet_tag tag, struct bytes value)
{
    buf_add(out, BYTES((uint8_t)tag, (uint8_t)value.len));
    buf_add(out, value);
}

uint8_t applet_envelope_event(struct bytes envelope)
{
    struct bytes objects, events;
    return tlv_find(envelope, TLV_BER, ENVELOPE_EVENT_DOWNLOAD, &objects) &&
                   tlv_find(objects, TLV_COMPREHENSION, TAG_event_list, &events) && events.len
               ? events.data[0]
               : ANY_EVENT;
}

void applet_put_event_list(struct buf *out, struct bytes events)
{
    buf_byte(out, PROACTIVE_TAG);
    const size_t start = out->len;
    /* Command 1, SET UP EVENT LIST, from the UICC to the terminal (TS 102 223 clause 6.6.16). */
    buf_add(out, BYTES(0x81, 0x03, 0x01, 0x05, 0x00, 0x82, 0x02, 0x81, 0x82));
    tlv_put(out, 0x80 | TAG_event_list, events);
    tlv_insert_length(out, start);
}

bool patches_are_ours(struct bytes contents)
{
    return bytes_equal(bytes_slice(contents, 1, CONTROL_MARK.len), CONTROL_MARK);
}

void patches_put_control(struct buf *out)
{
    buf_byte(out, 0);
    buf_add(out, CONTROL_MARK);
}

static const struct ef_file *file_at(struct bytes identifiers)
{
    struct arena scratch = {0};
    struct buf name = {.arena = &scratch};
    buf_puts(&name, "3F00");
    while (identifiers.len)
        buf_printf(&name, "/%s", hex_text(&scratch, bytes_take(&identifiers, FID_SIZE)));
    const struct ef_file *file = ef_by_name(buf_text(&name));
    arena_free(&scratch);
    return file;
}

bool patch_read(struct bytes record, struct patch *patch)
{
    const size_t depth = bytes_number(bytes_take(&record, 1));
    const struct bytes identifiers = bytes_take(&record, depth * FID_SIZE);
    if (record.len <= OFFSET_SIZE + 1)
        return false;
    patch->offset = bytes_number(bytes_take(&record, OFFSET_SIZE));
    const size_t length = bytes_number(bytes_take(&record, 1));
    patch->data = bytes_take(&record, length);
    patch->file = file_at(identifiers);
    return patch->file && patch->data.len == length;
}

bool patch_put(struct buf *out, struct patch *patch, size_t record_size)
{
    struct buf identifiers = {.arena = out->arena};
    for (const struct ef_file *file = patch->file; file && file->fid != FID_MF; file = ef_parent(file))
        buf_insert(&identifiers, 0, BYTES((uint8_t)(file->fid >> 8), (uint8_t)file->fid));
    const size_t overhead = 1 + identifiers.len + OFFSET_SIZE + 1;
    if (overhead >= record_size || file_at(buf_bytes(&identifiers)) != patch->file)
        return false;
    patch->data = bytes_slice(patch->data, 0, record_size - overhead);
    buf_byte(out, (uint8_t)(identifiers.len / FID_SIZE));
    buf_add(out, buf_bytes(&identifiers));
    buf_number(out, patch->offset, OFFSET_SIZE);
    buf_byte(out, (uint8_t)patch->data.len);
    buf_add(out, patch->data);
    buf_fill(out, APPLET_UNUSED, record_size - overhead - patch->data.len);
    return true;
}
