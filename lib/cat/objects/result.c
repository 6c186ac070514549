/* The result (clause 8.12), and the cause of a call's end (clause 8.26), which shares its codes. */
#include "lib/cat/object.h"
#include "lib/coding/ss.h"

static const struct name general_results[] = {
    {0x00, "ok", "command performed successfully"},
    {0x01, "partial_comprehension", "performed with partial comprehension"},
    {0x02, "missing_information", "performed with missing information"},
    {0x03, "additional_efs_read", "REFRESH performed with additional EFs read"},
    {0x04, "icon_not_displayed", "performed, but the icon could not be displayed"},
    {0x05, "modified_by_call_control", "performed, but modified by call control"},
    {0x06, "limited_service", "performed, limited service"},
    {0x07, "with_modification", "performed with modification"},
    {0x08, "naa_not_active", "REFRESH performed, but the NAA was not active"},
    {0x09, "tone_not_played", "performed, tone not played"},
    {0x10, "session_terminated", "session terminated by the user"},
    {0x11, "backward_move", "backward move requested by the user"},
    {0x12, "no_response", "no response from the user"},
    {0x13, "help_required", "help required by the user"},
    {0x14, "transaction_terminated", "USSD or SS transaction terminated by the user"},
    {0x20, "terminal_busy", "terminal currently unable to process the command"},
    {0x21, "network_busy", "network currently unable to process the command"},
    {0x22, "user_rejected", "the user did not accept the command"},
    {0x23, "user_cleared_call", "the user cleared the call before connection"},
    {0x24, "timer_contradiction", "action contradicts the timer's state"},
    {0x25, "call_control_temporary", "call control, temporary problem"},
    {0x26, "browser_error", "launch browser generic error"},
    {0x27, "mms_temporary", "MMS temporary problem"},
    {0x28, "bip_temporary", "Bearer Independent Protocol temporary error"},
    {0x30, "beyond_capabilities", "command beyond the terminal's capabilities"},
    {0x31, "type_not_understood", "command type not understood"},
    {0x32, "data_not_understood", "command data not understood"},
    {0x33, "number_not_known", "command number not known"},
    {0x34, "ss_error", "SS return error"},
    {0x35, "sms_error", "SMS RP-ERROR"},
    {0x36, "values_missing", "required values are missing"},
    {0x37, "ussd_error", "USSD return error"},
    {0x38, "multiple_card_error", "multiple card commands error"},
    {0x39, "call_control_permanent", "call control or MO SMS control, permanent problem"},
    {0x3A, "bip_error", "Bearer Independent Protocol error"},
    {0x3B, "access_technology_unable", "access technology unable to process the command"},
    {0x3C, "frames_error"},
    {0x3D, "mms_error", "MMS error"},
    {0},
};

#define NO_CAUSE \
    { \
        0x00, "no_specific_cause" \
    }

static const struct name terminal_problems[] = {
    NO_CAUSE,
    {0x01, "screen_busy"},
    {0x02, "busy_on_call"},
    {0x03, "busy_on_ss", "busy on an SS transaction"},
    {0x04, "no_service"},
    {0x05, "access_class_barred"},
    {0x06, "radio_resource_not_granted"},
    {0x07, "not_in_speech_call"},
    {0x08, "busy_on_ussd", "busy on a USSD transaction"},
    {0x09, "busy_on_dtmf", "busy on SEND DTMF"},
    {0x0A, "no_naa_active", "no NAA active"},
    {0},
};

static const struct name browser_problems[] = {
    NO_CAUSE,
    {0x01, "bearer_unavailable"},
    {0x02, "browser_unavailable"},
    {0x03, "provisioning_unreadable"},
    {0x04, "default_url_unavailable"},
    {0},
};

static const struct name card_problems[] = {
    NO_CAUSE,
    {0x01, "reader_absent"},
    {0x02, "card_absent"},
    {0x03, "reader_busy"},
    {0x04, "card_powered_off"},
    {0x05, "apdu_format_error"},
    {0x06, "mute_card"},
    {0x07, "transmission_error"},
    {0x08, "protocol_not_supported"},
    {0x09, "reader_not_valid"},
    {0},
};

static const struct name control_problems[] = {
    NO_CAUSE, {0x01, "action_not_allowed"}, {0x02, "request_type_changed"}, {0}};

static const struct name channel_problems[] = {
    NO_CAUSE,
    {0x01, "no_channel_available"},
    {0x02, "channel_closed"},
    {0x03, "channel_not_valid", "channel identifier not valid"},
    {0x04, "buffer_size_not_available"},
    {0x05, "security_error"},
    {0x06, "transport_not_available"},
    {0x07, "remote_unreachable"},
    {0x08, "service_error"},
    {0x09, "service_unknown"},
    {0x10, "port_not_available"},
    {0x11, "bad_launch_parameters"},
    {0x12, "launch_failed"},
    {0x13, "permanently_refused"},
    {0x14, "ipv4_only", "only IPv4 is allowed"},
    {0x15, "ipv6_only", "only IPv6 is allowed"},
    {0x16, "ipv6_failed", "IPv6 is not allowed, after IP layer failures"},
    {0},
};

static const struct name frame_problems[] = {
    NO_CAUSE,
    {0x01, "frame_not_valid"},
    {0x02, "too_many_frames"},
    {0x03, "no_frame_defined"},
    {0x04, "size_not_supported"},
    {0x05, "default_frame_not_valid"},
    {0},
};

/* TS 24.011 table 8.4. */
static const struct name sms_problems[] = {
    NO_CAUSE,
    {1, "unassigned_number"},
    {8, "operator_barring"},
    {10, "call_barred"},
    {21, "transfer_rejected"},
    {22, "memory_exceeded"},
    {27, "destination_out_of_order"},
    {28, "unidentified_subscriber"},
    {29, "facility_rejected"},
    {30, "unknown_subscriber"},
    {38, "network_out_of_order"},
    {41, "temporary_failure"},
    {42, "congestion"},
    {47, "resources_unavailable"},
    {50, "facility_not_subscribed"},
    {69, "facility_not_implemented"},
    {81, "invalid_reference"},
    {95, "semantically_incorrect"},
    {96, "invalid_mandatory_information"},
    {97, "message_type_unknown"},
    {98, "message_not_compatible"},
    {99, "element_unknown"},
    {111, "protocol_error"},
    {127, "interworking"},
    {0},
};

/* TS 24.008 table 10.5.123. Both of their uses have bit 8 set. */
#define CAUSE(code, name) \
    { \
        0x80 | (code), name \
    }

static const struct name call_causes[] = {
    NO_CAUSE,
    CAUSE(1, "unassigned_number"),
    CAUSE(3, "no_route"),
    CAUSE(6, "channel_unacceptable"),
    CAUSE(8, "operator_barring"),
    CAUSE(13, "completed_elsewhere"),
    CAUSE(16, "normal_clearing"),
    CAUSE(17, "user_busy"),
    CAUSE(18, "no_user_responding"),
    CAUSE(19, "no_answer"),
    CAUSE(21, "call_rejected"),
    CAUSE(22, "number_changed"),
    CAUSE(24, "rejected_by_feature"),
    CAUSE(25, "pre_emption"),
    CAUSE(26, "non_selected_user_clearing"),
    CAUSE(27, "destination_out_of_order"),
    CAUSE(28, "invalid_number_format"),
    CAUSE(29, "facility_rejected"),
    CAUSE(30, "status_enquiry_response"),
    CAUSE(31, "normal_unspecified"),
    CAUSE(34, "no_channel_available"),
    CAUSE(38, "network_out_of_order"),
    CAUSE(41, "temporary_failure"),
    CAUSE(42, "congestion"),
    CAUSE(43, "access_information_discarded"),
    CAUSE(44, "requested_channel_unavailable"),
    CAUSE(47, "resources_unavailable"),
    CAUSE(49, "quality_unavailable"),
    CAUSE(50, "facility_not_subscribed"),
    CAUSE(55, "barred_within_cug"),
    CAUSE(57, "bearer_not_authorised"),
    CAUSE(58, "bearer_not_available"),
    CAUSE(63, "service_not_available"),
    CAUSE(65, "bearer_not_implemented"),
    CAUSE(68, "acm_exceeded"),
    CAUSE(69, "facility_not_implemented"),
    CAUSE(70, "only_restricted_digital"),
    CAUSE(79, "service_not_implemented"),
    CAUSE(81, "invalid_transaction"),
    CAUSE(87, "not_member_of_cug"),
    CAUSE(88, "incompatible_destination"),
    CAUSE(91, "invalid_transit_network"),
    CAUSE(95, "semantically_incorrect"),
    CAUSE(96, "invalid_mandatory_information"),
    CAUSE(97, "message_type_unknown"),
    CAUSE(98, "message_type_not_compatible"),
    CAUSE(99, "element_unknown"),
    CAUSE(100, "conditional_element_error"),
    CAUSE(101, "message_not_compatible"),
    CAUSE(102, "timer_expiry"),
    CAUSE(111, "protocol_error"),
    CAUSE(127, "interworking"),
    {0},
};

/* TS 24.008 clause 10.5.7.4a. */
static const struct field retry_timer[] = {
    {.kind = FIELD_BITS,
     .fields =
         FIELDS({"unit", FIELD_INT, .mask = 0xE0,
                 .names = NAMES({0, "ten_minutes"}, {1, "hours"}, {2, "ten_hours"}, {3, "two_seconds"},
                                {4, "thirty_seconds"}, {5, "minutes"}, {6, "320_hours"}, {7, "deactivated"})},
                {"value", FIELD_INT, .mask = 0x1F})},
    {0},
};

/* A cause that is mandatory is optional here, so that the message's rules can name its absence. */
#define MORE \
    { \
        "more", FIELD_BYTES, .optional = true \
    }
#define ADDITIONAL(list, ...) \
    FIELDS({"additional", FIELD_INT, .names = (list), .optional = true, __VA_ARGS__}, MORE)

static const struct field unspecified[] = {{"additional", FIELD_BYTES, .optional = true}, {0}};

enum {
    SEND_SS = 0x11,
};

static const struct field performed[] = {
    {.kind = FIELD_CHOICE,
     .on = "command",
     .choices =
         CHOICES({SEND_SS, FIELDS({"additional", FIELD_GROUP, .fields = ss_result_fields, .optional = true})},
                 {.fields = unspecified, .otherwise = true})},
    {0},
};

const struct object_coding result_coding = {FIELDS(
    {"general", FIELD_INT, .names = general_results},
    {.kind = FIELD_CHOICE,
     .on = "general",
     .choices = CHOICES(
         {0x00, performed, .mask = 0xF0}, {0x20, ADDITIONAL(terminal_problems, .open = false)},
         {0x21, ADDITIONAL(call_causes, .open = true)}, {0x26, ADDITIONAL(browser_problems, .open = false)},
         {0x28, FIELDS({"additional", FIELD_GROUP, .fields = retry_timer, .optional = true}, MORE)},
         {0x34, ADDITIONAL(ss_error_names, .open = true)}, {0x35, ADDITIONAL(sms_problems, .open = true)},
         {0x37, ADDITIONAL(ss_error_names, .open = true)}, {0x38, ADDITIONAL(card_problems, .open = false)},
         {0x39, ADDITIONAL(control_problems, .open = false)},
         {0x3A, ADDITIONAL(channel_problems, .open = false)},
         {0x3C, ADDITIONAL(frame_problems, .open = false)},
         {0x3D, ADDITIONAL(NAMES(NO_CAUSE), .open = false)}, {.fields = unspecified, .otherwise = true})})};

/* Octet 3a is there when octet 3 is not the last of its group, but the conformance tests clear that bit
 * and leave the octet out. */
static const struct field recommendation[] = {{"recommendation", FIELD_INT, .optional = true}, {0}};

static bool decode_recommendation(struct decoder *decoder, const struct field *field, struct bytes *in,
                                  struct value *map)
{
    return scope_get(&decoder->scope, field->on) || in->len < 2 ||
           field_decode_part(decoder, recommendation, in, map);
}

static bool encode_recommendation(struct encoder *encoder, const struct field *field, const struct value *map)
{
    return scope_get(&encoder->scope, field->on) || field_encode_part(encoder, recommendation, map);
}

static const struct field_codec recommendation_codec = {decode_recommendation, encode_recommendation,
                                                        "a number, if last_octet is false", true};

/* TS 24.008 clause 10.5.4.11, from octet 3. No bytes mean a radio link timeout. */
const struct object_coding cause_coding = {
    FIELDS({.kind = FIELD_BITS,
            .preset = 0x80,
            .fields = FIELDS({"location", FIELD_INT, .mask = 0x0F, .defaulted = true,
                              .names = NAMES({0, "user"}, {1, "local_private_network"},
                                             {2, "local_public_network"}, {3, "transit_network"},
                                             {4, "remote_public_network"}, {5, "remote_private_network"},
                                             {7, "international_network"}, {10, "beyond_interworking"})},
                             {"standard", FIELD_INT, .mask = 0x60, .defaulted = true, .preset = 3,
                              .names = NAMES({0, "q931", "ITU-T Q.931"}, {1, "international"},
                                             {2, "national"}, {3, "gsm", "GSM"})},
                             {"last_octet", FIELD_FLAG, .mask = 0x80})},
           {"recommendation", FIELD_HOOK, .codec = &recommendation_codec, .on = "last_octet"},
           {"value", FIELD_INT, .names = call_causes, .open = true},
           {"diagnostics", FIELD_BYTES, .optional = true}),
    .main = "value", .nullable = true};
