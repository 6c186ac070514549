/* The files that belong to no application (TS 102 221 clause 13), and pictures. */
#include "lib/ef/codecs/parts.h"

const struct field ef_dir_fields[] = {
    {.kind = FIELD_GROUP,
     .tag = 0x61,
     .fields = FIELDS({"aid", FIELD_BYTES, .tag = 0x4F, .min = 1, .max = 16},
                      {"label", FIELD_HOOK, .tag = 0x50, .optional = true, .codec = &alpha_codec},
                      {"objects", FIELD_BYTES, .optional = true, .help = "further data objects"})},
    {0},
};

const struct field ef_iccid_fields[] = {
    {"iccid", FIELD_HOOK, .size = 10, .padded = true, .codec = &digits_codec}, {0}};

const struct field ef_languages_fields[] = {
    {"languages", FIELD_LIST, .plain = true, .padded = true,
     .fields = FIELDS({"language", FIELD_HOOK, .size = 2, .blank = true, .codec = &gsm_codec})},
    {0},
};

/* TS 23.038 clause 5. */
const struct field ef_lp_fields[] = {
    {"languages", FIELD_LIST, .plain = true, .padded = true,
     .fields =
         FIELDS({"language", FIELD_INT, .open = true,
                 .names = NAMES({0x00, "de"}, {0x01, "en"}, {0x02, "it"}, {0x03, "fr"}, {0x04, "es"},
                                {0x05, "nl"}, {0x06, "sv"}, {0x07, "da"}, {0x08, "pt"}, {0x09, "fi"},
                                {0x0A, "no"}, {0x0B, "el"}, {0x0C, "tr"}, {0x0D, "hu"}, {0x0E, "pl"})})},
    {0},
};

const struct field ef_umpc_fields[] = {
    {"max_current", FIELD_INT, .min = 10, .max = 60, .help = "mA"},
    {"timeout", FIELD_INT, .min = 1, .max = 255, .help = "seconds"},
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("increased_idle_current", 0x01), FLAG("suspension", 0x02))},
    FILLER(2, 0x00),
    {0},
};

/* ---- Access rules (TS 102 221 clause 9.2) ---- */

enum condition_tag {
    CONDITION_ALWAYS = 0x90,
    CONDITION_NEVER = 0x97,
    CONDITION_ANY = 0xA0,
    CONDITION_KEY = 0xA4,
    CONDITION_ALL = 0xAF,
};

static const struct name mode_names[] = {
    {1, "read", "in a DF, delete a child"},
    {2, "update", "in a DF, create an EF"},
    {3, "write", "in a DF, create a DF"},
    {4, "deactivate"},
    {5, "activate"},
    {6, "terminate"},
    {7, "delete"},
    {0},
};

static const struct name condition_names[] = {
    {CONDITION_ALWAYS, "always"}, {CONDITION_NEVER, "never"}, {CONDITION_KEY, "key"},
    {CONDITION_ANY, "any"},       {CONDITION_ALL, "all"},     {0},
};

static const struct field key_fields[] = {
    {"key", FIELD_INT, .tag = 0x83, .open = true,
     .names = NAMES({0x01, "pin"}, {0x81, "pin2"}, {0x11, "universal_pin"}, {0x0A, "adm1"}, {0x0B, "adm2"},
                    {0x0C, "adm3"}, {0x0D, "adm4"}, {0x0E, "adm5"})},
    {"usage", FIELD_INT, .tag = 0x95, .open = true, .defaulted = true, .preset = 0x08,
     .names = NAMES({0x08, "verify"})},
    {0},
};

static const struct field several_keys_fields[] = {
    {"keys", FIELD_LIST, .fields = FIELDS({.kind = FIELD_GROUP, .tag = CONDITION_KEY, .fields = key_fields})},
    {0},
};

/* A rule with neither modes nor an instruction is an alternative to the one before it. */
static const struct field rule_fields[] = {
    {"modes", FIELD_BIT_LIST, .tag = 0x80, .size = 1, .optional = true, .names = mode_names},
    {"instruction", FIELD_BYTES, .tag = 0x84, .optional = true},
    {"condition", FIELD_INT, .open = true, .names = condition_names},
    {.kind = FIELD_CHOICE,
     .prefix = PREFIX_BER,
     .on = "condition",
     .choices = CHOICES({CONDITION_KEY, key_fields}, {CONDITION_ANY, several_keys_fields},
                        {CONDITION_ALL, several_keys_fields},
                        {.otherwise = true, .fields = FIELDS({"data", FIELD_BYTES, .optional = true})})},
    {0},
};

const struct field ef_arr_fields[] = {{"rules", FIELD_LIST, .padded = true, .fields = rule_fields}, {0}};

/* ---- Pictures ---- */

const struct field ef_icon_fields[] = {
    UTF8("media_type", .tag = 0x80, .optional = true),
    {"data", FIELD_BYTES, .tag = 0x81},
    {0},
};

static const struct field image_instance_fields[] = {
    {"width", FIELD_INT},
    {"height", FIELD_INT},
    {"coding", FIELD_INT, .names = NAMES({0x11, "basic"}, {0x21, "colour"}, {0x22, "colour_transparent"})},
    {"file", FIELD_BYTES, .size = 2},
    {"offset", FIELD_INT, .size = 2, .defaulted = true},
    {"length", FIELD_INT, .size = 2},
    {0},
};

const struct field ef_img_fields[] = {
    {"instances", FIELD_HOOK, .codec = &counted_codec, .fields = image_instance_fields},
    {0},
};

/* The toolkit's alpha identifier and icon identifier objects. */
const struct field ef_sume_fields[] = {
    {.kind = FIELD_BITS, .preset = 0x05, .fields = FIELDS(FLAG("cr", 0x80))},
    {"title", FIELD_HOOK, .prefix = PREFIX_BER, .codec = &alpha_codec},
    {"icon", FIELD_GROUP, .tag = 0x9E, .optional = true,
     .fields = FIELDS({"qualifier", FIELD_INT}, {"record", FIELD_INT})},
    {0},
};
