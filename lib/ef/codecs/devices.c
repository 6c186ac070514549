/* What the card tells a device about the device itself: its pairing, its applications and its certificates.
 */
#include "lib/ef/codecs/parts.h"

/* TS 31.102 clause 4.2.93. */
const struct field ef_ufc_fields[] = {
    {"facilities", FIELD_BIT_LIST, .help = "of a TERMINAL PROFILE, where b1 of byte 2 is 9"}, {0}};

/* ---- Pairing (clauses 4.2.100 and 4.2.102, and annex L) ---- */

static const struct field range_fields[] = {DIGITS("first", 8), DIGITS("last", 8), {0}};

const struct field ef_ial_fields[] = {
    {"imei", FIELD_GROUP, .tag = 0x80, .optional = true, .fields = range_fields},
    {"imeisv", FIELD_GROUP, .tag = 0x81, .optional = true, .fields = range_fields},
    {0},
};

const struct field ef_ipd_fields[] = {
    {"imei", FIELD_HOOK, .tag = 0x80, .optional = true, .codec = &digits_codec},
    {"imeisv", FIELD_HOOK, .tag = 0x81, .optional = true, .codec = &digits_codec},
    {0},
};

/* Clause L.6.2.1 gives the serial number the same tag as the common name. */
const struct field ef_relay_node_fields[] = {
    {"country", FIELD_HOOK, .tag = 0x80, .optional = true, .codec = &ascii_codec},
    UTF8("organization", .tag = 0x81),
    UTF8("common_name", .tag = 0x82),
    {"serial_number", FIELD_HOOK, .tag = 0x82, .optional = true, .codec = &ascii_codec},
    {0},
};

/* Hex, since a JSON number does not hold 64 bits. */
const struct field ef_sccmax_fields[] = {{"maximum", FIELD_BYTES, .size = 8}, {0}};

/* ---- Congestion control by application (clause 4.4.9) ---- */

const struct field ef_acdc_list_fields[] = {
    REPEATED("systems", 0xA0, {"os", FIELD_BYTES, .size = 16}, {"file", FIELD_BYTES, .size = 2},
             {"sfi", FIELD_INT, .defaulted = true}, RFU),
    {0},
};

const struct field ef_acdc_system_fields[] = {
    REPEATED("applications", 0xA0, {"category", FIELD_INT, .tag = 0x80},
             {"application", FIELD_BYTES, .tag = 0x81}),
    {0},
};

/* ---- Root keys of MExE (clause 4.4.4) ---- */

const struct field ef_root_key_fields[] = {
    {.kind = FIELD_BITS, .preset = 0xFE, .fields = FIELDS(FLAG("invalid", 0x01))},
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("authority", 0x01))},
    {"type", FIELD_INT, .names = NAMES({0, "wtls"}, {1, "x509"}, {2, "x9_68"})},
    {"file", FIELD_BYTES, .size = 2},
    {"offset", FIELD_INT, .size = 2, .defaulted = true},
    {"length", FIELD_INT, .size = 2},
    {"key_id", FIELD_BYTES, .prefix = PREFIX_BYTE, .defaulted = true},
    {0},
};

const struct field ef_third_party_key_fields[] = {
    {.kind = FIELD_GROUP, .fields = ef_root_key_fields},
    {"certificate_id", FIELD_BYTES, .prefix = PREFIX_BYTE, .defaulted = true},
    {0},
};
