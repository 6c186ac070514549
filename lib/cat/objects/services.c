/* The terminal's state and services: events, timers, files, card readers and AT commands. */
#include "lib/cat/object.h"
#include "lib/coding/codecs.h"

const struct name event_names[] = {
    {0x00, "mt_call", "MT call"},
    {0x01, "call_connected"},
    {0x02, "call_disconnected"},
    {0x03, "location_status"},
    {0x04, "user_activity"},
    {0x05, "idle_screen_available"},
    {0x06, "card_reader_status"},
    {0x07, "language_selection"},
    {0x08, "browser_termination"},
    {0x09, "data_available"},
    {0x0A, "channel_status"},
    {0x0B, "access_technology_change"},
    {0x0C, "display_parameters_changed"},
    {0x0D, "local_connection"},
    {0x0E, "network_search_mode_change"},
    {0x0F, "browsing_status"},
    {0x10, "frames_information_change"},
    {0x11, "wlan_access_status", "(I-)WLAN access status"},
    {0x12, "network_rejection"},
    {0x13, "hci_connectivity", "HCI connectivity"},
    {0x14, "access_technologies_change", "access technology change (multiple)"},
    {0x15, "csg_cell_selection", "CSG cell selection"},
    {0x16, "contactless_state_request"},
    {0x17, "ims_registration", "IMS registration"},
    {0x18, "incoming_ims_data", "incoming IMS data"},
    {0x19, "profile_container"},
    {0x1B, "secured_profile_container"},
    {0x1C, "poll_interval_negotiation"},
    {0x1D, "data_connection_status_change"},
    {0x1E, "cag_cell_selection", "CAG cell selection"},
    {0x1F, "slices_status_change"},
    {0},
};

const struct object_coding event_list_coding = {FIELDS(
    {"events", FIELD_LIST, .plain = true, .fields = FIELDS({"event", FIELD_INT, .names = event_names})})};

const struct object_coding file_list_coding = {FIELDS({"files", FIELD_HOOK, .codec = &file_list_codec})};
const struct object_coding imei_coding = {FIELDS({"imei", FIELD_HOOK, .codec = &imei_codec, .size = 8})};

const struct object_coding location_status_coding = {FIELDS(
    {"status", FIELD_INT, .names = NAMES({0, "normal_service"}, {1, "limited_service"}, {2, "no_service"})})};

const struct object_coding timing_advance_coding = {
    FIELDS({"status", FIELD_INT, .names = NAMES({0, "idle"}, {1, "not_idle"}), .defaulted = true},
           {"advance", FIELD_INT}),
    .main = "advance"};

enum {
    ARFCN_BITS = 10,
};

static bool decode_arfcns(struct decoder *decoder, const struct field *field, struct bytes *in,
                          struct value *map)
{
    const struct bytes coded = bytes_take(in, in->len);
    struct value *list = value_add_list(decoder->arena, map, field->key);
    for (size_t bit = 0; bit + ARFCN_BITS <= coded.len * 8; bit += ARFCN_BITS) {
        const struct bytes pair = bytes_slice(coded, bit / 8, 2);
        const uint64_t arfcn = bytes_number(pair) >> (16 - ARFCN_BITS - bit % 8) & ((1 << ARFCN_BITS) - 1);
        decoder_mark(decoder, value_add_int(decoder->arena, list, NULL, (int64_t)arfcn), pair);
    }
    return true;
}

static bool encode_arfcns(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const struct field pairs[] = {
        {field->key, FIELD_LIST, .plain = true,
         .fields = FIELDS({"arfcn", FIELD_INT, .size = 2, .max = (1 << ARFCN_BITS) - 1})},
        {0}};
    const size_t start = encoder->out.len;
    if (!field_encode_part(encoder, pairs, map))
        return false;
    struct bytes wide = bytes_copy(encoder->arena, bytes_slice(buf_bytes(&encoder->out), start, SIZE_MAX));
    encoder->out.len = start;
    uint64_t bits = 0;
    uint32_t count = 0;
    while (wide.len) {
        bits = bits << ARFCN_BITS | bytes_number(bytes_take(&wide, 2));
        for (count += ARFCN_BITS; count >= 8; count -= 8)
            buf_byte(&encoder->out, (uint8_t)(bits >> (count - 8)));
    }
    if (count)
        buf_byte(&encoder->out, (uint8_t)(bits << (8 - count)));
    return true;
}

static const struct field_codec arfcn_codec = {decode_arfcns, encode_arfcns, "a list of numbers, 0 to 1023",
                                               .list = true};

const struct object_coding bcch_channel_list_coding = {FIELDS({"arfcns", FIELD_HOOK, .codec = &arfcn_codec})};

const struct object_coding timer_identifier_coding = {FIELDS({"id", FIELD_INT, .min = 1, .max = 8})};
const struct object_coding timer_value_coding = {FIELDS({"time", FIELD_HOOK, .codec = &clock_codec})};
const struct object_coding date_time_coding = {FIELDS({"time", FIELD_HOOK, .codec = &timestamp_codec})};

const struct object_coding at_command_coding = {FIELDS({"text", FIELD_HOOK, .codec = &ascii_codec})};
const struct object_coding at_response_coding = {FIELDS({"text", FIELD_HOOK, .codec = &ascii_codec})};

const struct object_coding card_reader_status_coding = {
    FIELDS({.kind = FIELD_BITS,
            .fields = FIELDS({"reader", FIELD_INT, .mask = 0x07}, {"removable", FIELD_FLAG, .mask = 0x08},
                             {"present", FIELD_FLAG, .mask = 0x10}, {"id1_size", FIELD_FLAG, .mask = 0x20},
                             {"card_present", FIELD_FLAG, .mask = 0x40},
                             {"card_powered", FIELD_FLAG, .mask = 0x80})})};
const struct object_coding card_atr_coding = {FIELDS({"atr", FIELD_BYTES})};
const struct object_coding c_apdu_coding = {command_apdu_fields};
const struct object_coding r_apdu_coding = {response_apdu_fields, .main = "status"};
