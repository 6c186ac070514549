#include "lib/coding/user_data.h"

#include "lib/coding/hook.h"
#include "lib/coding/shift_tables.h"

enum {
    LONGEST_USER_DATA = 140,
    MOST_SEPTETS = 160,
    PAGE_CONTENT_SIZE = 82,
    PAGE_SEPTETS = 93,
    SINGLE_SHIFT = 0x24,
    LOCKING_SHIFT = 0x25,
    COMMAND_PACKET = 0x70,
    RESPONSE_PACKET = 0x71,
    DCS_FOR_THE_UICC = 0xF6,
    DCS_BROADCAST_DATA = 0x44,
    DCS_BROADCAST_PACKET = 0x96,
};

/* TS 23.040 clause 9.2.3.24. */
static const struct name element_names[] = {
    {0x00, "concatenation"},
    {0x01, "message_waiting"},
    {0x04, "ports_8_bit"},
    {0x05, "ports"},
    {0x06, "service_centre_control"},
    {0x07, "source_indicator"},
    {0x08, "concatenation_16_bit"},
    {0x09, "wireless_control_message"},
    {0x0A, "text_formatting"},
    {0x20, "email_header"},
    {0x21, "hyperlink"},
    {0x22, "reply_address"},
    {0x23, "voice_mail"},
    {SINGLE_SHIFT, "single_shift"},
    {LOCKING_SHIFT, "locking_shift"},
    {COMMAND_PACKET, "command_packet"},
    {RESPONSE_PACKET, "response_packet"},
    {0},
};

static const struct field_choice element_choices[] = {
    {0x00, FIELDS({"reference", FIELD_INT}, {"parts", FIELD_INT}, {"part", FIELD_INT})},
    {0x08, FIELDS({"reference", FIELD_INT, .size = 2}, {"parts", FIELD_INT}, {"part", FIELD_INT})},
    {0x01, FIELDS({"indication", FIELD_INT}, {"count", FIELD_INT})},
    {0x04, FIELDS({"destination_port", FIELD_INT}, {"source_port", FIELD_INT})},
    {0x05, FIELDS({"destination_port", FIELD_INT, .size = 2}, {"source_port", FIELD_INT, .size = 2})},
    {SINGLE_SHIFT, FIELDS({"language", FIELD_INT})},
    {LOCKING_SHIFT, FIELDS({"language", FIELD_INT})},
    {.otherwise = true, .fields = FIELDS({"data", FIELD_BYTES, .optional = true})},
    {0},
};

static const struct field header_fields[] = {
    {"header", FIELD_LIST, .prefix = PREFIX_BYTE,
     .fields =
         FIELDS({"element", FIELD_INT, .names = element_names, .open = true},
                {.kind = FIELD_CHOICE, .prefix = PREFIX_BYTE, .on = "element", .choices = element_choices})},
    {0},
};

/* The fields of the packet that a coded header announces, or NULL. */
static const struct field *packet_fields(struct bytes header)
{
    for (size_t at = 1; at + 1 < header.len; at += 2U + header.data[at + 1])
        if (header.data[at] == COMMAND_PACKET || header.data[at] == RESPONSE_PACKET)
            return header.data[at] == COMMAND_PACKET ? command_packet_fields : response_packet_fields;
    return NULL;
}

/* Of repeated elements the last counts (TS 23.040 clause 9.2.3.24). */
static struct shifts shifts_of(struct bytes header)
{
    struct shifts shifts = {0};
    for (size_t at = 1; at + 2 < header.len; at += 2U + header.data[at + 1]) {
        if (header.data[at] == SINGLE_SHIFT && header.data[at + 1])
            shifts.single = header.data[at + 2];
        else if (header.data[at] == LOCKING_SHIFT && header.data[at + 1])
            shifts.locking = header.data[at + 2];
    }
    return shifts;
}

static size_t septets_in(size_t size)
{
    return (size * 8 + 6) / 7;
}

static uint8_t dcs_in(const struct field_scope *scope)
{
    const int64_t dcs = scope_get(scope, "dcs");
    return dcs < 0 ? 0 : (uint8_t)dcs;
}

/* ---- Decoding ---- */

/* 8-bit data may be anything. It shows as text where it is mostly what people write. */
static bool looks_like_text(struct bytes data)
{
    size_t unusual = 0;
    for (size_t i = 0; i < data.len; i++)
        unusual +=
            data.data[i] < ' ' && data.data[i] != '\n' && data.data[i] != '\r' && data.data[i] != GSM_ESCAPE;
    return unusual * 4 <= data.len;
}

static void add_text_or_data(struct decoder *decoder, enum alphabet alphabet, struct bytes source,
                             struct value *map)
{
    const struct decoded_text decoded = alphabet_decode(decoder->arena, alphabet, source);
    if (decoded.inexact || (alphabet == ALPHABET_UNPACKED && !looks_like_text(source)))
        decoder_mark(decoder, value_add_bytes(decoder->arena, map, "data", source), source);
    else
        hook_add_text(decoder, map, "text", decoded, source);
}

/* `septets` counts those of the header too. */
static bool decode_content(struct decoder *decoder, struct bytes content, bool has_header,
                           enum alphabet alphabet, size_t septets, struct value *map)
{
    struct bytes body = content;
    if (has_header && !field_decode_part(decoder, header_fields, &body, map))
        return false;
    const struct bytes header = bytes_slice(content, 0, content.len - body.len);
    if (alphabet == ALPHABET_PACKED) {
        const struct bytes text =
            bytes_slice(gsm_unpack(decoder->arena, content, septets), septets_in(header.len), SIZE_MAX);
        const struct shifts shifts = shifts_of(header);
        hook_add_text(decoder, map, "text",
                      shifts_apply(shifts) ? shifts_decode(decoder->arena, shifts, text)
                                           : gsm_decode(decoder->arena, text),
                      body);
        return true;
    }
    if (packet_fields(header))
        return field_decode_part(decoder, packet_fields(header), &body, map);
    add_text_or_data(decoder, alphabet, body, map);
    return true;
}

static bool decode_user_data(struct decoder *decoder, const struct field *field, struct bytes *in,
                             struct value *map)
{
    struct bytes length;
    if (!hook_take(decoder, field, in, 1, &length))
        return false;
    const enum alphabet alphabet = alphabet_of_sms_dcs(dcs_in(&decoder->scope));
    const size_t size = alphabet == ALPHABET_PACKED ? (length.data[0] * 7U + 7) / 8 : length.data[0];
    const struct bytes content = bytes_take(in, size);
    if (content.len < size)
        decoder_problem(decoder, SEVERITY_ERROR, length.data,
                        "the user data length asks for %zu bytes, and there are %zu", size, content.len);
    else if (size > (alphabet == ALPHABET_UNPACKED ? MOST_SEPTETS : LONGEST_USER_DATA))
        decoder_problem(decoder, SEVERITY_ERROR, length.data,
                        "%zu bytes of user data are more than a short message holds", size);
    const bool has_header = scope_get(&decoder->scope, SCOPE_HAS_HEADER) > 0;
    const uint32_t last_bits = alphabet == ALPHABET_PACKED ? length.data[0] * 7U % 8 : 0;
    decoder->doubtful |= has_header || alphabet == ALPHABET_COMPRESSED ||
                         (last_bits && content.len && content.data[content.len - 1] >> last_bits);
    return decode_content(decoder, content, has_header, alphabet,
                          content.len < size ? content.len * 8 / 7 : length.data[0], map);
}

static bool page_has_header(uint8_t dcs)
{
    return dcs >> 4 == DCS_BROADCAST_PACKET >> 4;
}

/* A CR fills what the text leaves of a page. */
static bool decode_page_content(struct decoder *decoder, const struct field *field, struct bytes *in,
                                struct value *map)
{
    const uint8_t dcs = dcs_in(&decoder->scope);
    const struct bytes content = bytes_take(in, in->len);
    if (content.len != PAGE_CONTENT_SIZE)
        decoder_problem(decoder, SEVERITY_WARNING, content.data, "a page has %d bytes of content, not %zu",
                        PAGE_CONTENT_SIZE, content.len);
    if (!decode_content(decoder, content, page_has_header(dcs), alphabet_of_broadcast_dcs(dcs),
                        content.len * 8 / 7, map))
        return false;
    struct value *text = value_get_mutable(map, field->key);
    while (text && text->text_len && text->text[text->text_len - 1] == '\r')
        text->text_len--;
    if (text)
        text->text = arena_copy(decoder->arena, text->text, text->text_len);
    return true;
}

static bool decode_dcs(struct decoder *decoder, const struct field *field, struct bytes *in,
                       struct value *map)
{
    if (!field_decode_part(decoder, FIELDS({field->key, FIELD_INT}), in, map))
        return false;
    const uint8_t dcs = (uint8_t)map->last->number;
    map->last->label = alphabet_words(field->codec == &sms_dcs_codec ? alphabet_of_sms_dcs(dcs)
                                                                     : alphabet_of_broadcast_dcs(dcs));
    return true;
}

/* ---- Encoding ---- */

/* A header that is wrong is refused later, in its place. */
static bool asks_for_shifts(const struct encoder *encoder, const struct value *map)
{
    struct error ignored;
    struct encoder trial = {.arena = encoder->arena, .out = {.arena = encoder->arena}, .error = &ignored};
    return field_encode_part(&trial, header_fields, map) && shifts_apply(shifts_of(buf_bytes(&trial.out)));
}

static bool encode_dcs(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const bool sms = field->codec == &sms_dcs_codec;
    const struct value *text = value_get(map, "text");
    uint8_t usual = sms ? DCS_PACKED : DCS_BROADCAST_PACKED;
    if (value_get(map, "packet"))
        usual = sms ? DCS_FOR_THE_UICC : DCS_BROADCAST_PACKET;
    else if (value_get(map, "data"))
        usual = sms ? DCS_UNPACKED : DCS_BROADCAST_DATA;
    else if (value_is(text, VALUE_TEXT) && gsm_length(text->bytes) < 0 && !asks_for_shifts(encoder, map))
        usual = sms ? DCS_UCS2 : DCS_BROADCAST_UCS2;
    return field_encode_part(encoder, FIELDS({field->key, FIELD_INT, .defaulted = true, .preset = usual}),
                             map);
}

static bool encode_header(struct encoder *encoder, const struct value *map)
{
    if (!value_get(map, "packet") || value_get(map, "header"))
        return field_encode_part(encoder, header_fields, map);
    buf_add(&encoder->out, BYTES(2, COMMAND_PACKET, 0));
    return true;
}

static bool encode_text(struct encoder *encoder, const struct value *map, enum alphabet alphabet,
                        struct shifts shifts, struct buf *out)
{
    struct bytes text;
    if (!encoder_text(encoder, &(struct field){"text", .defaulted = true}, map, &text))
        return false;
    const bool ok = shifts_apply(shifts) ? shifts_encode(out, shifts, text, encoder->error)
                                         : alphabet_encode(out, alphabet, text, encoder->error);
    return ok || FAIL_IN(encoder->error, "text");
}

/* The text starts at a septet boundary, so it is packed behind zeros that the header then replaces. */
static bool encode_septets(struct encoder *encoder, const struct value *map, size_t start, size_t fill_to,
                           size_t *count)
{
    struct buf *out = &encoder->out, septets = {.arena = encoder->arena};
    const struct bytes header = bytes_copy(encoder->arena, bytes_slice(buf_bytes(out), start, SIZE_MAX));
    buf_fill(&septets, 0, septets_in(header.len));
    if (!encode_text(encoder, map, ALPHABET_UNPACKED, shifts_of(header), &septets))
        return false;
    if (septets.len < fill_to)
        buf_fill(&septets, '\r', fill_to - septets.len);
    out->len = start;
    gsm_pack(out, buf_bytes(&septets));
    if (header.len)
        memcpy(out->data + start, header.data, header.len);
    *count = septets.len;
    return true;
}

/* `count` is in septets for packed text, and else in bytes. */
static bool encode_content(struct encoder *encoder, const struct value *map, bool has_header,
                           enum alphabet alphabet, size_t fill_to, size_t *count)
{
    struct buf *out = &encoder->out;
    const size_t start = out->len;
    if (has_header && !encode_header(encoder, map))
        return false;
    const struct value *data = encoder_take(encoder, map, "data");
    if (alphabet == ALPHABET_PACKED)
        return data ? FAIL(encoder->error,
                           "data: this DCS means packed text; give 'text', or a DCS for 8-bit data")
                    : encode_septets(encoder, map, start, fill_to, count);
    const struct field *packet = packet_fields(bytes_slice(buf_bytes(out), start, SIZE_MAX));
    const bool ok = data     ? hook_put_data(encoder, data, value_get(map, "text"))
                    : packet ? field_encode_part(encoder, packet, map)
                             : encode_text(encoder, map, alphabet, (struct shifts){0}, out);
    *count = out->len - start;
    return ok;
}

/* 8-bit text may be as long as packed text, since the terminal can be asked to pack it. */
static bool encode_user_data(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const enum alphabet alphabet = alphabet_of_sms_dcs(dcs_in(&encoder->scope));
    const size_t start = encoder->out.len,
                 most = alphabet <= ALPHABET_UNPACKED ? MOST_SEPTETS : LONGEST_USER_DATA;
    size_t count;
    if (!encode_content(encoder, map, scope_get(&encoder->scope, SCOPE_HAS_HEADER) > 0, alphabet, 0, &count))
        return false;
    if (count > most)
        return FAIL(encoder->error, "%s: %zu %s, where a short message holds %zu",
                    value_get(map, field->key) ? field->key : "data", count,
                    alphabet == ALPHABET_PACKED ? "septets" : "bytes", most);
    buf_insert(&encoder->out, start, BYTES((uint8_t)count));
    return true;
}

static bool encode_page_content(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const uint8_t dcs = dcs_in(&encoder->scope);
    const enum alphabet alphabet = alphabet_of_broadcast_dcs(dcs);
    const size_t start = encoder->out.len, end = start + PAGE_CONTENT_SIZE;
    const bool is_text = value_get(map, field->key);
    size_t count;
    if (!encode_content(encoder, map, page_has_header(dcs), alphabet, PAGE_SEPTETS, &count))
        return false;
    while (encoder->out.len < end)
        buf_number(&encoder->out, is_text ? '\r' : 0,
                   alphabet == ALPHABET_UCS2 && encoder->out.len + 1 < end ? 2 : 1);
    return encoder->out.len == end ||
           FAIL(encoder->error, "%s: %zu bytes, where a page holds %d", is_text ? field->key : "data",
                encoder->out.len - start, PAGE_CONTENT_SIZE);
}

const struct field_codec user_data_codec = {decode_user_data, encode_user_data,
                                            "text; or else data or packet, and header", true};
const struct field_codec page_content_codec = {decode_page_content, encode_page_content,
                                               "text; or else data or packet", false};
const struct field_codec sms_dcs_codec = {decode_dcs, encode_dcs,
                                          "a number; by default one that suits the text", true};
const struct field_codec page_dcs_codec = {decode_dcs, encode_dcs,
                                           "a number; by default one that suits the text", true};
