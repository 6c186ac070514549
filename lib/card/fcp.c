/* File control parameters (TS 102 221 clauses 11.1.1.3 and 11.1.1.4). */
#include "lib/ef/fcp.h"
#include "lib/card/commands.h"
#include "lib/coding/tlv.h"

enum {
    TAG_ACCESS_MODE = 0x80,
    TAG_INSTRUCTION = 0x84,
    TAG_ALWAYS = 0x90,
    TAG_USAGE = 0x95,
    TAG_NEVER = 0x97,
    TAG_KEY_TEMPLATE = 0xA4,

    DATA_CODING = 0x21,
    LIFE_DEACTIVATED = 0x04,
    LIFE_ACTIVATED = 0x05,
    USAGE_VERIFY = 0x08,
    ALL_MODES = 0x7F,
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

static void put_condition(struct buf *out, enum ef_condition condition)
{
    const uint8_t key = access_key_reference(condition);
    if (key)
        tlv_put(out, TAG_KEY_TEMPLATE, BYTES(TAG_KEY_REFERENCE, 1, key, TAG_USAGE, 1, USAGE_VERIFY));
    else
        buf_add(out, BYTES(condition == EF_ALWAYS ? TAG_ALWAYS : TAG_NEVER, 0));
}

/* In the expanded format (clause 9.2.6), so that they hold whatever a profile puts in EF.ARR. Operations
 * with one condition share a rule. */
static void put_ef_rules(struct buf *out, const struct card_file *file)
{
    static const uint8_t modes[OPERATION_COUNT] = {
        [OPERATION_READ] = 0x01,
        [OPERATION_UPDATE] = 0x02,
        [OPERATION_DEACTIVATE] = 0x08,
        [OPERATION_ACTIVATE] = 0x10,
    };
    uint8_t done = 0;
    for (size_t first = 0; first < OPERATION_COUNT; first++) {
        if (!(modes[first] & ~done))
            continue;
        uint8_t mode = 0;
        for (size_t other = first; other < OPERATION_COUNT; other++)
            if (file->access[other] == file->access[first])
                mode |= modes[other];
        tlv_put(out, TAG_ACCESS_MODE, BYTES(mode));
        put_condition(out, file->access[first]);
        done |= mode;
    }
    if (file->structure == EF_CYCLIC && file->access[OPERATION_INCREASE] != EF_NEVER) {
        tlv_put(out, TAG_INSTRUCTION, BYTES(INS_INCREASE));
        put_condition(out, file->access[OPERATION_INCREASE]);
    }
}

static void put_rules(struct buf *out, const struct card_file *file)
{
    const size_t start = open_template(out, TAG_EXPANDED_RULES);
    if (ef_is_directory(file->structure)) { /* No command creates or deletes files. */
        tlv_put(out, TAG_ACCESS_MODE, BYTES(ALL_MODES));
        put_condition(out, EF_NEVER);
    } else {
        put_ef_rules(out, file);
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

void fcp_put(struct buf *out, const struct store *store, const struct card_file *file)
{
    const size_t start = open_template(out, TAG_FCP);
    put_descriptor(out, file);
    put_pair(out, TAG_FID, file->fid);
    if (file->structure == EF_ADF)
        tlv_put(out, TAG_DF_NAME, file->aid);
    if (file->parent == FILE_NONE) /* Clock stop and classes A to C; TERMINAL CAPABILITY is supported. */
        tlv_put(out, TAG_PROPRIETARY, BYTES(0x80, 1, 0x71, 0x87, 1, 0x01));
    tlv_put(out, TAG_LIFE_CYCLE, BYTES(file->deactivated ? LIFE_DEACTIVATED : LIFE_ACTIVATED));
    put_rules(out, file);
    if (ef_is_directory(file->structure)) {
        put_pin_status(out, store);
    } else {
        put_pair(out, TAG_FILE_SIZE, file->contents.len);
        tlv_put(out, TAG_SFI, bytes_slice(BYTES((uint8_t)(file->sfi << 3)), 0, file->sfi ? 1 : 0));
    }
    tlv_insert_length(out, start);
}
