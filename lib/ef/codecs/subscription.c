/* Who the subscriber is, what calls cost, and the switches that an operator sets. */
#include "lib/coding/hook.h"
#include "lib/ef/codecs/parts.h"

const struct field ef_imsi_fields[] = {{"imsi", FIELD_HOOK, .prefix = PREFIX_BYTE, .codec = &imsi_codec},
                                       {0}};
const struct field ef_gid_fields[] = {{"gid", FIELD_BYTES, .padded = true}, {0}};

const struct field ef_phase_fields[] = {
    {"phase", FIELD_INT, .names = NAMES({0, "phase_1"}, {2, "phase_2"}, {3, "phase_2_profile_download"})},
    {0},
};

static const struct field mode_fields[] = {
    {"mode", FIELD_INT, .defaulted = true,
     .names = NAMES({0x00, "normal"}, {0x80, "type_approval"}, {0x01, "normal_specific"},
                    {0x81, "type_approval_specific"}, {0x02, "maintenance"}, {0x04, "cell_test"})},
    {0},
};

const struct field ef_ad_fields[] = {
    {.kind = FIELD_GROUP, .fields = mode_fields},
    {.kind = FIELD_BITS,
     .size = 2,
     .open = true,
     .fields = FIELDS(FLAG("ciphering_indicator", 0x01), FLAG("csg_display_control", 0x02),
                      FLAG("prose", 0x04), FLAG("extended_drx", 0x08), FLAG("prose_5g", 0x10))},
    {"mnc_length", FIELD_INT, .max = 3},
    FILLER(0, 0xFF),
    {0},
};

const struct field ef_gsm_ad_fields[] = {
    {.kind = FIELD_GROUP, .fields = mode_fields},
    {.kind = FIELD_BITS, .size = 2, .open = true, .fields = FIELDS(FLAG("ciphering_indicator", 0x01))},
    {"mnc_length", FIELD_INT, .optional = true},
    FILLER(0, 0xFF),
    {0},
};

const struct field ef_isim_ad_fields[] = {
    {.kind = FIELD_GROUP, .fields = mode_fields},
    {"information", FIELD_INT, .size = 2, .defaulted = true},
    FILLER(0, 0xFF),
    {0},
};

static bool decode_classes(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    const uint64_t bits = bytes_number(bytes_take(in, in->len));
    struct value *list = value_add_list(decoder->arena, map, field->key);
    for (int number = 0; bits >> number; number++)
        if (bits >> number & 1)
            value_add_int(decoder->arena, list, NULL, number);
    return true;
}

static bool encode_classes(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const size_t start = encoder->out.len;
    if (!part_encode(encoder,
                     (struct field){field->key, FIELD_LIST, .plain = true,
                                    .fields = FIELDS({"class", FIELD_INT, .max = 15})},
                     map))
        return false;
    const struct bytes classes = part_take_back(encoder, start);
    uint32_t bits = 0;
    for (size_t i = 0; i < classes.len; i++)
        bits |= 1U << classes.data[i];
    buf_number(&encoder->out, bits, field->size);
    return true;
}

static const struct field_codec classes_codec = {decode_classes, encode_classes, "a list of numbers, 0 to 15",
                                                 true, .list = true};
const struct field ef_acc_fields[] = {{"classes", FIELD_HOOK, .size = 2, .codec = &classes_codec}, {0}};

/* ---- Charging ---- */

const struct field ef_units_fields[] = {{"units", FIELD_INT, .size = 3}, {0}};

/* The price's twelve bits are together once the halves of the last byte change places. */
static const struct field price_field = {
    .kind = FIELD_BITS,
    .size = 2,
    .fields = FIELDS({"price", FIELD_INT, .mask = 0xFFF0},
                     {"exponent", FIELD_INT, .mask = 0x000E, .defaulted = true},
                     FLAG("negative_exponent", 0x0001))};

static bool decode_price(struct decoder *decoder, const struct field *field, struct bytes *in,
                         struct value *map)
{
    struct bytes coded;
    if (!hook_take(decoder, field, in, price_field.size, &coded))
        return false;
    struct bytes swapped = bytes_copy(decoder->arena, BYTES(coded.data[0], swap_nibbles(coded.data[1])));
    return part_decode(decoder, price_field, &swapped, map);
}

static bool encode_price(struct encoder *encoder, const struct field *field, const struct value *map)
{
    (void)field;
    if (!part_encode(encoder, price_field, map))
        return false;
    uint8_t *last = &encoder->out.data[encoder->out.len - 1];
    *last = swap_nibbles(*last);
    return true;
}

static const struct field_codec price_codec = {decode_price, encode_price,
                                               "0 to 4095, with exponent and negative_exponent", true};

const struct field ef_puct_fields[] = {
    {"currency", FIELD_HOOK, .size = 3, .padded = true, .defaulted = true, .codec = &gsm_codec},
    {"price", FIELD_HOOK, .codec = &price_codec},
    {0},
};

/* ---- Priorities and group calls ---- */

static const struct name level_names[] = {{1, "level_a"}, {2, "level_b"}, {3, "level_0"}, {4, "level_1"},
                                          {5, "level_2"}, {6, "level_3"}, {7, "level_4"}, {0}};

const struct field ef_emlpp_fields[] = {
    {"levels", FIELD_BIT_LIST, .size = 1, .names = level_names},
    {"fast_set_up", FIELD_BIT_LIST, .size = 1, .defaulted = true, .names = level_names},
    {0},
};

const struct field ef_aaem_fields[] = {{"levels", FIELD_BIT_LIST, .size = 1, .names = level_names}, {0}};

const struct field ef_groups_fields[] = {
    {"groups", FIELD_LIST, .plain = true, .padded = true, .fields = FIELDS(DIGITS("group", 4))},
    {0},
};

enum {
    GROUP_STATUS_SIZE = 7,
    GROUP_STATUS_UNUSED = 0xFC,
};

static const struct field active_field = {"active", FIELD_BIT_LIST, .size = GROUP_STATUS_SIZE};

static bool decode_active(struct decoder *decoder, const struct field *field, struct bytes *in,
                          struct value *map)
{
    struct bytes coded;
    if (!hook_take(decoder, field, in, GROUP_STATUS_SIZE, &coded))
        return false;
    uint8_t *bits = arena_copy(decoder->arena, coded.data, coded.len);
    bits[GROUP_STATUS_SIZE - 1] &= (uint8_t)~GROUP_STATUS_UNUSED;
    return part_decode(decoder, active_field, &(struct bytes){bits, coded.len}, map);
}

static bool encode_active(struct encoder *encoder, const struct field *field, const struct value *map)
{
    if (!part_encode(encoder, active_field, map))
        return false;
    uint8_t *last = &encoder->out.data[encoder->out.len - 1];
    if (*last & GROUP_STATUS_UNUSED)
        return FAIL(encoder->error, "%s: the groups are 1 to 50", field->key);
    *last |= GROUP_STATUS_UNUSED;
    return true;
}

static const struct field_codec active_codec = {decode_active, encode_active, "a list of groups", false,
                                                .list = true};

const struct field ef_group_status_fields[] = {
    {"active", FIELD_HOOK, .codec = &active_codec},
    {0},
};

static const struct name cipher_names[] = {{0, "none"}, {1, "a5_1"}, {2, "a5_2"}, {3, "a5_3"}, {4, "a5_4"},
                                           {5, "a5_5"}, {6, "a5_6"}, {7, "a5_7"}, {0}};

const struct field ef_group_ciphers_fields[] = {
    {"groups", FIELD_LIST, .padded = true,
     .fields = FIELDS({"first_key", FIELD_INT, .names = cipher_names},
                      {"second_key", FIELD_INT, .names = cipher_names})},
    {0},
};

/* ---- Switches ---- */

const struct field ef_enabled_fields[] = {
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("enabled", 0x01))},
    FILLER(0, 0x00),
    {0},
};

const struct field ef_pws_fields[] = {
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("ignore_at_home", 0x01), FLAG("ignore_when_roaming", 0x02))},
    FILLER(0, 0x00),
    {0},
};

static const struct name exempt_names[] = {
    {1, "ussi"},        {2, "mmtel_voice"}, {3, "mmtel_video"},       {4, "xcap"},
    {5, "sms_over_ip"}, {6, "bip"},         {7, "device_management"}, {0}};

const struct field ef_data_off_fields[] = {
    {"exempt", FIELD_BIT_LIST, .size = 1, .defaulted = true, .names = exempt_names},
    {"exempt_when_roaming", FIELD_BIT_LIST, .size = 1, .defaulted = true, .names = exempt_names},
    FILLER(2, 0x00),
    {0},
};

const struct field ef_acl_fields[] = {
    {"apns", FIELD_HOOK, .plain = true, .codec = &counted_codec,
     .fields = FIELDS({"apn", FIELD_HOOK, .tag = 0xDD, .codec = &apn_codec})},
    {0},
};

const struct field ef_ips_fields[] = {
    {"status", FIELD_INT, .size = 2, .names = NAMES({0x4F4B, "ok"}, {0x4B4F, "ko"})},
    RECORD_NUMBER("device"),
    FILLER(1, 0xFF),
    {0},
};

/* clang-format off */
#define SETTING(key, number) {key, FIELD_INT, .tag = (number), .optional = true}
/* clang-format on */

const struct field ef_nasconfig_fields[] = {
    SETTING("signalling_priority", 0x80),
    SETTING("nmo_i_behaviour", 0x81),
    SETTING("attach_with_imsi", 0x82),
    SETTING("minimum_search_timer", 0x83),
    SETTING("extended_access_barring", 0x84),
    SETTING("t3245_behaviour", 0x85),
    SETTING("override_low_priority", 0x86),
    SETTING("override_extended_access_barring", 0x87),
    SETTING("fast_first_search", 0x88),
    SETTING("e_utra_disabling_for_cause_15", 0x89),
    SETTING("sm_retry_wait_time", 0x8A),
    SETTING("sm_retry_at_rat_change", 0x8B),
    {"default_dcn_id", FIELD_INT, .tag = 0x8C, .size = 2, .optional = true},
    SETTING("exception_data_reporting", 0x8D),
    {"rlos_plmns", FIELD_LIST, .tag = 0x8E, .optional = true,
     .fields =
         FIELDS(PLMN("plmn"), {.kind = FIELD_BITS, .fields = FIELDS(FLAG("same_priority_as_next", 0x01))})},
    {"rlos_countries", FIELD_LIST, .tag = 0x8F, .optional = true, .plain = true,
     .fields = FIELDS(DIGITS("mcc", 2))},
    SETTING("no_e_utra_disabling_in_5gs", 0x90),
    SETTING("re_enable_n1_on_reattach", 0x93),
    {0},
};
