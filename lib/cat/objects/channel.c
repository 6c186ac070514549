/* Channels and their bearers (the Bearer Independent Protocol). */
#include <string.h>

#include "lib/cat/object.h"
#include "lib/cat/objects/shapes.h"
#include "lib/coding/codecs.h"

/* ---- Bearer description ---- */

/* TS 27.007 clause 6.7. */
static const struct name data_rate_names[] = {
    {0, "autobauding"},
    {1, "v21_300"},
    {2, "v22_1200"},
    {3, "v23_1200_75"},
    {4, "v22bis_2400"},
    {5, "v26ter_2400"},
    {6, "v32_4800"},
    {7, "v32_9600"},
    {12, "v34_9600"},
    {14, "v34_14400"},
    {15, "v34_19200"},
    {16, "v34_28800"},
    {17, "v34_33600"},
    {34, "v120_1200"},
    {36, "v120_2400"},
    {38, "v120_4800"},
    {39, "v120_9600"},
    {43, "v120_14400"},
    {47, "v120_19200"},
    {48, "v120_28800"},
    {49, "v120_38400"},
    {50, "v120_48000"},
    {51, "v120_56000"},
    {65, "v110_300"},
    {66, "v110_1200"},
    {68, "v110_2400"},
    {70, "v110_4800"},
    {71, "v110_9600"},
    {75, "v110_14400"},
    {79, "v110_19200"},
    {80, "v110_28800"},
    {81, "v110_38400"},
    {82, "v110_48000"},
    {83, "v110_56000"},
    {84, "x31_64000"},
    {115, "transparent_56000"},
    {116, "transparent_64000"},
    {120, "piafs_32000"},
    {121, "piafs_64000"},
    {130, "multimedia_28800"},
    {131, "multimedia_32000"},
    {132, "multimedia_33600"},
    {133, "multimedia_56000"},
    {134, "multimedia_64000"},
    {0},
};

static const struct field csd_fields[] = {
    {"data_rate", FIELD_INT, .defaulted = true, .names = data_rate_names},
    {"bearer_service", FIELD_INT, .defaulted = true,
     .names = NAMES({0, "asynchronous"}, {1, "synchronous"}, {2, "pad_access"}, {3, "packet_access"},
                    {4, "asynchronous_rdi"}, {5, "synchronous_rdi"}, {6, "pad_access_rdi"},
                    {7, "packet_access_rdi"})},
    {"connection_element", FIELD_INT, .defaulted = true, .preset = 1,
     .names = NAMES({0, "transparent"}, {1, "non_transparent"}, {2, "transparent_preferred"},
                    {3, "non_transparent_preferred"})},
    {0},
};

#define QOS_CLASS(key) \
    { \
        key, FIELD_INT, .defaulted = true, .help = "a class; 0 is the subscribed one" \
    }

static const struct field gprs_fields[] = {
    QOS_CLASS("precedence"),
    QOS_CLASS("delay"),
    QOS_CLASS("reliability"),
    QOS_CLASS("peak_throughput"),
    QOS_CLASS("mean_throughput"),
    {"pdp_type", FIELD_INT, .defaulted = true, .preset = 2, .names = NAMES({2, "ip"}, {7, "non_ip"})},
    {0},
};

/* TS 24.008 clause 10.5.6.4, but for '02': see doc/errata.md. */
const struct name pdp_type_names[] = {
    {0x01, "ppp"}, {0x02, "ip"}, {0x21, "ipv4"}, {0x57, "ipv6"}, {0x8D, "ipv4v6"}, {0},
};

/* TS 24.501 clause 9.11.4.11. */
const struct name pdu_session_type_names[] = {
    {1, "ipv4"}, {2, "ipv6"}, {3, "ipv4v6"}, {4, "unstructured"}, {5, "ethernet"}, {0},
};

#define BIT_RATE(key) \
    { \
        key, FIELD_INT, .size = 2, .defaulted = true, .help = "kbit/s" \
    }

static const struct field utran_fields[] = {
    {"traffic_class", FIELD_INT, .defaulted = true, .preset = 4,
     .names = NAMES({0, "conversational"}, {1, "streaming"}, {2, "interactive"}, {3, "background"},
                    {4, "subscribed"})},
    BIT_RATE("maximum_uplink"),
    BIT_RATE("maximum_downlink"),
    BIT_RATE("guaranteed_uplink"),
    BIT_RATE("guaranteed_downlink"),
    {"delivery_order", FIELD_INT, .defaulted = true, .preset = 2,
     .names = NAMES({0, "no"}, {1, "yes"}, {2, "subscribed"})},
    {"maximum_sdu_size", FIELD_INT, .defaulted = true},
    {"sdu_error_ratio", FIELD_INT, .defaulted = true, .max = 0x0F},
    {"residual_bit_error_ratio", FIELD_INT, .defaulted = true, .max = 0x0F},
    {"erroneous_sdu_delivery", FIELD_INT, .defaulted = true, .preset = 3,
     .names = NAMES({0, "no"}, {1, "yes"}, {2, "no_detect"}, {3, "subscribed"})},
    {"transfer_delay", FIELD_INT, .defaulted = true, .max = 0x3F},
    {"traffic_handling_priority", FIELD_INT, .defaulted = true},
    {"pdp_type", FIELD_INT, .defaulted = true, .preset = 0x21, .names = pdp_type_names},
    {0},
};

/* The codes of TS 24.301 clause 9.9.4.3. */
static const struct field eps_rate_fields[] = {
    {"maximum_uplink", FIELD_INT},
    {"maximum_downlink", FIELD_INT},
    {"guaranteed_uplink", FIELD_INT},
    {"guaranteed_downlink", FIELD_INT},
    {0},
};

static const struct field e_utran_fields[] = {
    {"qci", FIELD_INT, .defaulted = true, .preset = 9},
    {.kind = FIELD_GROUP,
     .leave = 1,
     .fields = FIELDS({"bit_rates", FIELD_GROUP, .optional = true, .fields = eps_rate_fields},
                      {"extended_bit_rates", FIELD_GROUP, .optional = true, .fields = eps_rate_fields},
                      {"extended_2_bit_rates", FIELD_GROUP, .optional = true, .fields = eps_rate_fields})},
    {"pdp_type", FIELD_INT, .defaulted = true, .preset = 2, .names = pdp_type_names},
    {0},
};

static const struct field ng_ran_fields[] = {
    {.kind = FIELD_BITS,
     .open = true,
     .fields = FIELDS({"pdu_session_type", FIELD_INT, .mask = 0x07, .defaulted = true, .preset = 3,
                       .names = pdu_session_type_names})},
    {"data", FIELD_BYTES, .optional = true},
    {0},
};

static const struct field local_link_fields[] = {
    {"service", FIELD_INT, .optional = true, .max = 7, .names = NAMES({0xFF, "remote"})},
    {"record", FIELD_BYTES, .optional = true},
    {0},
};

const struct object_coding bearer_description_coding = {
    .fields = FIELDS(
        {"type", FIELD_INT,
         .names = NAMES({0x01, "csd"}, {0x02, "gprs", "Packet service, on any radio"},
                        {0x03, "default", "The default bearer for the transport layer"},
                        {0x04, "local_link", "A local link of any technology"}, {0x05, "bluetooth"},
                        {0x06, "irda"}, {0x07, "rs232"}, {0x08, "cdma2000"},
                        {0x09, "utran", "Packet service with extended parameters"}, {0x0A, "wlan"},
                        {0x0B, "e_utran", "E-UTRAN, NG-RAN or mapped UTRAN packet service"}, {0x0C, "ng_ran"},
                        {0x10, "usb"})},
        {.kind = FIELD_CHOICE,
         .on = "type",
         .choices = CHOICES({0x01, csd_fields}, {0x02, gprs_fields}, {0x03, NO_FIELDS},
                            {0x04, local_link_fields, .mask = 0xFC}, {0x09, utran_fields}, {0x0A, NO_FIELDS},
                            {0x0B, e_utran_fields}, {0x0C, ng_ran_fields}, {0x10, local_link_fields},
                            {.otherwise = true, .fields = FIELDS({"data", FIELD_BYTES, .optional = true})})}),
};

/* ---- Addresses ---- */

enum {
    ADDRESS_IPV4 = 0x21,
    ADDRESS_IPV6 = 0x57,
};

static const struct field typed_address_fields[] = {
    {"type", FIELD_INT, .names = NAMES({ADDRESS_IPV4, "ipv4"}, {ADDRESS_IPV6, "ipv6"})},
    {.kind = FIELD_CHOICE,
     .on = "type",
     .choices = CHOICES({ADDRESS_IPV4, FIELDS({"address", FIELD_HOOK, .codec = &ipv4_codec})},
                        {ADDRESS_IPV6, FIELDS({"address", FIELD_HOOK, .codec = &ipv6_codec})},
                        {.otherwise = true, .fields = opaque_fields})},
    {0},
};

static bool decode_other_address(struct decoder *decoder, const struct field *field, struct bytes *in,
                                 struct value *map)
{
    if (in->len)
        return field_decode_part(decoder, typed_address_fields, in, map);
    value_add(decoder->arena, map, field->key, VALUE_NULL)->label = "The terminal is to obtain one";
    return true;
}

static bool encode_other_address(struct encoder *encoder, const struct field *field, const struct value *map)
{
    if (encoder_take(encoder, map, "type"))
        return field_encode_part(encoder, typed_address_fields, map);
    const struct value *address = encoder_take(encoder, map, field->key);
    const char *text = value_text(address);
    if (!address || address->type == VALUE_NULL || (text && !*text))
        return true;
    const uint8_t type = text && strchr(text, ':') ? ADDRESS_IPV6 : ADDRESS_IPV4;
    buf_byte(&encoder->out, type);
    scope_set(&encoder->scope, "type", type);
    return field_encode_part(encoder, &typed_address_fields[1], map);
}

static const struct field_codec other_address_codec = {
    decode_other_address, encode_other_address, "IPv4 or IPv6; null asks for one", .self_checking = true};

static const struct field other_address_fields[] = {{"address", FIELD_HOOK, .codec = &other_address_codec},
                                                    {0}};

const struct object_coding ip_address_list_coding = {
    .fields = FIELDS(
        {"addresses", FIELD_LIST,
         .fields = FIELDS(NESTED_TAG(0x3E, {0x3E, "other_address"}),
                          {.kind = FIELD_GROUP, .prefix = PREFIX_BER, .fields = other_address_fields})}),
};

const struct object_coding network_access_name_coding = {
    .fields = FIELDS({"apn", FIELD_HOOK, .codec = &apn_codec, .help = "an APN or a DNN"}),
};

/* ---- Channels ---- */

const struct name transport_names[] = {
    {1, "udp_client_remote", "UDP, UICC as client, remote connection"},
    {2, "tcp_client_remote", "TCP, UICC as client, remote connection"},
    {3, "tcp_server", "TCP, UICC as server"},
    {4, "udp_client_local", "UDP, UICC as client, local connection"},
    {5, "tcp_client_local", "TCP, UICC as client, local connection"},
    {6, "direct_channel", "Direct communication channel"},
    /* Short spellings, for encoding. */
    {1, "udp"},
    {2, "tcp"},
    {0},
};

const struct object_coding transport_level_coding = {
    .fields = FIELDS({"protocol", FIELD_INT, .names = transport_names}, {"port", FIELD_INT, .size = 2}),
};

const struct object_coding channel_data_length_coding = {
    .fields = FIELDS({"length", FIELD_INT, .help = "bytes; in a response 255 means more than 255"}),
};

const struct object_coding buffer_size_coding = {
    .fields = FIELDS({"size", FIELD_INT, .size = 2, .help = "bytes"}),
};

const struct object_coding channel_status_coding = {
    .fields = FIELDS(
        {.kind = FIELD_BITS,
         .fields = FIELDS({"channel", FIELD_INT, .mask = 0x07, .help = "0 when no channel is available"},
                          {"established", FIELD_FLAG, .mask = 0x80},
                          {.kind = FIELD_CHOICE,
                           .on = "established",
                           .choices = CHOICES({0, FIELDS({"listening", FIELD_FLAG, .mask = 0x40})})})},
        {"further_information", FIELD_INT, .defaulted = true,
         .names = NAMES({0, "none"}, {5, "link_dropped"})}),
};

const struct object_coding channel_data_coding = {.fields = opaque_fields};
const struct object_coding other_address_coding = {.fields = other_address_fields};
const struct object_coding dns_server_address_coding = {.fields = other_address_fields};
