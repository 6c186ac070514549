/* APDUs as the values of data objects. */
#include "lib/coding/apdu.h"
#include "lib/coding/codecs.h"
#include "lib/coding/hook.h"

static const struct field header_fields[] = {
    {"cla", FIELD_INT},
    {"ins", FIELD_INT},
    {"p1", FIELD_INT, .defaulted = true},
    {"p2", FIELD_INT, .defaulted = true},
    {0},
};
static const struct field data_fields[] = {{"data", FIELD_BYTES, .prefix = PREFIX_BYTE}, {0}};
static const struct field le_fields[] = {{"le", FIELD_INT, .optional = true}, {0}};

/* One byte after the header is Le, not Lc. */
static bool decode_command(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    if (!field_decode_part(decoder, header_fields, in, map))
        return false;
    struct value *instruction = value_get_mutable(map, field->key);
    instruction->label = apdu_name((uint8_t)instruction->number);
    return (in->len <= 1 || field_decode_part(decoder, data_fields, in, map)) &&
           field_decode_part(decoder, le_fields, in, map);
}

static bool encode_command(struct encoder *encoder, const struct field *field, const struct value *map)
{
    (void)field;
    return field_encode_part(encoder, header_fields, map) &&
           (!encoder_take(encoder, map, "data") || field_encode_part(encoder, data_fields, map)) &&
           field_encode_part(encoder, le_fields, map);
}

static const struct field status_fields[] = {{"status", FIELD_BYTES, .size = 2}, {0}};

static bool decode_response(struct decoder *decoder, const struct field *field, struct bytes *in,
                            struct value *map)
{
    const uint16_t status = reply_status(*in);
    const struct bytes data = bytes_take(in, reply_data(*in).len);
    decoder_mark(decoder, value_add_bytes(decoder->arena, map, field->key, data), data);
    if (!field_decode_part(decoder, status_fields, in, map))
        return false;
    map->last->label = status_words(status);
    return true;
}

static bool encode_response(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const struct value *data = encoder_take(encoder, map, field->key);
    return (!data || hook_put_data(encoder, data, NULL)) && field_encode_part(encoder, status_fields, map);
}

static const struct field_codec command_codec = {decode_command, encode_command,
                                                 "a number, beside cla, p1, p2, data and le", true};
static const struct field_codec response_codec = {decode_response, encode_response, "hex, beside status",
                                                  true};

const struct field command_apdu_fields[] = {{"ins", FIELD_HOOK, .codec = &command_codec}, {0}};
const struct field response_apdu_fields[] = {{"data", FIELD_HOOK, .codec = &response_codec}, {0}};
