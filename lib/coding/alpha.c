/* Alpha fields (TS 102 221 annex A). */
#include "lib/base/utf8.h"
#include "lib/base/words.h"
#include "lib/coding/codecs.h"
#include "lib/coding/hook.h"

/* The UCS2 forms have the value of their first byte. */
enum coding {
    CODING_GSM,
    CODING_UTF8,
    CODING_UCS2 = 0x80,
    CODING_HALF_PAGE = 0x81,
    CODING_BASE = 0x82,
};

enum {
    HALF_PAGE = 0x80,
    LAST_HALF_PAGE = 0x7F80,
    FIRST_SURROGATE = 0xD800,
    /* The most that fits beside the other objects of a command. */
    ROOM_IN_A_MESSAGE = 240,
};

static const struct name codings[] = {
    {CODING_GSM, "gsm"},           {CODING_UTF8, "utf8"},    {CODING_UCS2, "ucs2"},
    {CODING_HALF_PAGE, "ucs2_81"}, {CODING_BASE, "ucs2_82"}, {0},
};

static const char *extra_key(struct arena *arena, const struct field *field, const char *word)
{
    return text_is(field->key, "text") ? word : arena_printf(arena, "%s_%s", field->key, word);
}

/* The lowest that reaches every character outside the default alphabet, if any does. */
static uint32_t usual_base(struct bytes text, enum coding coding)
{
    uint32_t lowest = UTF8_INVALID;
    while (text.len) {
        const uint32_t character = utf8_next(&text);
        if (character < lowest && gsm_code(character) < 0)
            lowest = character;
    }
    return lowest > 0xFFFF ? 0 : coding == CODING_HALF_PAGE ? lowest & LAST_HALF_PAGE : lowest;
}

/* ---- Decoding ---- */

static void add_coding(struct decoder *decoder, const struct field *field, enum coding coding,
                       struct value *map)
{
    struct value *value = value_add_text(decoder->arena, map, extra_key(decoder->arena, field, "coding"),
                                         name_of_code(codings, coding)->name);
    value->number = coding;
}

static void decode_gsm(struct decoder *decoder, const struct field *field, struct bytes *in,
                       struct value *map)
{
    size_t length = in->len;
    while (length && in->data[length - 1] == 0xFF)
        length--;
    const struct bytes source = bytes_take(in, length);
    const struct decoded_text decoded = gsm_decode(decoder->arena, source);
    if (decoded.invalid && hook_add_raw_utf8(decoder, map, field->key, source))
        add_coding(decoder, field, CODING_UTF8, map);
    else
        hook_add_text(decoder, map, field->key, decoded, source);
}

static void decode_ucs2(struct decoder *decoder, const struct field *field, struct bytes *in,
                        struct value *map)
{
    size_t length = in->len - (in->len % 2 == 0 && in->data[in->len - 1] == 0xFF);
    while (length % 2 && length > 1 && in->data[length - 1] == 0xFF && in->data[length - 2] == 0xFF)
        length -= 2;
    const struct bytes source = bytes_take(in, length);
    const struct decoded_text decoded =
        alphabet_decode(decoder->arena, ALPHABET_UCS2, bytes_slice(source, 1, SIZE_MAX));
    hook_add_text(decoder, map, field->key, decoded, source);
    if (length > ROOM_IN_A_MESSAGE || gsm_length(decoded.text) >= 0)
        add_coding(decoder, field, CODING_UCS2, map);
}

/* An offset is not how we would write a character that the default alphabet has. */
static struct decoded_text decode_offsets(struct arena *arena, struct bytes coded, uint32_t base)
{
    uint8_t *const text = arena_alloc(arena, 4 * coded.len + 1);
    struct decoded_text result = {.text = {text, 0}};
    while (coded.len) {
        const uint8_t byte = coded.data[0];
        const uint32_t character =
            byte < HALF_PAGE ? gsm_next(&coded, &result) : base + bytes_take(&coded, 1).data[0] - HALF_PAGE;
        result.inexact |= byte == GSM_ESCAPE ||
                          (byte >= HALF_PAGE && (character >= FIRST_SURROGATE || gsm_code(character) >= 0));
        result.text.len += utf8_format(text + result.text.len, character);
    }
    text[result.text.len] = '\0';
    return result;
}

static bool decode_compact(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    const enum coding coding = in->data[0];
    struct bytes head;
    if (!hook_take(decoder, field, in, coding == CODING_HALF_PAGE ? 3 : 4, &head))
        return false;
    const uint32_t base =
        (uint32_t)bytes_number(bytes_slice(head, 2, 2)) * (coding == CODING_HALF_PAGE ? HALF_PAGE : 1);
    const struct bytes coded = bytes_take(in, head.data[1]);
    const struct decoded_text decoded = decode_offsets(decoder->arena, coded, base);
    hook_add_text(decoder, map, field->key, decoded, (struct bytes){head.data, head.len + coded.len});
    add_coding(decoder, field, coding, map);
    if (base != usual_base(decoded.text, coding))
        value_add_int(decoder->arena, map, extra_key(decoder->arena, field, "base"), base);
    if (coded.len < head.data[1])
        decoder_problem(decoder, SEVERITY_ERROR, head.data + 1, "the %s counts %u characters, and has %zu",
                        text_words(decoder->arena, field->key), head.data[1], coded.len);
    return true;
}

static bool decode_alpha(struct decoder *decoder, const struct field *field, struct bytes *in,
                         struct value *map)
{
    const uint8_t first = in->len ? in->data[0] : 0;
    if (first == CODING_UCS2)
        decode_ucs2(decoder, field, in, map);
    else if (first != CODING_HALF_PAGE && first != CODING_BASE)
        decode_gsm(decoder, field, in, map);
    else if (!decode_compact(decoder, field, in, map))
        return false;
    if (in->len && !field->padded && bytes_all(*in, 0xFF))
        value_add_int(decoder->arena, map, extra_key(decoder->arena, field, "padding"),
                      (int64_t)bytes_take(in, in->len).len);
    return true;
}

/* ---- Encoding ---- */

static bool encode_compact(struct buf *out, struct bytes text, enum coding coding, uint32_t base,
                           struct error *error)
{
    if (coding == CODING_HALF_PAGE && base & ~(uint32_t)LAST_HALF_PAGE)
        return FAIL(error, "the base of ucs2_81 is a multiple of 128, up to %d", LAST_HALF_PAGE);
    struct buf coded = {.arena = out->arena};
    while (text.len) {
        const uint32_t character = utf8_next(&text);
        const int code = gsm_code(character);
        if (character - base < HALF_PAGE && (code < 0 || code > 0xFF))
            buf_byte(&coded, (uint8_t)(HALF_PAGE + character - base));
        else if (code >= 0)
            buf_number(&coded, (uint64_t)code, code > 0xFF ? 2 : 1);
        else
            return FAIL(error, "U+%04X is not within 128 characters of the base, U+%04X", character, base);
    }
    if (coded.len > 0xFF)
        return FAIL(error, "%zu characters are too many", coded.len);
    buf_add(out, BYTES((uint8_t)coding, (uint8_t)coded.len));
    buf_number(out, coding == CODING_HALF_PAGE ? base / HALF_PAGE : base, coding == CODING_HALF_PAGE ? 1 : 2);
    buf_add(out, buf_bytes(&coded));
    return true;
}

static bool encode_as(struct buf *out, struct bytes text, int64_t coding, uint32_t base, struct error *error)
{
    switch (coding) {
    case CODING_GSM:
        return alphabet_encode(out, ALPHABET_UNPACKED, text, error);
    case CODING_UTF8:
        buf_add(out, text);
        return true;
    case CODING_UCS2:
        buf_byte(out, CODING_UCS2);
        return alphabet_encode(out, ALPHABET_UCS2, text, error);
    case CODING_HALF_PAGE:
    case CODING_BASE:
        return encode_compact(out, text, (enum coding)coding, base, error);
    default:
        return FAIL(error, "the coding is gsm, ucs2, ucs2_81, ucs2_82 or utf8");
    }
}

/* Every terminal with UCS2 knows the first form, so the others serve only where that does not fit. */
static enum coding usual_coding(struct arena *arena, struct bytes text, size_t room)
{
    if (gsm_length(text) >= 0)
        return CODING_GSM;
    for (enum coding coding = CODING_UCS2; coding <= CODING_BASE; coding++) {
        struct buf trial = {.arena = arena};
        struct error ignored;
        if (encode_as(&trial, text, coding, usual_base(text, coding), &ignored) && trial.len <= room)
            return coding;
    }
    return CODING_UCS2;
}

static size_t room_for(const struct encoder *encoder, const struct field *field)
{
    const size_t others = encoder->out.len + field->leave;
    return field->size                               ? field->size
           : field->padded && encoder->size > others ? encoder->size - others
                                                     : ROOM_IN_A_MESSAGE;
}

static bool encode_alpha(struct encoder *encoder, const struct field *field, const struct value *map)
{
    struct arena *arena = encoder->arena;
    const struct field coding_field = {extra_key(arena, field, "coding"), .names = codings,
                                       .max = CODING_BASE};
    const struct field base_field = {extra_key(arena, field, "base"), .max = 0xFFFF};
    const struct field padding_field = {extra_key(arena, field, "padding"), .max = 0xFFFF};
    struct bytes text = bytes_of_text("");
    int64_t coding, base, padding;
    if ((!value_is(encoder_take(encoder, map, field->key), VALUE_NULL) &&
         !encoder_text(encoder, field, map, &text)) ||
        !hook_int(encoder, map, &coding_field, usual_coding(arena, text, room_for(encoder, field)),
                  &coding) ||
        !hook_int(encoder, map, &base_field, usual_base(text, (enum coding)coding), &base) ||
        !hook_int(encoder, map, &padding_field, 0, &padding))
        return false;
    if (coding < CODING_HALF_PAGE && value_get(map, base_field.key))
        return FAIL(encoder->error, "'%s' needs the coding ucs2_81 or ucs2_82", base_field.key);
    if (!encode_as(&encoder->out, text, coding, (uint32_t)base, encoder->error))
        return FAIL_IN(encoder->error, "%s", field->key);
    buf_fill(&encoder->out, 0xFF, (size_t)padding);
    return true;
}

const struct field_codec alpha_codec = {decode_alpha, encode_alpha,
                                        "text; coding=gsm, ucs2, ucs2_81 or ucs2_82", .self_checking = true,
                                        .marks_values = true};
const struct field alpha_fields[] = {{"text", FIELD_HOOK, .codec = &alpha_codec}, {0}};
