/* What is coded in swapped BCD: numbers, identities, networks and times. */
#include <ctype.h>

#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/coding/codecs.h"
#include "lib/coding/hook.h"

enum {
    FILLER = 0xF,
    TON_INTERNATIONAL = 1,
    NPI_ISDN = 1,
    NO_TON = 7,
    NO_NPI = 15,
    PLMN_SIZE = 3,
    TIMESTAMP_SIZE = 7,
    CLOCK_SIZE = 3,
    ODD_DIGITS = 0x8,
    ZONE_WEST = 0x08,
    ZONE_STEP_MINUTES = 15,
    LONGEST_ZONE = 79,
};

/* TS 31.102 table 4.4. */
static const char dialling_digits[] = "0123456789*#p?e";
static const char hex_digits[] = "0123456789ABCDEF";

/* TS 24.008 table 10.5.118 and TS 23.040 clause 9.1.2.5. */
const struct name ton_names[] = {
    {0, "unknown"},          {1, "international"}, {2, "national"},
    {3, "network_specific"}, {4, "subscriber"},    {5, "alphanumeric"},
    {6, "abbreviated"},      {NO_TON, "none"},     {0},
};
const struct name npi_names[] = {
    {0, "unknown"},
    {1, "isdn"},
    {3, "data"},
    {4, "telex"},
    {5, "service_centre_1"},
    {6, "service_centre_2"},
    {8, "national"},
    {9, "private"},
    {10, "ermes"},
    {NO_NPI, "none"},
    {0},
};

const struct field ton_npi_fields[] = {
    {.kind = FIELD_BITS,
     .preset = 0x80,
     .fields = FIELDS({"ton", FIELD_INT, .mask = 0x70, .names = ton_names},
                      {"npi", FIELD_INT, .mask = 0x0F, .names = npi_names})},
    {0},
};

static uint32_t nibble_at(struct bytes coded, size_t index)
{
    return coded.data[index / 2] >> index % 2 * 4 & 0xFU;
}

static void put_nibble(struct buf *out, size_t index, uint32_t nibble)
{
    if (index % 2)
        out->data[out->len - 1] = (uint8_t)(nibble << 4 | (out->data[out->len - 1] & 0xFU));
    else
        buf_byte(out, (uint8_t)(FILLER << 4 | nibble));
}

/* `first` is 0, or 1 to leave out the first nibble. */
static const char *take_digits(struct arena *arena, struct bytes *in, size_t first, const char *spelling)
{
    char *const digits = arena_alloc(arena, 2 * in->len + 2), *out = digits;
    size_t used = 0;
    while (used < in->len) {
        const uint8_t low = in->data[used] & 0xF, high = in->data[used] >> 4;
        if (low == FILLER && used >= first)
            break;
        used++;
        *out++ = spelling[low];
        if (high == FILLER)
            break;
        *out++ = spelling[high];
    }
    out[0] = out[1] = '\0';
    bytes_take(in, used);
    return digits + first;
}

/* ---- Dialling numbers ---- */

const char *digits_decode(struct arena *arena, struct bytes *in)
{
    return take_digits(arena, in, 0, dialling_digits);
}

static bool digits_encode(struct buf *out, const char *digits, struct error *error)
{
    for (size_t i = 0; digits[i]; i++) {
        const int typed = tolower((unsigned char)digits[i]);
        const char *digit = strchr(dialling_digits, typed == ',' || typed == 'c' ? 'p' : typed);
        if (!digit)
            return FAIL(error, "'%s' is not made of 0 to 9, *, #, p (a pause) and ? (any digit)", digits);
        put_nibble(out, i, (uint32_t)(digit - dialling_digits));
    }
    return true;
}

static bool decode_digits(struct decoder *decoder, const struct field *field, struct bytes *in,
                          struct value *map)
{
    const struct bytes source = *in;
    decoder_mark(decoder, value_add_text(decoder->arena, map, field->key, digits_decode(decoder->arena, in)),
                 source);
    return true;
}

static bool put_digits(struct encoder *encoder, const struct field *field, const char *digits)
{
    return digits_encode(&encoder->out, digits, encoder->error) || FAIL_IN(encoder->error, "%s", field->key);
}

static bool encode_digits(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const char *digits;
    return hook_digits(encoder, field, map, &digits) && put_digits(encoder, field, digits);
}

static bool decode_address(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    return field_decode_part(decoder, ton_npi_fields, in, map) && decode_digits(decoder, field, in, map);
}

/* In an SS string the + stands before the number, which is inside it. */
static bool encode_address(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const char *digits;
    if (!hook_digits(encoder, field, map, &digits))
        return false;
    const bool ss = field->codec == &ss_string_codec;
    const char *plus = ss || *digits == '+' ? strchr(digits, '+') : NULL;
    int64_t ton, npi, extension;
    if (!hook_int(encoder, map, &(struct field){"ton", .names = ton_names, .max = NO_TON},
                  plus ? TON_INTERNATIONAL
                  : ss ? NO_TON
                       : 0,
                  &ton) ||
        !hook_int(encoder, map, &(struct field){"npi", .names = npi_names, .max = NO_NPI},
                  ton == NO_TON ? NO_NPI : NPI_ISDN, &npi) ||
        !hook_int(encoder, map, &(struct field){"ton_rfu", .max = 0x80}, 0x80, &extension))
        return false;
    if (plus && ton != TON_INTERNATIONAL)
        return FAIL(encoder->error, "%s: a + means that ton is international", field->key);
    buf_byte(&encoder->out, (uint8_t)((extension & 0x80) | ton << 4 | npi));
    return put_digits(encoder, field,
                      plus ? arena_printf(encoder->arena, "%.*s%s", (int)(plus - digits), digits, plus + 1)
                           : digits);
}

/* ---- Identities ---- */

static uint32_t identity_type(const struct field *field)
{
    return field->codec == &imsi_codec ? 1 : field->codec == &imei_codec ? 2 : 3;
}

static uint32_t identity_nibble(const struct field *field, const char *digits)
{
    return identity_type(field) | (strlen(digits) % 2 ? ODD_DIGITS : 0);
}

static bool decode_identity(struct decoder *decoder, const struct field *field, struct bytes *in,
                            struct value *map)
{
    struct bytes first;
    if (!hook_take(decoder, field, &(struct bytes){in->data, in->len}, 1, &first))
        return false;
    const char *digits = take_digits(decoder->arena, in, 1, hex_digits);
    value_add_text(decoder->arena, map, field->key, digits);
    if (nibble_at(first, 0) != identity_nibble(field, digits))
        decoder_problem(decoder, SEVERITY_WARNING, first.data,
                        "the type and parity of the %s are '%X', not '%X'", field->key, nibble_at(first, 0),
                        identity_nibble(field, digits));
    return true;
}

static bool encode_identity(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const char *digits;
    if (!hook_digits(encoder, field, map, &digits))
        return false;
    if (digits[strspn(digits, "0123456789")])
        return FAIL(encoder->error, "%s: '%s' is not made of digits", field->key, digits);
    put_nibble(&encoder->out, 0, identity_nibble(field, digits));
    for (size_t i = 0; digits[i]; i++)
        put_nibble(&encoder->out, i + 1, (uint32_t)(digits[i] - '0'));
    return true;
}

/* ---- Networks (TS 24.008 clause 10.5.1.3) ---- */

/* Where each nibble stands in "MCC-MNC". */
static const uint8_t plmn_places[] = {0, 1, 2, 6, 4, 5};

static const char *plmn_decode(struct arena *arena, const uint8_t coded[3])
{
    char *text = arena_strdup(arena, "MCC-MNC");
    for (size_t i = 0; i < COUNT_OF(plmn_places); i++)
        text[plmn_places[i]] = hex_digits[nibble_at((struct bytes){coded, PLMN_SIZE}, i)];
    if (text[6] == 'F')
        text[6] = '\0';
    return text;
}

static bool plmn_encode(struct buf *out, const char *plmn, struct error *error)
{
    const size_t length = strlen(plmn);
    for (size_t i = 0; i < COUNT_OF(plmn_places); i++) {
        const int nibble = plmn_places[i] < length ? hex_digit(plmn[plmn_places[i]]) : FILLER;
        if (length < 6 || length > 7 || plmn[3] != '-' || nibble < 0)
            return FAIL(error, "'%s' is not a network such as 001-01 or 310-260", plmn);
        put_nibble(out, i, (uint32_t)nibble);
    }
    return true;
}

static bool decode_plmn(struct decoder *decoder, const struct field *field, struct bytes *in,
                        struct value *map)
{
    struct bytes coded;
    if (!hook_take(decoder, field, in, PLMN_SIZE, &coded))
        return false;
    if (bytes_all(coded, 0xFF))
        value_add(decoder->arena, map, field->key, VALUE_NULL);
    else
        value_add_text(decoder->arena, map, field->key, plmn_decode(decoder->arena, coded.data));
    return true;
}

static bool encode_plmn(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const struct value *value = encoder_take(encoder, map, field->key);
    const char *plmn = "FFF-FF";
    if ((value ? value->type != VALUE_NULL : !field->defaulted) && !hook_digits(encoder, field, map, &plmn))
        return false;
    return plmn_encode(&encoder->out, plmn, encoder->error) || FAIL_IN(encoder->error, "%s", field->key);
}

/* ---- Times. In a pattern, each # is a nibble. ---- */

static const char date_pattern[] = "##-##-##T##:##:##", clock_pattern[] = "##:##:##";

static char *fill_pattern(struct decoder *decoder, const char *pattern, struct bytes coded)
{
    char *text = arena_strdup(decoder->arena, pattern);
    size_t index = 0;
    bool decimal = true;
    for (char *at = text; (at = strchr(at, '#')); index++) {
        decimal &= nibble_at(coded, index) <= 9;
        *at = hex_digits[nibble_at(coded, index)];
    }
    if (!decimal)
        decoder_problem(decoder, SEVERITY_WARNING, coded.data, "the time has digits that are not decimal");
    return text;
}

/* Returns what follows the pattern, or NULL. */
static const char *put_pattern(struct buf *out, const char *pattern, const char *text)
{
    for (size_t index = 0; *pattern; pattern++, text++) {
        if (*pattern == '#' ? hex_digit(*text) < 0 : *text != *pattern && (*pattern != 'T' || *text != ' '))
            return NULL;
        if (*pattern == '#')
            put_nibble(out, index++, (uint32_t)hex_digit(*text));
    }
    return text;
}

static bool decode_timestamp(struct decoder *decoder, const struct field *field, struct bytes *in,
                             struct value *map)
{
    struct bytes coded;
    if (!hook_take(decoder, field, in, TIMESTAMP_SIZE, &coded))
        return false;
    const uint8_t zone = coded.data[TIMESTAMP_SIZE - 1];
    const int minutes = ((zone & 0x07) * 10 + (zone >> 4)) * ZONE_STEP_MINUTES;
    struct buf text = {.arena = decoder->arena};
    buf_printf(&text, "%s%s", nibble_at(coded, 0) >= 8 ? "19" : "20",
               fill_pattern(decoder, date_pattern, coded));
    if (zone != 0xFF)
        buf_printf(&text, "%c%02d:%02d", zone & ZONE_WEST ? '-' : '+', minutes / 60, minutes % 60);
    value_add_text(decoder->arena, map, field->key, buf_text(&text));
    return true;
}

static bool put_zone(struct buf *out, const char *text)
{
    if (!*text || text_is(text, "Z")) {
        buf_byte(out, *text ? 0x00 : 0xFF);
        return true;
    }
    if (strlen(text) != 6 || !strchr("+-", *text) || strspn(text + 1, "0123456789") != 2 || text[3] != ':' ||
        strspn(text + 4, "0123456789") != 2)
        return false;
    const int minutes = (text[1] - '0') * 600 + (text[2] - '0') * 60 + (text[4] - '0') * 10 + text[5] - '0';
    const int steps = minutes / ZONE_STEP_MINUTES;
    buf_byte(out, (uint8_t)(steps % 10 << 4 | steps / 10 | (*text == '-' ? ZONE_WEST : 0)));
    return minutes % ZONE_STEP_MINUTES == 0 && steps <= LONGEST_ZONE;
}

static bool encode_timestamp(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const char *text = "2000-01-01T00:00:00Z";
    if ((!field->defaulted || encoder_take(encoder, map, field->key)) &&
        !hook_digits(encoder, field, map, &text))
        return false;
    const bool has_century = text_starts(text, "19") || text_starts(text, "20");
    const char *zone = has_century ? put_pattern(&encoder->out, date_pattern, text + 2) : NULL;
    return (zone && put_zone(&encoder->out, zone)) ||
           FAIL(encoder->error, "%s: '%s' is not %s", field->key, text, field->codec->help);
}

static bool decode_clock(struct decoder *decoder, const struct field *field, struct bytes *in,
                         struct value *map)
{
    struct bytes coded;
    if (!hook_take(decoder, field, in, CLOCK_SIZE, &coded))
        return false;
    value_add_text(decoder->arena, map, field->key, fill_pattern(decoder, clock_pattern, coded));
    return true;
}

static bool encode_clock(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const char *text;
    if (!hook_digits(encoder, field, map, &text))
        return false;
    const char *rest = put_pattern(&encoder->out, clock_pattern, text);
    return (rest && !*rest) ||
           FAIL(encoder->error, "%s: '%s' is not %s", field->key, text, field->codec->help);
}

const struct field_codec digits_codec = {decode_digits, encode_digits, "digits, with * # p ?", true};
const struct field_codec address_codec = {decode_address, encode_address,
                                          "a number such as +123456; ton and npi follow from it", true};
const struct field_codec ss_string_codec = {decode_address, encode_address,
                                            "an SS string such as **21*+123456#", true};
const struct field_codec imsi_codec = {decode_identity, encode_identity, "digits", false};
const struct field_codec imei_codec = {decode_identity, encode_identity, "15 digits", false};
const struct field_codec imeisv_codec = {decode_identity, encode_identity, "16 digits", false};
const struct field_codec plmn_codec = {decode_plmn, encode_plmn, "a network such as 001-01", true};
const struct field_codec timestamp_codec = {decode_timestamp, encode_timestamp,
                                            "a time such as 2002-05-07T14:08:17+01:00", false};
const struct field_codec clock_codec = {decode_clock, encode_clock, "a time such as 01:30:00", true};

const struct field address_fields[] = {{"number", FIELD_HOOK, .codec = &address_codec}, {0}};
const struct field ss_string_fields[] = {{"string", FIELD_HOOK, .codec = &ss_string_codec}, {0}};
