/* Proximity services and vehicles (TS 31.102 clauses 4.4.8, 4.4.13 and 4.6.5). The parts that other standards
 * code stay bytes. */
#include "lib/ef/codecs/parts.h"

/* ---- DF.ProSe ---- */

/* clang-format off */
#define TAGGED_PLMN {"plmn", FIELD_HOOK, .tag = 0x80, .codec = &plmn_codec}
#define TWO_FLAGS(first, second, ...) \
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG(first, 0x01), FLAG(second, 0x02)), __VA_ARGS__}
#define OPTIONAL_INT(key, number) {key, FIELD_INT, .tag = (number), .optional = true}
/* clang-format on */

const struct field ef_prose_monitoring_fields[] = {
    TEMPLATE(0xA0, TAGGED_PLMN, TWO_FLAGS("model_a", "model_b", .tag = 0x82, .optional = true)), {0}};

const struct field ef_prose_announcing_fields[] = {
    TEMPLATE(0xA0, TAGGED_PLMN, OPTIONAL_BYTES("range", 0x81),
             TWO_FLAGS("model_a", "model_b", .tag = 0x82, .optional = true)),
    {0},
};

static const struct field radio_fields[] = {
    REPEATED("radios", 0xA0, AREAS(0x80), {"parameters", FIELD_BYTES, .tag = 0x81}), {0}};

const struct field ef_prose_communication_radio_fields[] = {
    TWO_FLAGS("one_to_many", "one_to_one", .size = 1), {.kind = FIELD_GROUP, .fields = radio_fields}, {0}};
const struct field ef_prose_discovery_radio_fields[] = {
    TWO_FLAGS("model_a", "model_b", .size = 1), {.kind = FIELD_GROUP, .fields = radio_fields}, {0}};

static const struct name ip_version_names[] = {{1, "ipv4"}, {2, "ipv6"}, {0}};

const struct field ef_prose_policy_fields[] = {
    TEMPLATE(0xA0, {"group_id", FIELD_BYTES, .tag = 0x80, .size = 3},
             {"ue_id", FIELD_BYTES, .tag = 0x81, .size = 3},
             {"multicast_address", FIELD_HOOK, .tag = 0x82, .codec = &ip_codec},
             {"address_type", FIELD_INT, .tag = 0x83, .names = ip_version_names},
             {"source_address", FIELD_HOOK, .tag = 0x84, .optional = true, .codec = &ipv4_codec},
             TEMPLATE(0x85, {"pgk", FIELD_BYTES, .size = 32}, {"pgk_id", FIELD_INT}, {"algorithm", FIELD_INT},
                      RFU),
             OPTIONAL_BYTES("application_group_id", 0x86)),
    {0},
};

const struct field ef_prose_plmn_fields[] = {
    TEMPLATE(0xA0, TAGGED_PLMN, TWO_FLAGS("one_to_many", "one_to_one", .tag = 0x81, .optional = true)), {0}};

const struct field ef_prose_counter_fields[] = {
    REPEATED("groups", 0x80, {"group_id", FIELD_BYTES, .size = 3}, {"ptk_id", FIELD_INT, .size = 2},
             {"counter", FIELD_INT, .size = 2}, RFU),
    {0},
};

const struct field ef_prose_reporting_fields[] = {
    OPTIONAL_BYTES("server_address", 0x80),
    {"collection_period", FIELD_INT, .tag = 0x81, .size = 3, .help = "minutes"},
    {"reporting_window", FIELD_INT, .tag = 0x82, .size = 3, .help = "minutes"},
    OPTIONAL_INT("group_parameters", 0x83),
    OPTIONAL_INT("first_time_stamps", 0x84),
    OPTIONAL_INT("data_transmitted", 0x85),
    OPTIONAL_INT("data_received", 0x86),
    OPTIONAL_INT("coverage_time_stamps", 0x87),
    OPTIONAL_INT("locations", 0x88),
    OPTIONAL_INT("radio_parameters", 0x89),
    {0},
};

const struct field ef_prose_member_fields[] = {
    TEMPLATE(0xA0, {"user_info_id", FIELD_BYTES, .tag = 0x80, .size = 6},
             {"discovery_group_id", FIELD_BYTES, .tag = 0x81, .size = 3},
             {"application_group_id", FIELD_BYTES, .tag = 0x82}),
    {0},
};

const struct field ef_prose_relay_fields[] = {
    TEMPLATE(0xA0, TAGGED_PLMN, TWO_FLAGS("may_be_relay", "may_use_relay", .tag = 0x81)), {0}};

static const struct field relay_security_fields[] = {
    {"psdk", FIELD_BYTES, .size = 32},
    {"psdk_id", FIELD_INT},
    {"keys", FIELD_BIT_LIST, .size = 1, .defaulted = true,
     .names = NAMES({1, "dusk"}, {2, "duck"}, {3, "duik"})},
    {"duck_mask", FIELD_BYTES, .size = 23},
    RFU,
    {0},
};

const struct field ef_prose_relay_discovery_fields[] = {
    {"user_info_id", FIELD_BYTES, .size = 6},
    REPEATED("as_remote", 0xA0, {"service_code", FIELD_BYTES, .tag = 0x80, .size = 3},
             {"relay_user_info_id", FIELD_BYTES, .tag = 0x81, .size = 6, .optional = true},
             {"ip_versions", FIELD_INT, .tag = 0x82, .names = NAMES({1, "ipv4"}, {2, "ipv6"}, {3, "ipv4v6"})},
             {.kind = FIELD_GROUP, .tag = 0x83, .fields = relay_security_fields}),
    REPEATED("as_relay", 0xA1, {"service_code", FIELD_BYTES, .tag = 0x80, .size = 3},
             {"pdn_type", FIELD_INT, .tag = 0x81, .optional = true, .names = ip_version_names},
             {"apn", FIELD_HOOK, .tag = 0x82, .optional = true, .codec = &apn_codec},
             {"ue_id", FIELD_BYTES, .tag = 0x83, .size = 3},
             {.kind = FIELD_GROUP, .tag = 0x84, .fields = relay_security_fields}),
    {0},
};

/* ---- DF.5G_ProSe ---- */

/* clang-format off */
#define VALIDITY {"validity", FIELD_INT, .tag = 0x85, .size = 5}
#define SERVED {"served", FIELD_BYTES, .tag = 0x80}
#define NOT_SERVED {"not_served", FIELD_BYTES, .tag = 0x81}
#define USER_INFO_ID {"user_info_id", FIELD_BYTES, .tag = 0x8E, .size = 6}
#define PRIVACY_TIMER {"privacy_timer", FIELD_INT, .tag = 0x92, .size = 2, .optional = true, .help = "seconds"}
/* clang-format on */

const struct field ef_5g_prose_discovery_fields[] = {
    TEMPLATE(0xA0, VALIDITY, SERVED, NOT_SERVED, {"ue_id", FIELD_BYTES, .tag = 0x86, .size = 3},
             {"identifiers", FIELD_BYTES, .tag = 0x82}, {"destination_rules", FIELD_BYTES, .tag = 0x83},
             OPTIONAL_BYTES("group_member_discovery", 0x84), OPTIONAL_BYTES("ddnmf_address", 0x98)),
    {0},
};

const struct field ef_5g_prose_communication_fields[] = {
    TEMPLATE(0xA0, VALIDITY, SERVED, OPTIONAL_BYTES("not_served", 0x81), OPTIONAL_BYTES("privacy", 0x87),
             OPTIONAL_BYTES("nr_pc5", 0x88), OPTIONAL_BYTES("path_rules", 0x89),
             OPTIONAL_BYTES("tx_profile_rules", 0x91)),
    {0},
};

const struct field ef_5g_prose_relay_fields[] = {
    TEMPLATE(0xA0, VALIDITY, SERVED, NOT_SERVED, {"default_destinations", FIELD_BYTES, .tag = 0x8A},
             USER_INFO_ID, {"service_codes", FIELD_BYTES, .tag = 0x8B},
             {"qos_rules", FIELD_BYTES, .tag = 0x8C}, OPTIONAL_BYTES("server_rules", 0x8D), PRIVACY_TIMER,
             OPTIONAL_BYTES("pkmf_address", 0x93)),
    {0},
};

const struct field ef_5g_prose_remote_fields[] = {
    TEMPLATE(0xA0, VALIDITY, SERVED, NOT_SERVED, {"default_destinations", FIELD_BYTES, .tag = 0x8F},
             USER_INFO_ID, {"service_codes", FIELD_BYTES, .tag = 0x8B},
             OPTIONAL_BYTES("n3iwf_selection", 0x90), PRIVACY_TIMER, OPTIONAL_BYTES("pkmf_address", 0x93)),
    {0},
};

const struct field ef_5g_prose_reporting_fields[] = {
    TEMPLATE(0xA0, VALIDITY, {"collection_period", FIELD_INT, .tag = 0x94, .size = 3},
             {"reporting_window", FIELD_INT, .tag = 0x95, .size = 3},
             {"indicators", FIELD_BYTES, .tag = 0x96, .size = 2}, {"ctf_address", FIELD_BYTES, .tag = 0x97}),
    {0},
};

/* ---- DF.V2X ---- */

const struct field ef_v2x_config_fields[] = {OPTIONAL_BYTES("configuration", 0x80), {0}};

/* The validity timer is that of TS 24.588, which has five bytes as in 5G ProSe. */
const struct field ef_v2x_pc5_fields[] = {
    TEMPLATE(0xA0, {"validity", FIELD_INT, .size = 5}, {"indicators", FIELD_INT}, SERVED,
             OPTIONAL_BYTES("not_served", 0x81), OPTIONAL_BYTES("tx_profile_rules", 0x82),
             OPTIONAL_BYTES("privacy", 0x83), OPTIONAL_BYTES("e_utra_pc5", 0x84),
             OPTIONAL_BYTES("nr_pc5", 0x85)),
    {0},
};

const struct field ef_v2x_uu_fields[] = {
    TEMPLATE(0xA0, {"validity", FIELD_INT, .size = 5}, {"indicators", FIELD_INT},
             OPTIONAL_BYTES("session_rules", 0x80), OPTIONAL_BYTES("plmns", 0x81)),
    {0},
};
