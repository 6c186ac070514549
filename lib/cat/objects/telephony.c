/* Calls, supplementary services and short messages. */
#include "lib/cat/short.h"
#include "lib/cat/walk.h"
#include "lib/coding/codecs.h"
#include "lib/coding/sms.h"

const struct object_coding address_coding = {address_fields};
const struct object_coding ss_string_coding = {ss_string_fields};
const struct object_coding ussd_string_coding = {ussd_fields};
const struct object_coding dtmf_string_coding = {FIELDS({"digits", FIELD_HOOK, .codec = &digits_codec})};
const struct object_coding cell_broadcast_page_coding = {cell_broadcast_page_fields, .main = "text"};

const struct object_coding sms_tpdu_coding = {
    FIELDS({.kind = FIELD_CHOICE,
            .on = "kind",
            .choices = CHOICES({CAT_ENVELOPE, sms_from_network_fields},
                               {.fields = sms_to_network_fields, .otherwise = true})}),
    .main = "text"};

/* TS 24.008 clause 10.5.4.8, from octet 3. */
const struct object_coding subaddress_coding = {
    FIELDS({.kind = FIELD_BITS,
            .preset = 0x80,
            .fields = FIELDS({"type", FIELD_INT, .mask = 0x70, .defaulted = true,
                              .names = NAMES({0, "nsap", "NSAP"}, {2, "user_specified"})},
                             {"odd", FIELD_FLAG, .mask = 0x08})},
           {"data", FIELD_BYTES}),
    .main = "data", .nullable = true};

/* TS 24.008 clause 10.5.4.5, from its length. The octets after the third stay as they are. */
static const struct field bearer_capability[] = {
    {.kind = FIELD_BITS,
     .preset = 0x80,
     .fields =
         FIELDS({"transfer", FIELD_INT, .mask = 0x07, .defaulted = true,
                 .names = NAMES({0, "speech"}, {1, "unrestricted_digital"}, {2, "audio", "3.1 kHz audio"},
                                {3, "fax", "facsimile group 3"}, {5, "other"}, {7, "alternate_speech_fax"})},
                {"packet_mode", FIELD_FLAG, .mask = 0x08},
                {"radio_channel", FIELD_INT, .mask = 0x60, .defaulted = true, .preset = 1,
                 .names = NAMES({1, "full_rate"}, {2, "half_rate_preferred"}, {3, "full_rate_preferred"})},
                {"last_octet", FIELD_FLAG, .mask = 0x80})},
    {"data", FIELD_BYTES, .optional = true},
    {0},
};

const struct object_coding capability_configuration_coding = {
    FIELDS({.kind = FIELD_GROUP, .prefix = PREFIX_BYTE, .fields = bearer_capability},
           {"padding", FIELD_BYTES, .optional = true})};

/* TS 24.008 clause 10.5.4.22. The upper half may hold the element's identifier. */
const struct object_coding bc_repeat_indicator_coding = {
    FIELDS({.kind = FIELD_BITS,
            .open = true,
            .fields = FIELDS({"mode", FIELD_INT, .mask = 0x0F,
                              .names = NAMES({1, "alternate"}, {2, "fallback"}, {3, "sequential"},
                                             {4, "service_change_and_fallback"})})})};

#define TRANSACTION \
    { \
        .kind = FIELD_BITS, .fields = FIELDS({"value", FIELD_INT, .mask = 0x70, .defaulted = true}, \
                                             {"flag", FIELD_FLAG, .mask = 0x80}) \
    }

const struct object_coding transaction_identifier_coding = {
    FIELDS(TRANSACTION, {"more", FIELD_LIST, .optional = true, .fields = FIELDS(TRANSACTION)})};

/* The objects of a control result. Encoding also takes them in the short form. */
static bool decode_action(struct decoder *decoder, const struct field *field, struct bytes *in,
                          struct value *map)
{
    (void)field;
    struct walk walk;
    walk_start(&walk, decoder, CAT_CONTROL_RESULT, control_result_layout(ENVELOPE_CALL_CONTROL));
    walk.nested = true;
    *in = walk_objects(&walk, *in, map);
    return !in->len;
}

static bool encode_action(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const struct value *objects = encoder_take(encoder, map, field->key);
    return (objects || short_expand(encoder, CAT_CONTROL_RESULT, ENVELOPE_CALL_CONTROL, map, &objects)) &&
           objects_encode(encoder, objects);
}

static const struct field_codec action_codec = {
    decode_action, encode_action, "a list of objects, or the keys of a control result", true, .list = true};

const struct object_coding call_control_requested_action_coding = {
    FIELDS({"objects", FIELD_HOOK, .codec = &action_codec})};
