/* Access rules, which an FCP names by a record of EF.ARR (TS 102 221 clause 9.2.7, TS 31.101 clause 9.6). */
#include "lib/card/commands.h"
#include "lib/coding/tlv.h"
#include "lib/ef/fcp.h"

enum {
    TAG_ACCESS_MODE = 0x80,
    TAG_INSTRUCTION = 0x84,
    TAG_ALWAYS = 0x90,
    TAG_NEVER = 0x97,
    TAG_KEY_TEMPLATE = 0xA4,
    ALL_MODES = 0x7F,
    PADDING = 0xFF,

    FID_OWN_ARR = 0x6F1F, /* TS 31.102 clause 4.2 leaves 6F1X to the card's issuer. */
    OWN_ARR_RECORDS = 64,
    OWN_ARR_RECORD_SIZE = 55, /* Five operations, each with a key of its own. */
};

/* The bits of the access mode byte (ISO/IEC 7816-4). INCREASE has none, and goes by its instruction. */
static const uint8_t modes[OPERATION_COUNT] = {
    [OPERATION_READ] = 0x01,
    [OPERATION_UPDATE] = 0x02,
    [OPERATION_DEACTIVATE] = 0x08,
    [OPERATION_ACTIVATE] = 0x10,
};

static enum ef_condition condition_of(const struct card_file *file, enum operation operation)
{
    return operation == OPERATION_INCREASE && file->structure != EF_CYCLIC ? EF_NEVER
                                                                           : file->access[operation];
}

static void put_condition(struct buf *out, enum ef_condition condition)
{
    const uint8_t key = access_key_reference(condition);
    if (key)
        tlv_put(out, TAG_KEY_TEMPLATE,
                BYTES(TAG_KEY_REFERENCE, 1, key, TAG_USAGE_QUALIFIER, 1, USE_FOR_VERIFICATION));
    else
        buf_add(out, BYTES(condition == EF_ALWAYS ? TAG_ALWAYS : TAG_NEVER, 0));
}

/* In the expanded format (clause 9.2.6). Operations with one condition share a rule. */
static void put_rules(struct buf *out, const struct card_file *file)
{
    if (ef_is_directory(file->structure)) { /* No command creates or deletes files. */
        tlv_put(out, TAG_ACCESS_MODE, BYTES(ALL_MODES));
        put_condition(out, EF_NEVER);
        return;
    }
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
    if (condition_of(file, OPERATION_INCREASE) != EF_NEVER) {
        tlv_put(out, TAG_INSTRUCTION, BYTES(INS_INCREASE));
        put_condition(out, file->access[OPERATION_INCREASE]);
    }
}

/* False for a condition that this card cannot have, such as one key or another. */
static bool read_condition(const struct tlv *object, enum ef_condition *condition)
{
    *condition = object->tag == TAG_ALWAYS ? EF_ALWAYS : EF_NEVER;
    struct bytes key;
    if (object->tag != TAG_KEY_TEMPLATE || !tlv_find(object->value, TLV_BER, TAG_KEY_REFERENCE, &key))
        return object->tag == TAG_ALWAYS || object->tag == TAG_NEVER;
    for (*condition = EF_PIN; *condition <= EF_ADM; (*condition)++)
        if (bytes_equal(key, BYTES(access_key_reference(*condition))))
            return true;
    return false;
}

static bool mode_covers(const struct tlv *mode, enum operation operation)
{
    if (mode->tag == TAG_INSTRUCTION)
        return operation == OPERATION_INCREASE && bytes_equal(mode->value, BYTES(INS_INCREASE));
    return mode->tag == TAG_ACCESS_MODE && bytes_number(mode->value) & modes[operation];
}

/* Whether the record allows what the card allows. A directory's may leave its management to ADM. */
static bool record_suits(struct bytes record, const struct card_file *file)
{
    const bool directory = ef_is_directory(file->structure);
    enum ef_condition stated[OPERATION_COUNT] = {EF_NEVER};
    if (record.data[0] == PADDING)
        return false;
    while (record.len && record.data[0] != PADDING) {
        struct tlv mode, object;
        enum ef_condition condition;
        if (tlv_next(&record, TLV_BER, &mode) != TLV_OK || tlv_next(&record, TLV_BER, &object) != TLV_OK ||
            !read_condition(&object, &condition) ||
            (directory && condition != EF_ADM && condition != EF_NEVER))
            return false;
        for (enum operation operation = 0; operation < OPERATION_COUNT; operation++)
            if (mode_covers(&mode, operation))
                stated[operation] = condition;
    }
    for (enum operation operation = 0; operation < OPERATION_COUNT && !directory; operation++)
        if (stated[operation] != condition_of(file, operation))
            return false;
    return true;
}

static bool ends_search(const struct store *store, file_index directory)
{
    return directory == FILE_MF || store->files[directory].structure == EF_ADF;
}

/* Looks for EF.ARR as a terminal does: upwards, as far as an ADF or the MF. `*last` is where that ended. */
static file_index find_arr(const struct store *store, const struct card_file *file, uint16_t fid,
                           file_index *last)
{
    for (*last = file->parent ? file->parent : FILE_MF;; *last = store->files[*last].parent) {
        const file_index found = store_child(store, *last, fid);
        if (found || ends_search(store, *last))
            return found;
    }
}

/* The record's number, or 0. */
static size_t suitable_record(const struct card_file *arr, const struct card_file *file)
{
    const bool usable = arr->structure == EF_LINEAR_FIXED && !arr->deactivated;
    for (size_t number = 1; usable && number <= file_record_count(arr); number++)
        if (record_suits(file_record(arr, number), file))
            return number;
    return 0;
}

static file_index add_own_arr(struct store *store, file_index directory)
{
    struct buf contents = {.arena = store->arena};
    buf_fill(&contents, PADDING, (size_t)OWN_ARR_RECORDS * OWN_ARR_RECORD_SIZE);
    return store_add(
        store, &(struct card_file){
                   .path = arena_printf(store->arena, "%s/%04X", store->files[directory].path, FID_OWN_ARR),
                   .parent = directory,
                   .fid = FID_OWN_ARR,
                   .structure = EF_LINEAR_FIXED,
                   .access = {[OPERATION_READ] = EF_ALWAYS},
                   .contents = buf_bytes(&contents),
                   .writable = contents.data,
                   .record_size = OWN_ARR_RECORD_SIZE,
                   .generated = true,
               });
}

/* A profile's EF.ARR must stay as the profile has it, so a rule that it lacks goes into a second such file.
 */
static size_t add_own_record(struct store *store, const struct card_file *file)
{
    file_index directory;
    file_index index = find_arr(store, file, FID_OWN_ARR, &directory);
    index = index ? index : add_own_arr(store, directory);
    const struct card_file *arr = &store->files[index];
    for (size_t number = 1; arr->generated && number <= OWN_ARR_RECORDS; number++) {
        if (file_record(arr, number).data[0] != PADDING)
            continue;
        struct buf rules = {.arena = store->arena};
        put_rules(&rules, file);
        memcpy(arr->writable + (number - 1) * OWN_ARR_RECORD_SIZE, rules.data, rules.len);
        return number;
    }
    return 0;
}

void rules_put(struct buf *out, struct store *store, const struct card_file *file)
{
    static const uint16_t fids[] = {FID_ARR, FID_ARR_OF_MF, FID_OWN_ARR};
    uint16_t fid = 0;
    size_t record = 0;
    for (size_t i = 0; i < COUNT_OF(fids) && !record; i++) {
        file_index unused;
        fid = fids[i];
        record = suitable_record(&store->files[find_arr(store, file, fid, &unused)], file);
    }
    record = record ? record : add_own_record(store, file);
    if (record) {
        tlv_put(out, TAG_ARR_REFERENCE, BYTES((uint8_t)(fid >> 8), (uint8_t)fid, (uint8_t)record));
        return;
    }
    buf_byte(out, TAG_EXPANDED_RULES);
    const size_t start = out->len;
    put_rules(out, file);
    tlv_insert_length(out, start);
}
