#include "lib/ef/codecs/parts.h"

#include "lib/base/words.h"
#include "lib/coding/hook.h"

bool part_decode(struct decoder *decoder, struct field field, struct bytes *in, struct value *map)
{
    return field_decode_part(decoder, FIELDS(field), in, map);
}

bool part_encode(struct encoder *encoder, struct field field, const struct value *map)
{
    return field_encode_part(encoder, FIELDS(field), map);
}

struct bytes part_take_back(struct encoder *encoder, size_t start)
{
    const struct bytes added =
        bytes_copy(encoder->arena, bytes_slice(buf_bytes(&encoder->out), start, SIZE_MAX));
    encoder->out.len = start;
    return added;
}

size_t part_room(const struct encoder *encoder)
{
    return encoder->size > encoder->out.len ? encoder->size - encoder->out.len : 0;
}

static bool decode_filler(struct decoder *decoder, const struct field *field, struct bytes *in,
                          struct value *map)
{
    const struct bytes filler = bytes_take(in, in->len);
    if (!bytes_all(filler, (uint8_t)field->preset))
        value_add_bytes(decoder->arena, map, field->key, filler);
    return true;
}

static bool encode_filler(struct encoder *encoder, const struct field *field, const struct value *map)
{
    if (encoder_take(encoder, map, field->key))
        return part_encode(encoder, (struct field){field->key, FIELD_BYTES}, map);
    buf_fill(&encoder->out, (uint8_t)field->preset, field->size ? field->size : part_room(encoder));
    return true;
}

static bool decode_counted(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    struct bytes count;
    if (!hook_take(decoder, field, in, 1, &count))
        return false;
    struct value *list = value_add_list(decoder->arena, map, field->key);
    for (size_t i = 0; i < count.data[0]; i++) {
        struct value *item = value_add_map(decoder->arena, NULL, NULL);
        if (!field_decode_part(decoder, field->fields, in, item))
            return false;
        value_append(list, NULL, field->plain ? value_remove(item, field->fields->key) : item);
    }
    return true;
}

static bool encode_counted(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const struct value *list = value_get(map, field->key);
    const size_t count = value_is(list, VALUE_LIST) ? value_count(list) : list != NULL;
    if (count > UINT8_MAX)
        return FAIL(encoder->error, "%s: %zu items are too many to count in a byte", field->key, count);
    buf_byte(&encoder->out, (uint8_t)count);
    return part_encode(encoder,
                       (struct field){field->key, FIELD_LIST, .plain = field->plain, .defaulted = true,
                                      .fields = field->fields},
                       map);
}

static bool decode_present(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    struct bytes absent;
    if (!hook_take(decoder, &(struct field){.key = "indicators"}, in, 1, &absent))
        return false;
    for (size_t i = 0; field->fields[i].kind; i++) {
        struct bytes unused;
        if (!(absent.data[0] >> i & 1
                  ? hook_take(decoder, &field->fields[i], in, field->fields[i].size, &unused)
                  : part_decode(decoder, field->fields[i], in, map)))
            return false;
    }
    return true;
}

static bool encode_present(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const size_t at = encoder->out.len;
    buf_byte(&encoder->out, 0xFF);
    for (size_t i = 0; field->fields[i].kind; i++) {
        if (!encoder_take(encoder, map, field->fields[i].key)) {
            buf_fill(&encoder->out, 0xFF, field->fields[i].size);
            continue;
        }
        encoder->out.data[at] &= (uint8_t) ~(1U << i);
        if (!part_encode(encoder, field->fields[i], map))
            return false;
    }
    return true;
}

static bool decode_number(struct decoder *decoder, const struct field *field, struct bytes *in,
                          struct value *map)
{
    struct bytes length;
    if (!hook_take(decoder, field, in, 1, &length))
        return false;
    const size_t size = field->codec == &dialled_codec ? length.data[0] : 1 + (length.data[0] + 1U) / 2;
    if (size)
        return part_decode(
            decoder, (struct field){field->key, FIELD_HOOK, .size = (uint16_t)size, .codec = &address_codec},
            in, map);
    value_add_text(decoder->arena, map, field->key, "");
    return true;
}

static bool encode_number(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const size_t at = encoder->out.len;
    const bool in_bytes = field->codec == &dialled_codec;
    buf_byte(&encoder->out, 0);
    if (in_bytes && text_is(value_text(encoder_take(encoder, map, field->key)), "") && !value_get(map, "ton"))
        return true;
    if (!part_encode(encoder, (struct field){field->key, FIELD_HOOK, .codec = &address_codec}, map))
        return false;
    struct bytes coded = bytes_slice(buf_bytes(&encoder->out), at + 2, SIZE_MAX);
    const size_t size = coded.len, digits = strlen(digits_decode(encoder->arena, &coded));
    if (digits > field->max)
        return FAIL(encoder->error, "%s: %zu digits, where at most %u fit", field->key, digits, field->max);
    encoder->out.data[at] = (uint8_t)(in_bytes ? 1 + size : digits);
    return true;
}

static bool decode_ber_tag(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    const struct bytes start = *in;
    const bool longer = start.len > 1 && (start.data[0] & 0x1F) == 0x1F;
    struct bytes tag;
    if (!hook_take(decoder, field, in, !longer ? 1 : start.data[1] & 0x80 ? 3 : 2, &tag))
        return false;
    value_add_bytes(decoder->arena, map, field->key, tag);
    return true;
}

static bool encode_ber_tag(struct encoder *encoder, const struct field *field, const struct value *map)
{
    return part_encode(encoder, (struct field){field->key, FIELD_BYTES, .min = 1, .max = 3}, map);
}

static bool decode_ip(struct decoder *decoder, const struct field *field, struct bytes *in, struct value *map)
{
    const struct field_codec *codec = in->len > 4 ? &ipv6_codec : &ipv4_codec;
    return part_decode(decoder, (struct field){field->key, FIELD_HOOK, .codec = codec}, in, map);
}

static bool encode_ip(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const char *text = value_get_text(map, field->key);
    const struct field_codec *codec = text && strchr(text, ':') ? &ipv6_codec : &ipv4_codec;
    return part_encode(encoder, (struct field){field->key, FIELD_HOOK, .codec = codec}, map);
}

const struct field_codec ber_tag_codec = {decode_ber_tag, encode_ber_tag, "hex", true};
const struct field_codec ip_codec = {decode_ip, encode_ip, "an IPv4 or IPv6 address", true};
const struct field_codec filler_codec = {decode_filler, encode_filler, "hex; usually left out", true};
const struct field_codec counted_codec = {decode_counted, encode_counted, "a list", false, .list = true};
const struct field_codec present_codec = {decode_present, encode_present, "each may be left out", false};
const struct field_codec dialled_codec = {decode_number, encode_number, "a number such as +123456", false};
const struct field_codec tp_address_codec = {decode_number, encode_number, "a number such as +123456", false};
