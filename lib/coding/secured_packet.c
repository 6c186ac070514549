/* The clear part of the header of a secured packet (TS 102 225 clause 5). */
#include "lib/coding/hook.h"
#include "lib/coding/user_data.h"

enum {
    /* From the SPI to the padding counter, and from the TAR to the status code. */
    COMMAND_HEADER_SIZE = 13,
    RESPONSE_HEADER_SIZE = 10,
};

static const struct name integrity_names[] = {
    {0, "none"}, {1, "redundancy_check"}, {2, "cryptographic_checksum"}, {3, "digital_signature"}, {0},
};

static const struct field command_header_fields[] = {
    {"spi", FIELD_BITS, .size = 2,
     .fields = FIELDS({"integrity", FIELD_INT, .mask = 0x0300, .names = integrity_names},
                      {"ciphered", FIELD_FLAG, .mask = 0x0400},
                      {"counter_mode", FIELD_INT, .mask = 0x1800,
                       .names = NAMES({0, "none"}, {1, "unchecked"}, {2, "higher"}, {3, "one_higher"})},
                      {"proof_of_receipt", FIELD_INT, .mask = 0x0003,
                       .names = NAMES({0, "never"}, {1, "always"}, {2, "on_error"})},
                      {"proof_integrity", FIELD_INT, .mask = 0x000C, .names = integrity_names},
                      {"proof_ciphered", FIELD_FLAG, .mask = 0x0010},
                      {"proof_by_submit", FIELD_FLAG, .mask = 0x0020})},
    {"kic", FIELD_INT, .defaulted = true},
    {"kid", FIELD_INT, .defaulted = true},
    {"tar", FIELD_BYTES, .size = 3},
    {.kind = FIELD_CHOICE,
     .on = "ciphered",
     .choices = CHOICES({0, FIELDS({"counter", FIELD_INT, .size = 5, .defaulted = true},
                                   {"padding_count", FIELD_INT, .defaulted = true})})},
    {0},
};

/* Only the command says whether its response is ciphered, so nothing after the TAR can be read. */
static const struct field response_header_fields[] = {{"tar", FIELD_BYTES, .size = 3}, {0}};

static const struct field length_field = {"length", FIELD_INT, .size = 2, .max = 0xFFFF};
static const struct field header_length_field = {"header_length", FIELD_INT, .max = 0xFF};
/* TS 31.115 has none, but the packets of the conformance tests have a zero byte in its place. */
static const struct field identifier_field = {"header_identifier", FIELD_INT, .optional = true};
static const struct field data_field = {"data", FIELD_BYTES, .defaulted = true};

static bool decode_packet(struct decoder *decoder, const struct field *field, struct bytes *in,
                          struct value *map)
{
    if (!field_decode_part(decoder, FIELDS(length_field), in, map) ||
        (in->len && in->data[0] == 0 && !field_decode_part(decoder, FIELDS(identifier_field), in, map)) ||
        !field_decode_part(decoder, FIELDS(header_length_field), in, map) ||
        !field_decode_part(decoder, field->fields, in, map))
        return false;
    const int64_t checksum_size = value_get_int(map, header_length_field.key, 0) - COMMAND_HEADER_SIZE;
    if (value_get(map, "counter") && checksum_size > 0) {
        const struct bytes checksum = bytes_take(in, (size_t)checksum_size);
        decoder_mark(decoder, value_add_bytes(decoder->arena, map, "checksum", checksum), checksum);
    }
    return field_decode_part(decoder, FIELDS(data_field), in, map);
}

/* The lengths are worked out unless they are given: the first part of a long packet counts all the parts. */
static bool encode_packet(struct encoder *encoder, const struct field *field, const struct value *map)
{
    struct buf *out = &encoder->out;
    const size_t start = out->len;
    if (!field_encode_part(encoder, FIELDS(identifier_field), map))
        return false;
    const size_t header_start = out->len;
    if (!field_encode_part(encoder, field->fields, map))
        return false;
    const size_t checksum_start = out->len;
    if (!field_encode_part(encoder, FIELDS({"checksum", FIELD_BYTES, .defaulted = true}), map))
        return false;
    const size_t usual =
        (field->fields == command_header_fields ? COMMAND_HEADER_SIZE : RESPONSE_HEADER_SIZE) + out->len -
        checksum_start;
    int64_t header_length, length;
    if (!field_encode_part(encoder, FIELDS(data_field), map) ||
        !hook_int(encoder, map, &header_length_field, (int64_t)usual, &header_length) ||
        !hook_int(encoder, map, &length_field, (int64_t)(out->len - start + 1), &length))
        return false;
    buf_insert(out, header_start, BYTES((uint8_t)header_length));
    buf_insert(out, start, BYTES((uint8_t)(length >> 8), (uint8_t)length));
    return true;
}

static const struct field_codec packet_codec = {decode_packet, encode_packet,
                                                "hex, beside spi, kic, kid, tar and counter", false};

const struct field command_packet_fields[] = {
    {"packet", FIELD_GROUP,
     .fields = FIELDS({"data", FIELD_HOOK, .codec = &packet_codec, .fields = command_header_fields})},
    {0},
};
const struct field response_packet_fields[] = {
    {"packet", FIELD_GROUP,
     .fields = FIELDS({"data", FIELD_HOOK, .codec = &packet_codec, .fields = response_header_fields})},
    {0},
};
