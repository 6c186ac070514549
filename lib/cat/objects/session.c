/* Packet data sessions: the NAS requests that call control sees, and how a session ends. */
#include "lib/cat/object.h"
#include "lib/cat/objects/shapes.h"
#include "lib/coding/codecs.h"

/* ---- Information elements (TS 24.007 clause 11.2) ---- */

/* An optional element of one byte: the field's `preset` has its identifier, and its `fields` the rest. */
static struct field half_byte_bits(const struct field *field)
{
    return (struct field){.kind = FIELD_BITS, .preset = field->preset, .fields = field->fields};
}

static bool decode_half_byte(struct decoder *decoder, const struct field *field, struct bytes *in,
                             struct value *map)
{
    const bool present = in->len && (in->data[0] & 0xF0) == field->preset;
    return !present || field_decode_part(decoder, FIELDS(half_byte_bits(field)), in, map);
}

static bool encode_half_byte(struct encoder *encoder, const struct field *field, const struct value *map)
{
    return !encoder_take(encoder, map, field->key) ||
           field_encode_part(encoder, FIELDS(half_byte_bits(field)), map);
}

static const struct field_codec half_byte_codec = {decode_half_byte, encode_half_byte, "may be left out",
                                                   .self_checking = true};

#define HALF_BYTE(identifier, key, ...) \
    { \
        key, FIELD_HOOK, .codec = &half_byte_codec, .preset = (identifier), \
                         .fields = FIELDS({key, __VA_ARGS__}) \
    }

static const struct field short_element_fields[] = {{"data", FIELD_BYTES, .prefix = PREFIX_BYTE}, {0}};
static const struct field long_element_fields[] = {{"data", FIELD_BYTES, .prefix = PREFIX_TWO_BYTES}, {0}};

/* An identifier with b8 set is a whole element. The arguments are the formats of a protocol's own. */
#define ELEMENTS(element_names, ...) \
    { \
        "elements", FIELD_LIST, \
            .optional = true, \
            .fields = FIELDS({"element", FIELD_INT, .open = true, .names = (element_names)}, \
                             {.kind = FIELD_CHOICE, \
                              .on = "element", \
                              .choices = CHOICES({0x80, NO_FIELDS, .mask = 0x80}, __VA_ARGS__, \
                                                 {.otherwise = true, .fields = short_element_fields})}) \
    }

#define ACCESS_POINT(key, identifier) \
    { \
        key, FIELD_HOOK, .tag = (identifier), .prefix = PREFIX_BYTE, .optional = true, .codec = &apn_codec \
    }

/* ---- ACTIVATE PDP CONTEXT REQUEST (TS 24.008 clause 9.5.1) ---- */

static const struct name pdp_element_names[] = {
    {0x27, "protocol_configuration_options"},
    {0x28, "access_point_name"},
    {0x33, "nbifom_container"},
    {0x7B, "extended_protocol_configuration_options"},
    {0xA1, "initial_request"},
    {0xA2, "handover"},
    {0xA4, "emergency"},
    {0xC0, "normal_priority"},
    {0xC1, "low_priority"},
    {0},
};

static const struct field pdp_address_fields[] = {
    {.kind = FIELD_BITS,
     .open = true,
     .fields = FIELDS({"organisation", FIELD_INT, .mask = 0x0F, .defaulted = true, .preset = 1,
                       .names = NAMES({0, "etsi"}, {1, "ietf"}, {15, "none"})})},
    {.kind = FIELD_CHOICE,
     .on = "organisation",
     .choices = CHOICES({0, FIELDS({"pdp_type", FIELD_INT, .names = NAMES({1, "ppp"}, {2, "non_ip"})})},
                        {.otherwise = true,
                         .fields = FIELDS({"pdp_type", FIELD_INT, .defaulted = true, .preset = 0x21,
                                           .open = true, .names = pdp_type_names})})},
    {.kind = FIELD_CHOICE,
     .on = "pdp_type",
     .choices =
         CHOICES({0x21, FIELDS({"address", FIELD_HOOK, .optional = true, .codec = &ipv4_codec})},
                 {0x57, FIELDS({"address", FIELD_HOOK, .optional = true, .codec = &ipv6_codec})},
                 {0x8D, FIELDS({"address", FIELD_HOOK, .optional = true, .codec = &ipv4_codec},
                               {"ipv6_address", FIELD_HOOK, .optional = true, .codec = &ipv6_codec})})},
    {0},
};

const struct object_coding pdp_context_parameters_coding = {
    .fields = FIELDS(
        {.kind = FIELD_BITS,
         .preset = 0x0A,
         .fields = FIELDS({"transaction", FIELD_INT, .mask = 0x70, .defaulted = true},
                          {"to_originator", FIELD_FLAG, .mask = 0x80})},
        {.kind = FIELD_CHOICE,
         .on = "transaction",
         .choices =
             CHOICES({7, FIELDS({.kind = FIELD_BITS,
                                 .preset = 0x80,
                                 .fields = FIELDS({"extended_transaction", FIELD_INT, .mask = 0x7F})})})},
        {"message", FIELD_INT, .defaulted = true, .preset = 0x41,
         .names = NAMES({0x41, "activate_pdp_context_request"})},
        {"nsapi", FIELD_INT, .defaulted = true, .preset = 5, .max = 15},
        {"llc_sapi", FIELD_INT, .defaulted = true, .max = 15}, {"qos", FIELD_BYTES, .prefix = PREFIX_BYTE},
        {.kind = FIELD_GROUP, .prefix = PREFIX_BYTE, .fields = pdp_address_fields}, ACCESS_POINT("apn", 0x28),
        ELEMENTS(pdp_element_names, {0x7B, long_element_fields})),
    .main = "apn",
};

/* ---- PDN CONNECTIVITY REQUEST (TS 24.301 clause 8.3.20) ---- */

static const struct name pdn_element_names[] = {
    {0x27, "protocol_configuration_options"},
    {0x28, "access_point_name"},
    {0x33, "nbifom_container"},
    {0x66, "header_compression_configuration"},
    {0x7B, "extended_protocol_configuration_options"},
    {0xC0, "normal_priority"},
    {0xC1, "low_priority"},
    {0},
};

const struct object_coding eps_pdn_parameters_coding = {
    .fields = FIELDS(
        {.kind = FIELD_BITS,
         .preset = 0x02,
         .fields = FIELDS({"bearer_identity", FIELD_INT, .mask = 0xF0, .defaulted = true})},
        {"transaction", FIELD_INT, .defaulted = true, .preset = 1},
        {"message", FIELD_INT, .defaulted = true, .preset = 0xD0,
         .names = NAMES({0xD0, "pdn_connectivity_request"})},
        {.kind = FIELD_BITS,
         .fields = FIELDS(
             {"pdn_type", FIELD_INT, .mask = 0x70, .defaulted = true, .preset = 3,
              .names = NAMES({1, "ipv4"}, {2, "ipv6"}, {3, "ipv4v6"}, {5, "non_ip"}, {6, "ethernet"})},
             {"request_type", FIELD_INT, .mask = 0x07, .defaulted = true, .preset = 1, .open = true,
              .names = NAMES({1, "initial_request"}, {2, "handover"}, {4, "emergency"},
                             {6, "emergency_handover"})})},
        HALF_BYTE(0xD0, "esm_information_transfer", FIELD_FLAG, .mask = 0x01), ACCESS_POINT("apn", 0x28),
        ELEMENTS(pdn_element_names, {0x78, long_element_fields, .mask = 0xF8})),
    .main = "apn",
};

/* ---- A DNN, then PDU SESSION ESTABLISHMENT REQUEST (TS 24.501 clause 8.3.1) ---- */

static const struct name pdu_element_names[] = {
    {0x28, "5gsm_capability"},
    {0x39, "dn_request_container"},
    {0x55, "maximum_packet_filters"},
    {0x66, "header_compression_configuration"},
    {0x7B, "extended_protocol_configuration_options"},
    {0xB0, "always_on_not_requested"},
    {0xB1, "always_on_requested"},
    {0},
};

static const struct name integrity_rate_names[] = {{0x00, "64_kbps"}, {0x01, "null"}, {0xFF, "full"}, {0}};
static const struct field packet_filter_count_fields[] = {{"data", FIELD_BYTES, .size = 2}, {0}};

const struct object_coding pdu_session_parameters_coding = {
    .fields =
        FIELDS(ACCESS_POINT("dnn", 0x25), {.kind = FIELD_CONSTANT, .preset = 0x2E},
               {"session_identity", FIELD_INT, .defaulted = true, .preset = 1},
               {"transaction", FIELD_INT, .defaulted = true, .preset = 1},
               {"message", FIELD_INT, .defaulted = true, .preset = 0xC1,
                .names = NAMES({0xC1, "pdu_session_establishment_request"})},
               {"integrity_rate_uplink", FIELD_INT, .defaulted = true, .preset = 0xFF,
                .names = integrity_rate_names},
               {"integrity_rate_downlink", FIELD_INT, .defaulted = true, .preset = 0xFF,
                .names = integrity_rate_names},
               HALF_BYTE(0x90, "pdu_session_type", FIELD_INT, .mask = 0x07, .names = pdu_session_type_names),
               HALF_BYTE(0xA0, "ssc_mode", FIELD_INT, .mask = 0x07),
               ELEMENTS(pdu_element_names, {0x55, packet_filter_count_fields},
                        {0x70, long_element_fields, .mask = 0xF0})),
    .main = "dnn",
};

/* ---- Data connection status change ---- */

const struct object_coding data_connection_status_coding = {
    .fields =
        FIELDS({"status", FIELD_INT, .names = NAMES({0, "successful"}, {1, "rejected"}, {2, "dropped"})}),
};

const struct object_coding data_connection_type_coding = {
    .fields = FIELDS({"type", FIELD_INT, .names = NAMES({0, "pdp"}, {1, "pdn"}, {2, "pdu"})}),
};

/* Two codes mean one thing on NG-RAN, and another on older radios. */
const struct object_coding pdp_type_coding = {
    .fields = FIELDS({"type", FIELD_INT,
                      .names = NAMES({0, "ipv4"}, {1, "ipv6"}, {3, "ipv4v6"},
                                     {4, "ppp_or_unstructured", "Unstructured on NG-RAN, else PPP"},
                                     {5, "non_ip_or_ethernet", "Ethernet on NG-RAN, else non-IP"}, {4, "ppp"},
                                     {4, "unstructured"}, {5, "non_ip"}, {5, "ethernet"})}),
};

/* The SM, ESM and 5GSM causes together. */
static const struct name session_cause_names[] = {
    {8, "operator_determined_barring"},
    {26, "insufficient_resources"},
    {27, "missing_or_unknown_apn", "Missing or unknown APN or DNN"},
    {28, "unknown_type", "Unknown PDP, PDN or PDU session type"},
    {29, "user_authentication_failed"},
    {30, "rejected_by_gateway"},
    {31, "rejected_unspecified"},
    {32, "service_option_not_supported"},
    {33, "service_option_not_subscribed"},
    {34, "service_option_out_of_order"},
    {35, "identity_already_in_use", "PTI or NSAPI already in use"},
    {36, "regular_deactivation"},
    {37, "qos_not_accepted"},
    {38, "network_failure"},
    {39, "reactivation_requested"},
    {41, "tft_semantic_error"},
    {42, "tft_syntactical_error"},
    {43, "invalid_identity", "Unknown PDP context, EPS bearer or PDU session"},
    {44, "packet_filter_semantic_error"},
    {45, "packet_filter_syntactical_error"},
    {47, "pti_mismatch"},
    {49, "last_pdn_disconnection_not_allowed"},
    {50, "only_ipv4_allowed"},
    {51, "only_ipv6_allowed"},
    {52, "only_single_address_bearers_allowed"},
    {53, "esm_information_not_received"},
    {54, "connection_does_not_exist"},
    {55, "multiple_connections_not_allowed"},
    {56, "collision_with_network_request"},
    {57, "only_ipv4v6_allowed"},
    {58, "only_non_ip_allowed", "Only non-IP or unstructured allowed"},
    {59, "unsupported_qos_class", "Unsupported QCI or 5QI"},
    {60, "bearer_handling_not_supported"},
    {61, "only_ethernet_allowed"},
    {65, "maximum_bearers_reached"},
    {66, "apn_not_supported_here"},
    {67, "insufficient_resources_for_slice_and_dnn"},
    {68, "ssc_mode_not_supported"},
    {69, "insufficient_resources_for_slice"},
    {70, "missing_or_unknown_dnn_in_slice"},
    {81, "invalid_transaction_identity"},
    {82, "integrity_rate_too_low"},
    {83, "qos_semantic_error"},
    {84, "qos_syntactical_error"},
    {85, "invalid_mapped_bearer_identity"},
    NAS_PROTOCOL_ERRORS,
    {112, "apn_restriction_incompatible"},
    {113, "multiple_accesses_not_allowed"},
    {0},
};

const struct object_coding sm_cause_coding = {
    .fields = FIELDS({"cause", FIELD_INT, .open = true, .names = session_cause_names}),
};
