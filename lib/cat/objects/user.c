/* Texts, menus, tones and icons. */
#include "lib/cat/message.h"
#include "lib/cat/object.h"
#include "lib/coding/codecs.h"

enum {
    GET_INKEY = 0x22,
    YES_NO_REQUESTED = 0x04,
};

/* Where GET INKEY asks for yes or no, the answer is a number and not a character (TS 102 223 clause 6.8.5).
 */
static const struct field answer_fields[] = {
    {"dcs", FIELD_INT, .defaulted = true, .preset = 0x04},
    {"answer", FIELD_INT, .names = NAMES({0, "no"}, {1, "yes"})},
    {0},
};

static bool decode_text_string(struct decoder *decoder, const struct field *field, struct bytes *in,
                               struct value *map)
{
    const struct field_scope *scope = &decoder->scope;
    if (in->len == 2 && in->data[1] <= 1 && scope_get(scope, "kind") == CAT_RESPONSE &&
        scope_get(scope, "command") == GET_INKEY && scope_get(scope, "qualifier") & YES_NO_REQUESTED)
        return field_decode_part(decoder, answer_fields, in, map);
    return dcs_text_codec.decode(decoder, field, in, map);
}

static bool encode_text_string(struct encoder *encoder, const struct field *field, const struct value *map)
{
    return encoder_take(encoder, map, "answer") ? field_encode_part(encoder, answer_fields, map)
                                                : dcs_text_codec.encode(encoder, field, map);
}

static const struct field_codec text_string_codec = {
    decode_text_string, encode_text_string,
    "text, or null; dcs=0 packs it, 4 does not, 8 is UCS2; or answer=yes or no", .self_checking = true,
    .marks_values = true};

const struct object_coding alpha_identifier_coding = {alpha_fields};
const struct object_coding text_string_coding = {FIELDS({"text", FIELD_HOOK, .codec = &text_string_codec})};
const struct object_coding default_text_coding = {dcs_text_fields};
const struct object_coding help_request_coding = {NO_FIELDS};
const struct object_coding immediate_response_coding = {NO_FIELDS};

const struct object_coding item_coding = {
    FIELDS({"id", FIELD_INT}, {"text", FIELD_HOOK, .codec = &alpha_codec}), .main = "text", .nullable = true};
const struct object_coding item_identifier_coding = {FIELDS({"id", FIELD_INT})};

const struct object_coding response_length_coding = {
    FIELDS({"min", FIELD_INT, .defaulted = true},
           {"max", FIELD_INT, .defaulted = true, .preset = 0xFF, .help = "255 is no limit"}),
    .main = "max"};

const struct object_coding duration_coding = {
    FIELDS({"unit", FIELD_INT,
            .names = NAMES({0, "minutes"}, {1, "seconds"}, {2, "tenths", "tenths of a second"}),
            .defaulted = true, .preset = 1},
           {"interval", FIELD_INT, .min = 1, .max = 255}),
    .main = "interval"};

static const struct name tones[] = {
    {0x01, "dial"},
    {0x02, "busy", "called subscriber busy"},
    {0x03, "congestion"},
    {0x04, "radio_path_acknowledge"},
    {0x05, "radio_path_unavailable"},
    {0x06, "error", "error or special information"},
    {0x07, "call_waiting"},
    {0x08, "ringing"},
    {0x10, "beep", "general beep"},
    {0x11, "positive", "positive acknowledgement"},
    {0x12, "negative", "negative acknowledgement"},
    {0x13, "user_ringing", "the user's ringing tone"},
    {0x14, "user_sms_alert", "the user's SMS alert"},
    {0x15, "critical_alert"},
    {0x20, "vibrate_only"},
    {0x30, "happy"},
    {0x31, "sad"},
    {0x32, "urgent_action"},
    {0x33, "question"},
    {0x34, "message_received"},
    {0x40, "melody_1"},
    {0x41, "melody_2"},
    {0x42, "melody_3"},
    {0x43, "melody_4"},
    {0x44, "melody_5"},
    {0x45, "melody_6"},
    {0x46, "melody_7"},
    {0x47, "melody_8"},
    {0},
};

const struct object_coding tone_coding = {FIELDS({"tone", FIELD_INT, .names = tones})};

/* The commands that clause 9.4 allows here. The terminal ignores any other value. */
static const struct name next_actions[] = {
    {0x00, "none"},
    {0x10, "set_up_call"},
    {0x11, "send_ss"},
    {0x12, "send_ussd"},
    {0x13, "send_short_message"},
    {0x15, "launch_browser"},
    {0x20, "play_tone"},
    {0x21, "display_text"},
    {0x22, "get_inkey"},
    {0x23, "get_input"},
    {0x24, "select_item"},
    {0x25, "set_up_menu"},
    {0x28, "set_up_idle_mode_text"},
    {0x30, "perform_card_apdu"},
    {0x31, "power_on_card"},
    {0x32, "power_off_card"},
    {0x33, "get_reader_status"},
    {0x40, "open_channel"},
    {0x41, "close_channel"},
    {0x42, "receive_data"},
    {0x43, "send_data"},
    {0x44, "get_channel_status"},
    {0x45, "service_search"},
    {0x46, "get_service_information"},
    {0x60, "retrieve_multimedia_message"},
    {0x61, "submit_multimedia_message"},
    {0x62, "display_multimedia_message"},
    {0x81, "end_of_session"},
    {0},
};

const struct object_coding items_next_action_coding = {
    FIELDS({"actions", FIELD_LIST, .plain = true,
            .fields = FIELDS({"action", FIELD_INT, .names = next_actions, .open = true})})};

#define ICON_QUALIFIER \
    { \
        .kind = FIELD_BITS, \
        .fields = \
            FIELDS({"with_text", FIELD_FLAG, .mask = 0x01, .help = "the icon is not self-explanatory"}) \
    }

const struct object_coding icon_identifier_coding = {
    FIELDS(ICON_QUALIFIER, {"record", FIELD_INT, .help = "in EF.IMG"}), .main = "record"};
const struct object_coding item_icon_list_coding = {
    FIELDS(ICON_QUALIFIER, {"records", FIELD_LIST, .plain = true, .fields = FIELDS({"record", FIELD_INT})}),
    .main = "records"};

const struct object_coding language_coding = {
    FIELDS({"language", FIELD_HOOK, .codec = &gsm_codec, .size = 2, .help = "ISO 639"})};

const struct object_coding browser_identity_coding = {
    FIELDS({"browser", FIELD_INT,
            .names = NAMES({0, "default"}, {1, "wml", "WML"}, {2, "html", "HTML"}, {3, "xhtml", "XHTML"},
                           {4, "chtml", "CHTML"})})};
const struct object_coding url_coding = {FIELDS({"url", FIELD_HOOK, .codec = &gsm_codec})};
const struct object_coding bearer_coding = {
    FIELDS({"bearers", FIELD_LIST, .plain = true,
            .fields = FIELDS({"bearer", FIELD_INT,
                              .names = NAMES({0, "sms", "SMS"}, {1, "csd", "circuit switched data"},
                                             {2, "ussd", "USSD"}, {3, "packet", "packet switched"})})})};
const struct object_coding provisioning_file_coding = {FIELDS({"path", FIELD_HOOK, .codec = &path_codec})};
const struct object_coding browser_termination_cause_coding = {
    FIELDS({"cause", FIELD_INT,
            .names = NAMES({0, "user", "user termination"}, {1, "error", "error termination"})})};
