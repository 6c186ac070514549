/* Text with a data coding scheme, and text in one fixed alphabet. */
#include "lib/base/chunk.h"
#include "lib/base/utf8.h"
#include "lib/coding/codecs.h"
#include "lib/coding/hook.h"

enum {
    /* The most that fits beside the other objects of a DISPLAY TEXT. */
    LONGEST_UNPACKED_TEXT = 239,
    LANGUAGE_SIZE = 2,
};

static const struct field_codec gsm_packed_codec;
static const struct field dcs_field = {"dcs", FIELD_INT, .max = 0xFF};
static const struct field language_field = {"language", FIELD_HOOK, .size = LANGUAGE_SIZE,
                                            .codec = &gsm_packed_codec};

static bool put_text(struct encoder *encoder, const struct field *field, enum alphabet alphabet,
                     struct bytes text)
{
    return alphabet_encode(&encoder->out, alphabet, text, encoder->error) ||
           FAIL_IN(encoder->error, "%s", field->key);
}

static bool decode_with_dcs(struct decoder *decoder, const struct field *field, struct bytes *in,
                            struct value *map, bool broadcast)
{
    if (!in->len) {
        value_add(decoder->arena, map, field->key, VALUE_NULL);
        return true;
    }
    const struct bytes dcs = bytes_take(in, 1);
    const enum alphabet alphabet = (broadcast ? alphabet_of_broadcast_dcs : alphabet_of_sms_dcs)(dcs.data[0]);
    struct value *scheme = value_add_int(decoder->arena, map, dcs_field.key, dcs.data[0]);
    scheme->label = alphabet_words(alphabet);
    decoder_mark(decoder, scheme, dcs);
    if (broadcast && dcs.data[0] == DCS_BROADCAST_UCS2_WITH_LANGUAGE &&
        !field_decode_part(decoder, FIELDS(language_field), in, map))
        return false;
    const struct bytes source = bytes_take(in, in->len);
    const struct decoded_text decoded = alphabet_decode(decoder->arena, alphabet, source);
    if (alphabet == ALPHABET_COMPRESSED || (broadcast && decoded.invalid))
        value_add_bytes(decoder->arena, map, "data", source);
    else if (!decoded.invalid || alphabet != ALPHABET_UNPACKED ||
             !hook_add_raw_utf8(decoder, map, field->key, source))
        hook_add_text(decoder, map, field->key, decoded, source);
    return true;
}

static uint8_t fitting_dcs(struct bytes text, bool broadcast)
{
    const long septets = gsm_length(text);
    if (broadcast)
        return septets < 0 ? DCS_BROADCAST_UCS2 : DCS_BROADCAST_PACKED;
    return septets < 0 ? DCS_UCS2 : septets > LONGEST_UNPACKED_TEXT ? DCS_PACKED : DCS_UNPACKED;
}

static bool encode_with_dcs(struct encoder *encoder, const struct field *field, const struct value *map,
                            bool broadcast)
{
    const struct value *value = encoder_take(encoder, map, field->key),
                       *data = encoder_take(encoder, map, "data");
    const bool null = !data && (value ? value->type == VALUE_NULL : field->defaulted);
    if (null && !encoder_take(encoder, map, dcs_field.key))
        return true;
    struct bytes text = {0};
    int64_t dcs;
    if ((!data && !null && !encoder_text(encoder, field, map, &text)) ||
        !hook_int(encoder, map, &dcs_field, fitting_dcs(text, broadcast), &dcs))
        return false;
    buf_byte(&encoder->out, (uint8_t)dcs);
    if (broadcast && dcs == DCS_BROADCAST_UCS2_WITH_LANGUAGE &&
        !field_encode_part(encoder, FIELDS(language_field), map))
        return false;
    if (data)
        return hook_put_data(encoder, data, value);
    return put_text(encoder, field,
                    (broadcast ? alphabet_of_broadcast_dcs : alphabet_of_sms_dcs)((uint8_t)dcs), text);
}

static bool decode_dcs_text(struct decoder *decoder, const struct field *field, struct bytes *in,
                            struct value *map)
{
    return decode_with_dcs(decoder, field, in, map, false);
}

static bool encode_dcs_text(struct encoder *encoder, const struct field *field, const struct value *map)
{
    return encode_with_dcs(encoder, field, map, false);
}

static bool decode_ussd(struct decoder *decoder, const struct field *field, struct bytes *in,
                        struct value *map)
{
    return decode_with_dcs(decoder, field, in, map, true);
}

static bool encode_ussd(struct encoder *encoder, const struct field *field, const struct value *map)
{
    return encode_with_dcs(encoder, field, map, true);
}

/* ---- One alphabet ---- */

static struct bytes take_unpadded(const struct field *field, struct bytes *in)
{
    size_t length = in->len;
    while (field->padded && length && in->data[length - 1] == 0xFF)
        length--;
    return bytes_take(in, length);
}

static enum alphabet alphabet_of_field(const struct field *field)
{
    return field->codec == &gsm_codec ? ALPHABET_UNPACKED : ALPHABET_PACKED;
}

static bool decode_fixed(struct decoder *decoder, const struct field *field, struct bytes *in,
                         struct value *map)
{
    const enum alphabet alphabet = alphabet_of_field(field);
    const struct bytes source = take_unpadded(field, in);
    hook_add_text(decoder, map, field->key, alphabet_decode(decoder->arena, alphabet, source), source);
    return true;
}

static bool encode_fixed(struct encoder *encoder, const struct field *field, const struct value *map)
{
    struct bytes text;
    return encoder_text(encoder, field, map, &text) &&
           put_text(encoder, field, alphabet_of_field(field), text);
}

static bool is_allowed(const struct field *field, uint32_t character)
{
    return character < (field->codec == &ascii_codec ? 0x80 : UTF8_INVALID);
}

static HOT_INLINE chunk beyond_ascii(chunk bytes)
{
    return bytes < 0;
}

/* A bad byte becomes three. */
static bool decode_utf8(struct decoder *decoder, const struct field *field, struct bytes *in,
                        struct value *map)
{
    const struct bytes source = take_unpadded(field, in);
    uint8_t *const text = arena_alloc(decoder->arena, 3 * source.len + 1);
    size_t done = chunk_copy_until(text, source, beyond_ascii);
    bool invalid = false;
    for (struct bytes rest = bytes_slice(source, done, SIZE_MAX); rest.len;) {
        const uint32_t character = utf8_next(&rest);
        invalid |= !is_allowed(field, character);
        done += utf8_format(text + done, character);
    }
    text[done] = '\0';
    hook_add_text(decoder, map, field->key, (struct decoded_text){{text, done}, invalid, invalid}, source);
    return true;
}

static bool encode_utf8(struct encoder *encoder, const struct field *field, const struct value *map)
{
    struct bytes text;
    if (!encoder_text(encoder, field, map, &text))
        return false;
    for (struct bytes rest = text; rest.len;)
        if (!is_allowed(field, utf8_next(&rest)))
            return FAIL(encoder->error, "%s: expected %s", field->key, field->codec->help);
    buf_add(&encoder->out, text);
    return true;
}

const struct field_codec dcs_text_codec = {decode_dcs_text, encode_dcs_text,
                                           "text, or null; dcs=0 packs it, 4 does not, 8 is UCS2",
                                           .self_checking = true, .marks_values = true};
const struct field_codec ussd_codec = {decode_ussd, encode_ussd,
                                       "text; dcs=15 packs it, 68 does not, 72 is UCS2", true};
const struct field_codec gsm_codec = {decode_fixed, encode_fixed, "text in the GSM alphabet", true};
static const struct field_codec gsm_packed_codec = {decode_fixed, encode_fixed, "text in the GSM alphabet",
                                                    true};
const struct field_codec ascii_codec = {decode_utf8, encode_utf8, "ASCII text", true};
const struct field_codec utf8_codec = {decode_utf8, encode_utf8, "UTF-8 text", true};

const struct field dcs_text_fields[] = {{"text", FIELD_HOOK, .codec = &dcs_text_codec}, {0}};
const struct field ussd_fields[] = {{"text", FIELD_HOOK, .codec = &ussd_codec}, {0}};
