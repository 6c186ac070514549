/* The terminal itself: identities, battery, applications, contactless and refresh. */
#include "lib/cat/object.h"
#include "lib/cat/objects/shapes.h"
#include "lib/coding/codecs.h"

const struct object_coding aid_coding = {.fields = FIELDS({"aid", FIELD_BYTES})};
const struct object_coding imeisv_coding = {
    .fields = FIELDS({"imeisv", FIELD_HOOK, .codec = &imeisv_codec}),
};
const struct object_coding esn_coding = {.fields = FIELDS({"esn", FIELD_BYTES})};
const struct object_coding meid_coding = {.fields = FIELDS({"meid", FIELD_BYTES})};

const struct object_coding battery_state_coding = {
    .fields = FIELDS({"state", FIELD_INT,
                      .names = NAMES({0, "very_low"}, {1, "low"}, {2, "average"}, {3, "good"}, {4, "full"},
                                     {0xFE, "no_battery"}, {0xFF, "unknown"})}),
};

/* ---- Terminal applications ---- */

static const struct field application_fields[] = {
    {"type", FIELD_INT, .defaulted = true, .preset = 0xFF,
     .names = NAMES({0, "email"}, {1, "synchronisation"}, {2, "network_monitoring"}, {3, "video_streaming"},
                    {4, "audio_streaming"}, {5, "game"}, {6, "browsing"}, {7, "oma_device_management"},
                    {8, "device_management"}, {9, "oma_data_synchronisation"}, {0xFF, "unspecified"})},
    {"text", FIELD_HOOK, .codec = &dcs_text_codec},
    {0},
};

static void swap_first_two(uint8_t *bytes)
{
    const uint8_t first = bytes[0];
    bytes[0] = bytes[1];
    bytes[1] = first;
}

/* The type stands between the DCS and the text that it applies to. */
static bool decode_application(struct decoder *decoder, const struct field *field, struct bytes *in,
                               struct value *map)
{
    const struct bytes source = bytes_take(in, in->len);
    if (source.len < 2) {
        decoder_problem(decoder, SEVERITY_ERROR, source.data,
                        "too short: a DCS and a type must follow the port");
        return false;
    }
    uint8_t *swapped = arena_copy(decoder->arena, source.data, source.len);
    swap_first_two(swapped);
    return decode_rearranged(decoder, field->fields, (struct bytes){swapped, source.len}, source, map);
}

static bool encode_application(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const size_t start = encoder->out.len;
    if (!field_encode_part(encoder, field->fields, map))
        return false;
    if (encoder->out.len - start < 2)
        return FAIL(encoder->error, "text: an application needs a name");
    swap_first_two(encoder->out.data + start);
    return true;
}

static const struct field_codec application_codec = {decode_application, encode_application};

static const struct field registry_application_data_fields[] = {
    {"port", FIELD_INT, .size = 2},
    {.kind = FIELD_HOOK, .codec = &application_codec, .fields = application_fields},
    {0},
};

const struct object_coding extended_registry_application_data_coding = {
    .fields = FIELDS({"protocol", FIELD_INT, .names = transport_names},
                     {.kind = FIELD_GROUP, .fields = registry_application_data_fields}),
};

/* ---- Contactless ---- */

const struct object_coding activate_descriptor_coding = {
    .fields = FIELDS({"target", FIELD_INT, .defaulted = true, .preset = 1, .names = NAMES({1, "uicc_clf"})}),
};

const struct object_coding contactless_state_request_coding = {
    .fields = FIELDS({"request", FIELD_INT, .names = NAMES({0, "enable"}, {1, "disable"}, {2, "get_state"})}),
};

const struct object_coding contactless_functionality_state_coding = {
    .fields = FIELDS({"state", FIELD_INT, .names = NAMES({0, "enabled"}, {1, "disabled"})}),
};

/* ---- Refresh and logical interfaces ---- */

const struct object_coding refresh_enforcement_policy_coding = {
    .fields = FIELDS({"force_during", FIELD_BIT_LIST,
                      .names = NAMES({1, "menu_navigation"}, {2, "data_call"}, {3, "voice_call"})}),
};

const struct object_coding lsi_numbers_coding = {
    .fields = FIELDS({"numbers", FIELD_LIST, .plain = true, .fields = FIELDS({"number", FIELD_INT})}),
};

const struct object_coding registry_application_data_coding = {.fields = registry_application_data_fields};
const struct object_coding card_reader_identifier_coding = {.fields = FIELDS({"identifier", FIELD_BYTES})};
const struct object_coding cdma_sms_tpdu_coding = {.fields = opaque_fields};
const struct object_coding browsing_status_coding = {.fields = opaque_fields};
const struct object_coding application_refresh_data_coding = {.fields = opaque_fields};
