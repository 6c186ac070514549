/* Dialling numbers, call logs and the phone book (TS 31.102 clause 4.4.2). */
#include "lib/ef/codecs/parts.h"

enum {
    DIALLED_SIZE = 14,
};

static const struct field dialled_fields[] = {
    {"number", FIELD_HOOK, .size = 12, .padded = true, .blank = true, .max = 20, .codec = &dialled_codec},
    RECORD_NUMBER("capability"),
    RECORD_NUMBER("extension"),
    {0},
};

/* clang-format off */
#define DIALLED {.kind = FIELD_GROUP, .fields = dialled_fields}
/* clang-format on */

const struct field ef_dialling_fields[] = {NAME_LEAVING(DIALLED_SIZE), DIALLED, {0}};
const struct field ef_bdn_fields[] = {
    NAME_LEAVING(DIALLED_SIZE + 1), DIALLED, RECORD_NUMBER("comparison"), {0}};
const struct field ef_cmi_fields[] = {NAME_LEAVING(1), RECORD_NUMBER("method"), {0}};
const struct field ef_name_fields[] = {NAME_LEAVING(0), {0}};
const struct field ef_ccp_fields[] = {{"bearer_capability", FIELD_BYTES, .prefix = PREFIX_BYTE}, {0}};
const struct field ef_named_uri_fields[] = {UTF8("uri", .tag = 0x80), NAME_LEAVING(0), {0}};

enum extension_type {
    EXTENSION_FREE,
    EXTENSION_SUBADDRESS,
    EXTENSION_MORE,
};

static const struct name extension_names[] = {
    {EXTENSION_FREE, "free"}, {EXTENSION_SUBADDRESS, "subaddress"}, {EXTENSION_MORE, "additional_data"}, {0}};

const struct field ef_extension_fields[] = {
    {"type", FIELD_INT, .defaulted = true, .preset = EXTENSION_MORE, .names = extension_names},
    {.kind = FIELD_CHOICE,
     .size = 11,
     .padded = true,
     .on = "type",
     .choices = CHOICES(
         {EXTENSION_MORE, FIELDS({"digits", FIELD_HOOK, .prefix = PREFIX_BYTE, .codec = &digits_codec})},
         {.otherwise = true,
          .fields = FIELDS({"data", FIELD_HOOK, .size = 11, .preset = 0xFF, .codec = &filler_codec})})},
    RECORD_NUMBER("next"),
    {0},
};

const struct field ef_ext8_fields[] = {
    {"type", FIELD_INT, .defaulted = true, .preset = EXTENSION_MORE, .names = extension_names},
    {"data", FIELD_BYTES, .leave = 1, .padded = true, .defaulted = true},
    RECORD_NUMBER("next"),
    {0},
};

/* ---- Emergencies ---- */

const struct field ef_ecc_fields[] = {
    DIGITS("code", 3),
    NAME_LEAVING(1),
    {"categories", FIELD_BIT_LIST, .size = 1, .defaulted = true,
     .names = NAMES({1, "police"}, {2, "ambulance"}, {3, "fire_brigade"}, {4, "marine_guard"},
                    {5, "mountain_rescue"}, {6, "manual_ecall"}, {7, "automatic_ecall"})},
    {0},
};

const struct field ef_gsm_ecc_fields[] = {
    {"codes", FIELD_LIST, .plain = true, .padded = true, .fields = FIELDS(DIGITS("code", 3))},
    {0},
};

const struct field ef_ice_text_fields[] = {
    {"label", FIELD_GROUP, .tag = 0x80, .fields = dcs_text_fields},
    {"content", FIELD_GROUP, .tag = 0x81, .fields = dcs_text_fields},
    {0},
};

/* ---- Calls ---- */

static const struct field call_fields[] = {
    DIALLED,
    {"time", FIELD_HOOK, .size = 7, .blank = true, .codec = &timestamp_codec},
    {"seconds", FIELD_INT, .size = 3, .defaulted = true},
    {0},
};

static const struct field entry_link_fields[] = {
    {"phone_book", FIELD_INT, .open = true, .defaulted = true, .names = NAMES({0, "global"}, {1, "local"})},
    RECORD_NUMBER("pbr_record"),
    RECORD_NUMBER("adn_record"),
    {0},
};

const struct field ef_ici_fields[] = {
    NAME_LEAVING(28),
    {.kind = FIELD_GROUP, .fields = call_fields},
    {.kind = FIELD_BITS, .open = true, .fields = FIELDS(FLAG("missed", 0x01))},
    {.kind = FIELD_GROUP, .fields = entry_link_fields},
    {0},
};

const struct field ef_oci_fields[] = {
    NAME_LEAVING(27),
    {.kind = FIELD_GROUP, .fields = call_fields},
    {.kind = FIELD_GROUP, .fields = entry_link_fields},
    {0},
};

const struct field ef_call_timer_fields[] = {{"seconds", FIELD_INT, .size = 3}, {0}};

const struct field ef_cfis_fields[] = {
    {"profile", FIELD_INT, .defaulted = true, .preset = 1},
    {"forwarded", FIELD_BIT_LIST, .size = 1, .defaulted = true,
     .names = NAMES({1, "voice"}, {2, "fax"}, {3, "data"}, {4, "sms"}, {5, "bearer_services"})},
    DIALLED,
    {0},
};

const struct field ef_nia_fields[] = {
    {"category", FIELD_INT, .size = 1, .blank = true}, NAME_LEAVING(0), {0}};

/* ---- The phone book ---- */

static const struct field phone_book_file_fields[] = {
    {"file", FIELD_INT,
     .names = NAMES({0xC0, "adn"}, {0xC1, "iap"}, {0xC2, "ext1"}, {0xC3, "sne"}, {0xC4, "anr"}, {0xC5, "pbc"},
                    {0xC6, "grp"}, {0xC7, "aas"}, {0xC8, "gas"}, {0xC9, "uid"}, {0xCA, "email"},
                    {0xCB, "ccp1"}, {0xCC, "puri"})},
    {.kind = FIELD_GROUP,
     .prefix = PREFIX_BER,
     .fields = FIELDS({"fid", FIELD_BYTES, .size = 2}, {"sfi", FIELD_INT, .optional = true})},
    {0},
};

const struct field ef_pbr_fields[] = {
    {"type_1", FIELD_LIST, .tag = 0xA8, .fields = phone_book_file_fields},
    {"type_2", FIELD_LIST, .tag = 0xA9, .optional = true, .fields = phone_book_file_fields},
    {"type_3", FIELD_LIST, .tag = 0xAA, .optional = true, .fields = phone_book_file_fields},
    {0},
};

const struct field ef_iap_fields[] = {
    {"records", FIELD_LIST, .plain = true, .fields = FIELDS(RECORD_NUMBER("record"))}, {0}};

/* Zero is no group. */
const struct field ef_grp_fields[] = {
    {"groups", FIELD_LIST, .plain = true, .fields = FIELDS({"group", FIELD_INT})}, {0}};

const struct field ef_pbc_fields[] = {
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("modified", 0x01))},
    {"hidden_by", FIELD_INT, .defaulted = true, .help = "a record of EF.DIR, or 0"},
    {0},
};

const struct field ef_anr_fields[] = {
    {"label_record", FIELD_INT, .defaulted = true}, DIALLED, {"adn_sfi", FIELD_INT, .optional = true},
    {"adn_record", FIELD_INT, .optional = true},    {0},
};

/* Only EF.PBR says whether a link to EF.ADN ends the record. Where none does, the link reads as null. */
const struct field ef_sne_fields[] = {
    NAME_LEAVING(2), RECORD_NUMBER("adn_sfi"), RECORD_NUMBER("adn_record"), {0}};

const struct field ef_email_fields[] = {
    {"address", FIELD_HOOK, .leave = 2, .padded = true, .codec = &gsm_codec},
    RECORD_NUMBER("adn_sfi"),
    RECORD_NUMBER("adn_record"),
    {0},
};

const struct field ef_uid_fields[] = {{"uid", FIELD_INT, .size = 2}, {0}};
const struct field ef_psc_fields[] = {{"counter", FIELD_INT, .size = 4}, {0}};
const struct field ef_change_counter_fields[] = {{"counter", FIELD_INT, .size = 2}, {0}};
