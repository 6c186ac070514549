/* Multimedia messages, IMS and ProSe. */
#include "lib/cat/object.h"
#include "lib/cat/objects/shapes.h"
#include "lib/coding/codecs.h"

const struct object_coding mms_reference_coding = {
    .fields = FIELDS({"reference", FIELD_HOOK, .codec = &text_or_data_codec}),
};

static const struct field identifier_fields[] = {{"identifier", FIELD_BYTES}, {0}};
const struct object_coding ims_uri_coding = {.fields = FIELDS({"uri", FIELD_HOOK, .codec = &utf8_codec})};
const struct object_coding iari_coding = {.fields = FIELDS({"iari", FIELD_HOOK, .codec = &utf8_codec})};
const struct object_coding ims_status_code_coding = {
    .fields = FIELDS({"code", FIELD_HOOK, .codec = &ascii_codec}),
};
static const struct field report_fields[] = {{"xml", FIELD_HOOK, .codec = &text_or_data_codec}, {0}};

const struct object_coding impu_list_coding = {
    .fields = FIELDS({"uris", FIELD_LIST, .plain = true,
                      .fields = FIELDS({"uri", FIELD_HOOK, .tag = 0x80, .codec = &utf8_codec})}),
};

const struct object_coding media_type_coding = {
    .fields = FIELDS({"media", FIELD_BIT_LIST, .size = 1, .names = NAMES({1, "voice"}, {2, "video"})}),
};

const struct object_coding ims_call_disconnection_cause_coding = {
    .fields = FIELDS(
        {"protocol", FIELD_INT, .defaulted = true, .preset = 1, .names = NAMES({1, "sip"}, {2, "q850"})},
        {"cause", FIELD_INT, .size = 2}),
    .main = "cause",
};

const struct object_coding mms_identifier_coding = {.fields = identifier_fields};
const struct object_coding mms_content_identifier_coding = {.fields = identifier_fields};
const struct object_coding mms_transfer_status_coding = {.fields = opaque_fields};
const struct object_coding mms_notification_coding = {.fields = opaque_fields};
const struct object_coding last_envelope_coding = {.fields = NO_FIELDS};
const struct object_coding uri_truncated_coding = {.fields = NO_FIELDS};
const struct object_coding prose_report_data_coding = {.fields = report_fields};
const struct object_coding prose_5g_report_data_coding = {.fields = report_fields};
