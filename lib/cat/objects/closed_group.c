/* Closed subscriber groups (CSG) and closed access groups (CAG). */
#include "lib/cat/object.h"
#include "lib/cat/objects/shapes.h"
#include "lib/coding/codecs.h"

static const struct field cell_selection_status_fields[] = {
    {"status", FIELD_INT, .names = NAMES({0, "not_camped"}, {1, "camped"})},
    {.kind = FIELD_BITS,
     .fields = FIELDS({"additional_information", FIELD_FLAG, .mask = 0x01},
                      {"manual_selection", FIELD_FLAG, .mask = 0x40},
                      {"other_selection", FIELD_FLAG, .mask = 0x80})},
    {0},
};

/* 27 bits, then five that are set (TS 31.102 clause 4.4.6.2). */
static const struct field csg_id_fields[] = {
    {.kind = FIELD_BITS,
     .size = 4,
     .preset = 0x1F,
     .fields = FIELDS({"csg_id", FIELD_INT, .mask = 0xFFFFFFE0})},
    {0},
};

static const struct field csg_fields[] = {
    {.kind = FIELD_GROUP, .fields = csg_id_fields},
    {"hnb_name", FIELD_HOOK, .optional = true, .codec = &alpha_codec},
    {0},
};

const struct object_coding csg_id_list_coding = {
    .fields =
        FIELDS({"plmns", FIELD_LIST, .defaulted = true,
                .fields = FIELDS(
                    {"plmn", FIELD_HOOK, .tag = 0x80, .codec = &plmn_codec},
                    {"groups", FIELD_LIST,
                     .fields = FIELDS(
                         {.kind = FIELD_GROUP, .tag = 0x81, .optional = true, .fields = csg_fields})})}),
};

/* TS 31.102 clause 4.4.11.14. */
static const struct field cag_entry_fields[] = {
    {"plmn", FIELD_HOOK, .codec = &plmn_codec},
    {.kind = FIELD_BITS,
     .fields = FIELDS({"cag_only", FIELD_FLAG, .mask = 0x01}, {"range", FIELD_FLAG, .mask = 0x02},
                      {"ignore_cag_only", FIELD_FLAG, .mask = 0x04})},
    {.kind = FIELD_CHOICE,
     .on = "range",
     .choices =
         CHOICES({0, FIELDS({"cag_ids", FIELD_LIST, .plain = true, .defaulted = true,
                             .fields = FIELDS({"cag_id", FIELD_INT, .size = 4})})},
                 {1, FIELDS({"first_cag_id", FIELD_INT, .size = 4}, {"last_cag_id", FIELD_INT, .size = 4})})},
    {0},
};

const struct object_coding cag_information_list_coding = {
    .fields =
        FIELDS({"entries", FIELD_LIST, .defaulted = true,
                .fields = FIELDS({.kind = FIELD_GROUP, .prefix = PREFIX_BYTE, .fields = cag_entry_fields})}),
};

const struct object_coding cag_network_names_coding = {
    .fields = FIELDS(
        {"names", FIELD_LIST, .plain = true, .defaulted = true,
         .fields = FIELDS({"text", FIELD_HOOK, .tag = 0x80, .prefix = PREFIX_BYTE, .codec = &utf8_codec})}),
};

const struct object_coding csg_cell_selection_status_coding = {.fields = cell_selection_status_fields};
const struct object_coding cag_cell_selection_status_coding = {.fields = cell_selection_status_fields};
const struct object_coding csg_id_coding = {.fields = csg_id_fields};
const struct object_coding hnb_name_coding = {.fields = alpha_fields};
