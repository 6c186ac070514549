/* File control parameters (TS 102 221 clauses 11.1.1.3 and 11.1.1.4). */
#include "lib/ef/fcp.h"
#include "lib/card/commands.h"
#include "lib/coding/tlv.h"

enum {
    DATA_CODING = 0x21,
    LIFE_DEACTIVATED = 0x04,
    LIFE_ACTIVATED = 0x05,
};

static size_t open_template(struct buf *out, uint8_t tag)
{
    buf_byte(out, tag);
    return out->len;
}

static void put_pair(struct buf *out, uint8_t tag, size_t number)
{
    tlv_put(out, tag, BYTES((uint8_t)(number >> 8), (uint8_t)number));
}

/* Every file is shareable. */
static void put_descriptor(struct buf *out, const struct card_file *file)
{
    static const uint8_t descriptors[] = {
        [EF_TRANSPARENT] = 0x41, [EF_LINEAR_FIXED] = 0x42, [EF_CYCLIC] = 0x46,
        [EF_BER_TLV] = 0x79,     [EF_DF] = 0x78,           [EF_ADF] = 0x78,
    };
    const size_t start = open_template(out, TAG_DESCRIPTOR);
    buf_add(out, BYTES(descriptors[file->structure], DATA_CODING));
    if (ef_has_records(file->structure)) {
        buf_number(out, file->record_size, 2);
        buf_number(out, file_record_count(file), 1);
    }
    tlv_insert_length(out, start);
}

static void put_pin_status(struct buf *out, const struct store *store)
{
    const size_t start = open_template(out, TAG_PIN_TEMPLATE);
    uint8_t enabled = 0;
    for (size_t id = 0; id < PIN_COUNT; id++)
        enabled |= store->pins[id].enabled ? (uint8_t)(0x80 >> id) : 0;
    tlv_put(out, TAG_PIN_STATUS, BYTES(enabled));
    for (size_t id = 0; id < PIN_COUNT; id++)
        tlv_put(out, TAG_KEY_REFERENCE, BYTES(pin_kinds[id].key_reference));
    tlv_insert_length(out, start);
}

void fcp_put(struct buf *out, struct store *store, file_index index)
{
    const struct card_file copy = store->files[index], *file = &copy; /* rules_put() may add a file. */
    const size_t start = open_template(out, TAG_FCP);
    put_descriptor(out, file);
    put_pair(out, TAG_FID, file->fid);
    if (file->structure == EF_ADF)
        tlv_put(out, TAG_DF_NAME, file->aid);
    if (file->parent == FILE_NONE) /* Clock stop and classes A to C; TERMINAL CAPABILITY is supported. */
        tlv_put(out, TAG_PROPRIETARY, BYTES(0x80, 1, 0x71, 0x87, 1, 0x01));
    tlv_put(out, TAG_LIFE_CYCLE, BYTES(file->deactivated ? LIFE_DEACTIVATED : LIFE_ACTIVATED));
    rules_put(out, store, file);
    if (ef_is_directory(file->structure)) {
        put_pin_status(out, store);
    } else {
        put_pair(out, TAG_FILE_SIZE, file->contents.len);
        tlv_put(out, TAG_SFI, bytes_slice(BYTES((uint8_t)(file->sfi << 3)), 0, file->sfi ? 1 : 0));
    }
    tlv_insert_length(out, start);
}
