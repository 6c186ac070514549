/* Scripts and their answers as values. */
#include "lib/base/build.h"
#include "lib/cat/message.h"
#include "lib/cat/summary.h"
#include "lib/coding/field.h"
#include "lib/coding/tlv.h"
#include "lib/ef/selection.h"
#include "lib/ota/rfm.h"

/* TS 102 222 clause 6, and TS 102 226 table 8.1. */
static const struct name file_commands[] = {
    {0xE0, "CREATE FILE"}, {0xE4, "DELETE FILE"}, {0xD4, "RESIZE FILE"}, {0}};
static const struct name application_commands[] = {
    {0xE4, "DELETE"},   {0xF0, "SET STATUS"}, {0xE6, "INSTALL"},
    {0xE8, "LOAD"},     {0xD8, "PUT KEY"},    {0xF2, "GET STATUS"},
    {0xCA, "GET DATA"}, {0xE2, "STORE DATA"}, {0}};

/* The values of one byte, by the tag that they stand under. */
static const struct name command_codes[] = {
    {TAG_IMMEDIATE_ACTION << 8 | 0x81, "proactive session indication"},
    {TAG_IMMEDIATE_ACTION << 8 | 0x82, "early response"},
    {TAG_SCRIPT_CHAINING << 8 | 0x01, "first script"},
    {TAG_SCRIPT_CHAINING << 8 | 0x11, "first script, kept across a reset"},
    {TAG_SCRIPT_CHAINING << 8 | 0x02, "further script"},
    {TAG_SCRIPT_CHAINING << 8 | 0x03, "last script"},
    {0},
};
static const struct name response_codes[] = {
    {TAG_BAD_FORMAT << 8 | RFM_UNKNOWN_TAG, "unknown_tag"},
    {TAG_BAD_FORMAT << 8 | RFM_WRONG_LENGTH, "wrong_length"},
    {TAG_BAD_FORMAT << 8 | RFM_LENGTH_NOT_FOUND, "length_not_found"},
    {TAG_IMMEDIATE_ACTION << 8 | 0x01, "suspension_error"},
    {TAG_SCRIPT_CHAINING << 8 | 0x01, "no_previous_script"},
    {TAG_SCRIPT_CHAINING << 8 | 0x02, "chaining_not_supported"},
    {TAG_SCRIPT_CHAINING << 8 | 0x03, "cannot_chain"},
    {0},
};

static const char *code_name(const struct name *codes, const struct rfm_item *item)
{
    const struct name *name =
        item->value.len == 1 ? name_of_code(codes, (uint32_t)item->tag << 8 | item->value.data[0]) : NULL;
    return name ? name->name : NULL;
}

static bool manages_files(uint32_t tar)
{
    return tar >> 16 == TAR_SHARED_COMPACT >> 16;
}

/* Where a script begins, as far as the TAR says. The first TAR of each range for an ADF is taken for the
 * USIM's. */
static void start_selection(struct selection *selection, uint32_t tar)
{
    struct location unused;
    const bool usim = tar == TAR_ADF_COMPACT || tar == TAR_ADF_EXPANDED;
    if (usim || tar == TAR_SHARED_COMPACT || tar == TAR_SHARED_EXPANDED)
        selection_reset(selection);
    if (usim)
        selection_follow(
            selection,
            BYTES(0x00, INS_SELECT, SELECT_BY_AID, RETURN_NOTHING, 7, 0xA0, 0, 0, 0, 0x87, 0x10, 0x02),
            BYTES(0x90, 0x00), &unused);
}

static struct value *describe_apdu(struct arena *arena, uint32_t tar, struct selection *selection,
                                   struct bytes apdu)
{
    const uint8_t ins = apdu.data[1];
    const struct name *own = name_of_code(manages_files(tar) ? file_commands : application_commands, ins);
    struct location target;
    const bool has_file = !own && selection_follow(selection, apdu, BYTES(0x90, 0x00), &target);
    return MAP_OF(arena,
                  TEXT("name", own              ? own->name
                               : apdu_name(ins) ? apdu_name(ins)
                                                : "unknown"),
                  DATA("apdu", apdu), TEXT("file", has_file ? location_path(arena, &target) : NULL));
}

static struct value *describe_action(struct arena *arena, const struct rfm_item *item)
{
    static const struct name names[] = {{TAG_IMMEDIATE_ACTION, "immediate action"},
                                        {TAG_ERROR_ACTION, "error action"},
                                        {TAG_SCRIPT_CHAINING, "script chaining"},
                                        {0}};
    const struct name *name = name_of_code(names, item->tag);
    const char *meaning = code_name(command_codes, item);
    if (name && item->tag != TAG_SCRIPT_CHAINING && item->value.len > 1) {
        struct buf command = {.arena = arena};
        tlv_put(&command, PROACTIVE_TAG, item->value);
        meaning = cat_summary(arena, cat_decode(arena, buf_bytes(&command), CAT_COMMAND));
    }
    return MAP_OF(arena, TEXT("name", name ? name->name : arena_printf(arena, "unknown tag %02X", item->tag)),
                  DATA("hex", item->value), TEXT("meaning", meaning));
}

void rfm_describe_script(struct arena *arena, uint32_t tar, struct bytes data, struct value *map)
{
    struct selection *selection = ARENA_NEW(arena, struct selection);
    struct value *commands = value_add_list(arena, NULL, NULL);
    struct rfm_reader reader = rfm_read(data);
    start_selection(selection, tar);
    for (struct rfm_item item; rfm_next(&reader, &item);)
        value_append(commands, NULL,
                     item.tag == TAG_C_APDU ? describe_apdu(arena, tar, selection, item.value)
                                            : describe_action(arena, &item));
    /* An issuer may give remote management any TAR, so other data counts if all of it reads as known
     * commands. */
    bool known = !reader.fault && commands->first;
    VALUE_EACH (command, commands)
        known &= reader.format != RFM_COMPACT || apdu_name(value_get(command, "apdu")->bytes.data[1]);
    if (!known && !(rfm_tar_takes_scripts(tar) && data.len))
        return;
    value_add_text(arena, map, "format", rfm_format_names[reader.format]);
    value_append(map, "commands", commands);
    if (reader.fault)
        value_add_text(
            arena, map, "script_error",
            code_name(response_codes, &(struct rfm_item){TAG_BAD_FORMAT, BYTES((uint8_t)reader.fault)}));
}

static void add_reply(struct arena *arena, struct value *replies, struct bytes status, struct bytes data)
{
    value_append(replies, NULL,
                 MAP_OF(arena, DATA("status", status), TEXT("meaning", status_words(reply_status(status))),
                        DATA("data", data)));
}

void rfm_describe_response(struct arena *arena, struct bytes data, struct value *map)
{
    struct value *replies = value_add_list(arena, NULL, NULL);
    struct rfm_reader reader = rfm_read(data);
    const char *problem = NULL;
    int64_t executed = -1;
    for (struct rfm_item item; reader.format != RFM_COMPACT && rfm_next(&reader, &item);) {
        if (item.tag == TAG_EXECUTED && item.value.len <= sizeof(uint32_t))
            executed = (int64_t)bytes_number(item.value);
        else if (item.tag == TAG_R_APDU && item.value.len >= 2)
            add_reply(arena, replies, bytes_slice(item.value, item.value.len - 2, 2), reply_data(item.value));
        else
            problem = code_name(response_codes, &item) ? code_name(response_codes, &item) : "unknown";
    }
    /* A count of 171 or 175 in the compact format looks like a template's tag. */
    if (reader.format == RFM_COMPACT || reader.fault) {
        if (data.len < 3)
            return;
        executed = data.data[0];
        problem = NULL;
        replies = value_add_list(arena, NULL, NULL);
        add_reply(arena, replies, bytes_slice(data, 1, 2), bytes_slice(data, 3, SIZE_MAX));
    }
    if (executed >= 0)
        value_add_int(arena, map, "executed", executed);
    value_append(map, "replies", replies);
    value_set(arena, map, TEXT("script_error", problem));
}
