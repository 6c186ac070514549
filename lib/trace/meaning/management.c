/* Card management (GlobalPlatform Card Specification clause 11), and file administration (TS 102 222). */
#include "lib/coding/field.h"
#include "lib/coding/tlv.h"
#include "lib/ef/fcp.h"
#include "lib/trace/meaning/instruction.h"
#include "lib/trace/meaning/parts.h"

enum {
    TAG_AID = 0x4F,
    KEY_VERSION_AT = 10, /* In the response to INITIALIZE UPDATE; the protocol follows it. */
    DELETE_RELATED = 0x80,
};

/* GlobalPlatform clause 11.3, TS 102 226 clause 8.2.1.7 and SGP.02. */
static const struct name data_objects[] = {
    {0x0042, "issuer_identification_number"},
    {0x0045, "card_image_number"},
    {0x005A, "eid"},
    {0x0066, "card_data"},
    {0x0067, "card_capabilities"},
    {0x00C1, "sequence_counter"},
    {0x00C2, "confirmation_counter"},
    {0x00CF, "key_derivation_data"},
    {0x00E0, "key_information"},
    {0x2F00, "applications"},
    {0x9F7F, "production_life_cycle"},
    {0xFF1F, "menu_parameters"},
    {0xFF21, "extended_card_resources"},
    {0xFF40, "all_access_rules"},
    {0},
};

static const struct name security_levels[] = {
    {0x01, "c_mac"}, {0x02, "c_decryption"}, {0x10, "r_mac"}, {0x20, "r_encryption"}, {0}};

static struct value *describe_get_data(struct arena *arena, const struct apdu *command)
{
    struct value *map = new_meaning(arena, "get_data");
    const struct name *name = name_of_code(data_objects, (uint32_t)(command->p1 << 8 | command->p2));
    value_add_bytes(arena, map, "tag",
                    bytes_copy(arena, bytes_slice(BYTES(command->p1, command->p2), !command->p1, 2)));
    if (name)
        value_add_text(arena, map, "object", name->name);
    return map;
}

static struct value *describe_secure_channel(struct arena *arena, const struct apdu *command,
                                             struct bytes response)
{
    struct value *map = new_meaning(arena, "secure_channel");
    if (command->ins == INS_EXTERNAL_AUTHENTICATE) {
        struct value *list = value_add_list(arena, map, "security");
        for (const struct name *level = security_levels; level->name; level++)
            if (command->p1 & level->code)
                value_add_text(arena, list, NULL, level->name);
        return map;
    }
    const bool answered = response.len > KEY_VERSION_AT + 1;
    if (answered)
        value_add_text(arena, map, "protocol",
                       arena_printf(arena, "SCP%02X", response.data[KEY_VERSION_AT + 1]));
    value_add_int(arena, map, "key_version", answered ? response.data[KEY_VERSION_AT] : command->p1);
    return map;
}

static struct value *describe_target(struct arena *arena, const char *kind, const char *key,
                                     struct bytes target)
{
    struct value *map = target.len ? new_meaning(arena, kind) : NULL;
    if (map)
        value_add_bytes(arena, map, key, target);
    return map;
}

static struct value *describe_delete(struct arena *arena, const struct apdu *command)
{
    struct bytes aid;
    if (command->data.len == 2)
        return describe_target(arena, "file", "fid", command->data);
    struct value *map =
        tlv_find(command->data, TLV_BER, TAG_AID, &aid) ? describe_target(arena, "delete", "aid", aid) : NULL;
    if (map)
        value_add_bool(arena, map, "with_related", command->p2 & DELETE_RELATED);
    return map;
}

struct value *describe_management(struct arena *arena, const struct apdu *command, struct bytes response)
{
    struct bytes template, fid;
    switch (command->ins) {
    case INS_GET_DATA:
        return describe_get_data(arena, command);
    case INS_INITIALIZE_UPDATE:
    case INS_EXTERNAL_AUTHENTICATE:
        return command->cla & CLASS_UICC ? describe_secure_channel(arena, command, response) : NULL;
    case INS_DELETE:
        return describe_delete(arena, command);
    case INS_CREATE_FILE:
        return describe_file(arena, command->data);
    case INS_RESIZE_FILE:
        return tlv_find(command->data, TLV_BER, TAG_FCP, &template) &&
                       tlv_find(template, TLV_BER, TAG_FID, &fid)
                   ? describe_target(arena, "file", "fid", fid)
                   : NULL;
    default:
        return NULL;
    }
}
