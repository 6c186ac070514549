/* Where the terminal last was, and the keys that it had there. */
#include "lib/ef/codecs/parts.h"

/* ---- Location ---- */

static const struct name area_status_names[] = {
    {0, "updated"}, {1, "not_updated"}, {2, "plmn_not_allowed"}, {3, "area_not_allowed"}, {0}};
static const struct name tracking_status_names[] = {
    {0, "updated"}, {1, "not_updated"}, {2, "roaming_not_allowed"}, {0}};

const struct field ef_loci_fields[] = {
    {"tmsi", FIELD_BYTES, .size = 4, .blank = true},
    PLMN("plmn"),
    {"lac", FIELD_INT, .size = 2},
    FILLER(1, 0xFF),
    {"status", FIELD_INT, .names = area_status_names},
    {0},
};

const struct field ef_psloci_fields[] = {
    {"p_tmsi", FIELD_BYTES, .size = 4, .blank = true},
    {"signature", FIELD_BYTES, .size = 3, .blank = true},
    PLMN("plmn"),
    {"lac", FIELD_INT, .size = 2},
    {"rac", FIELD_INT},
    {"status", FIELD_INT, .names = area_status_names},
    {0},
};

/* Each GUTI starts with its length and its type of identity. */
static const struct field guti_fields[] = {
    {.kind = FIELD_CONSTANT, .size = 2, .preset = 0x0BF6},
    PLMN("plmn"),
    {"mme_group", FIELD_INT, .size = 2},
    {"mme_code", FIELD_INT},
    {"tmsi", FIELD_BYTES, .size = 4},
    {0},
};

static const struct field guti_5g_fields[] = {
    {.kind = FIELD_CONSTANT, .size = 3, .preset = 0x000BF2},
    PLMN("plmn"),
    {"amf_region", FIELD_INT},
    {.kind = FIELD_BITS,
     .size = 2,
     .fields = FIELDS({"amf_set", FIELD_INT, .mask = 0xFFC0}, {"amf_pointer", FIELD_INT, .mask = 0x003F})},
    {"tmsi", FIELD_BYTES, .size = 4},
    {0},
};

const struct field ef_epsloci_fields[] = {
    {"guti", FIELD_GROUP, .size = 12, .blank = true, .fields = guti_fields},
    PLMN("plmn"),
    {"tac", FIELD_INT, .size = 2},
    {"status", FIELD_INT, .names = tracking_status_names},
    {0},
};

const struct field ef_5gs_loci_fields[] = {
    {"guti", FIELD_GROUP, .size = 13, .blank = true, .fields = guti_5g_fields},
    PLMN("plmn"),
    {"tac", FIELD_INT, .size = 3},
    {"status", FIELD_INT, .names = tracking_status_names},
    {0},
};

/* ---- Keys ---- */

/* clang-format off */
#define KEY_SET(key, ...) {key, FIELD_INT, .max = 7, .help = "7 means that there is no key", __VA_ARGS__}
/* TS 24.301 clause 9.9.3.23 and TS 24.501 clause 9.11.3.34. */
#define ALGORITHMS(prefix, number) \
    {prefix "algorithms", FIELD_BITS, .tag = (number), \
     .fields = FIELDS({prefix "ciphering", FIELD_INT, .mask = 0xF0, .help = "2 is EEA2 or 5G-EA2"}, \
                      {prefix "integrity", FIELD_INT, .mask = 0x0F, .help = "2 is EIA2 or 5G-IA2"})}
/* clang-format on */

const struct field ef_keys_fields[] = {
    KEY_SET("ksi", .size = 1),
    {"ck", FIELD_BYTES, .size = 16, .blank = true},
    {"ik", FIELD_BYTES, .size = 16, .blank = true},
    {0},
};

const struct field ef_kc_fields[] = {
    {"kc", FIELD_BYTES, .size = 8, .blank = true}, KEY_SET("cksn", .size = 1), {0}};

static const struct field nas_context_fields[] = {
    KEY_SET("ksi", .tag = 0x80),
    {"key", FIELD_BYTES, .tag = 0x81, .defaulted = true},
    {"uplink_count", FIELD_INT, .tag = 0x82, .size = 4, .defaulted = true},
    {"downlink_count", FIELD_INT, .tag = 0x83, .size = 4, .defaulted = true},
    ALGORITHMS("", 0x84),
    {0},
};

const struct field ef_epsnsc_fields[] = {{.kind = FIELD_GROUP, .tag = 0xA0, .fields = nas_context_fields},
                                         {0}};

const struct field ef_5gs_nsc_fields[] = {
    {.kind = FIELD_GROUP,
     .tag = 0xA0,
     .fields = FIELDS({.kind = FIELD_GROUP, .fields = nas_context_fields}, ALGORITHMS("eps_", 0x85),
                      {"plmn", FIELD_HOOK, .tag = 0x86, .optional = true, .codec = &plmn_codec})},
    {0},
};

const struct field ef_5g_keys_fields[] = {
    {"kausf", FIELD_BYTES, .tag = 0x80},
    {"kseaf", FIELD_BYTES, .tag = 0x81},
    {"kseaf_non_3gpp", FIELD_BYTES, .tag = 0x82, .optional = true},
    {"sor_counter", FIELD_INT, .tag = 0x83, .size = 2, .optional = true},
    {"update_counter", FIELD_INT, .tag = 0x84, .size = 2, .optional = true},
    {0},
};

/* A START value has twenty bits, under an unused F. */
/* clang-format off */
#define START(key) \
    {.kind = FIELD_BITS, .size = 3, .preset = 0xF00000, .open = true, \
     .fields = FIELDS({key, FIELD_INT, .mask = 0x0FFFFF})}
/* clang-format on */

const struct field ef_start_hfn_fields[] = {START("start_cs"), START("start_ps"), {0}};
const struct field ef_threshold_fields[] = {START("max_start"), {0}};

/* TS 31.102 clause 4.2.42 does not swap these digits, as TS 24.008 would. */
const struct field ef_hidden_key_fields[] = {{"key", FIELD_BYTES, .size = 4, .blank = true}, {0}};

const struct field ef_dck_fields[] = {
    {"network", FIELD_BYTES, .size = 4, .blank = true},
    {"subset", FIELD_BYTES, .size = 4, .blank = true},
    {"provider", FIELD_BYTES, .size = 4, .blank = true},
    {"corporate", FIELD_BYTES, .size = 4, .blank = true},
    {0},
};
