#include "lib/coding/alphabet.h"

#include "lib/base/chunk.h"
#include "lib/base/utf8.h"

enum {
    SEPTET_BITS = 7,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    FIRST_BEYOND_UCS2 = 0x10000,
};

/* TS 23.038 clause 6.2.1, sixteen to a row. The escape has no character. */
static const uint16_t default_alphabet[] = u"@£$¥èéùìòÇ\nØø\rÅå"
                                           u"Δ_ΦΓΛΩΠΨΣΘΞ\uFFFDÆæßÉ"
                                           u" !\"#¤%&'()*+,-./"
                                           u"0123456789:;<=>?"
                                           u"¡ABCDEFGHIJKLMNO"
                                           u"PQRSTUVWXYZÄÖÑÜ§"
                                           u"¿abcdefghijklmno"
                                           u"pqrstuvwxyzäöñüà";

/* Clause 6.2.1.1. */
static const struct {
    uint8_t code;
    uint16_t character;
} extension_table[] = {
    {0x0A, '\f'}, {0x14, '^'}, {0x28, '{'}, {0x29, '}'}, {0x2F, '\\'},
    {0x3C, '['},  {0x3D, '~'}, {0x3E, ']'}, {0x40, '|'}, {0x65, u'€'},
};

/* Clause 4: reserved codings are read as the default alphabet. */
static enum alphabet general_alphabet(uint8_t dcs)
{
    static const enum alphabet by_bits[] = {ALPHABET_PACKED, ALPHABET_UNPACKED, ALPHABET_UCS2,
                                            ALPHABET_PACKED};
    return dcs & 0x20 ? ALPHABET_COMPRESSED : by_bits[dcs >> 2 & 3];
}

enum alphabet alphabet_of_sms_dcs(uint8_t dcs)
{
    if (dcs < 0x80)
        return general_alphabet(dcs);
    if (dcs >> 4 == 0xE)
        return ALPHABET_UCS2;
    return dcs >> 4 == 0xF && dcs & 0x04 ? ALPHABET_UNPACKED : ALPHABET_PACKED;
}

/* Clause 5. */
enum alphabet alphabet_of_broadcast_dcs(uint8_t dcs)
{
    if (dcs >> 6 == 1 || dcs >> 4 == 0x9)
        return general_alphabet(dcs);
    if (dcs == DCS_BROADCAST_UCS2_WITH_LANGUAGE)
        return ALPHABET_UCS2;
    return dcs >> 4 == 0xE || (dcs >> 4 == 0xF && dcs & 0x04) ? ALPHABET_UNPACKED : ALPHABET_PACKED;
}

const char *alphabet_words(enum alphabet alphabet)
{
    static const char *const words[] = {
        [ALPHABET_PACKED] = "GSM 7-bit, packed",
        [ALPHABET_UNPACKED] = "8-bit",
        [ALPHABET_UCS2] = "UCS2",
        [ALPHABET_COMPRESSED] = "compressed",
    };
    return words[alphabet];
}

int gsm_code(uint32_t character)
{
    if (character < 0x80 && default_alphabet[character] == character)
        return (int)character;
    if (character > u'Ω' && character != u'€')
        return -1;
    for (int code = 0; code < 0x80; code++)
        if (default_alphabet[code] == character && code != GSM_ESCAPE)
            return code;
    for (size_t i = 0; i < COUNT_OF(extension_table); i++)
        if (extension_table[i].character == character)
            return GSM_ESCAPE << 8 | extension_table[i].code;
    return -1;
}

long gsm_length(struct bytes text)
{
    long length = 0;
    while (text.len) {
        const int code = gsm_code(utf8_next(&text));
        if (code < 0)
            return -1;
        length += code > 0xFF ? 2 : 1;
    }
    return length;
}

/* After an escape that the extension table does not know, a receiver shows the plain character. */
uint32_t gsm_next(struct bytes *septets, struct decoded_text *flags)
{
    const uint8_t code = bytes_take(septets, 1).data[0];
    if (code >= 0x80) {
        flags->inexact = flags->invalid = true;
        return UTF8_REPLACEMENT;
    }
    if (code != GSM_ESCAPE)
        return default_alphabet[code];
    const uint8_t second =
        septets->len && septets->data[0] < 0x80 ? bytes_take(septets, 1).data[0] : GSM_ESCAPE;
    for (size_t i = 0; i < COUNT_OF(extension_table); i++)
        if (extension_table[i].code == second)
            return extension_table[i].character;
    flags->inexact = true;
    return second == GSM_ESCAPE ? ' ' : default_alphabet[second];
}

/* Gives each of the eight septets in the low 56 bits a byte of its own. */
static uint64_t spread_septets(uint64_t bits)
{
    bits = (bits & 0x000000000FFFFFFF) | (bits & 0x00FFFFFFF0000000) << 4;
    bits = (bits & 0x00003FFF00003FFF) | (bits & 0x0FFFC0000FFFC000) << 2;
    return (bits & 0x007F007F007F007F) | (bits & 0x3F803F803F803F80) << 1;
}

struct bytes gsm_unpack(struct arena *arena, struct bytes packed, size_t count)
{
    uint8_t *septets = arena_alloc(arena, count + sizeof(uint64_t));
    for (size_t done = 0; done < count; done += sizeof(uint64_t), bytes_take(&packed, SEPTET_BITS)) {
        uint64_t bits = 0;
        if (packed.len >= sizeof bits)
            memcpy(&bits, packed.data, sizeof bits);
        else
            memcpy(&bits, packed.data, packed.len);
        bits = htole64(spread_septets(le64toh(bits)));
        memcpy(septets + done, &bits, sizeof bits);
    }
    return (struct bytes){septets, count};
}

void gsm_pack(struct buf *out, struct bytes septets)
{
    uint32_t bits = 0, held = 0;
    for (size_t i = 0; i < septets.len; i++) {
        bits |= (septets.data[i] & 0x7FU) << held;
        held += SEPTET_BITS;
        for (; held >= 8; bits >>= 8, held -= 8)
            buf_byte(out, (uint8_t)bits);
    }
    if (held)
        buf_byte(out, (uint8_t)bits);
}

/* 20 to 3F but for the currency sign, and the letters, are the same as in ASCII. */
static HOT_INLINE chunk unlike_ascii(chunk codes)
{
    const chunk lower_case = codes | 0x20;
    return (codes < ' ') | (codes == 0x24) | ((codes > '?') & ((lower_case < 'a') | (lower_case > 'z')));
}

/* `out` has the first `done` septets. */
static struct decoded_text decode_rest(uint8_t *out, struct bytes septets, size_t done)
{
    struct decoded_text result = {.text.data = out};
    for (; done < septets.len && septets.data[done] < 0x80 && default_alphabet[septets.data[done]] < 0x80;
         done++)
        out[done] = (uint8_t)default_alphabet[septets.data[done]];
    for (bytes_take(&septets, done); septets.len;)
        done += utf8_format(out + done, gsm_next(&septets, &result));
    out[done] = '\0';
    result.text.len = done;
    return result;
}

/* No septet gives more than three bytes of UTF-8. */
struct decoded_text gsm_decode(struct arena *arena, struct bytes septets)
{
    uint8_t *const text = arena_alloc(arena, 3 * septets.len + 1);
    const size_t done = chunk_copy_until(text, septets, unlike_ascii);
    if (done < septets.len)
        return decode_rest(text, septets, done);
    text[done] = '\0';
    return (struct decoded_text){.text = {text, done}};
}

static struct decoded_text decode_packed(struct arena *arena, struct bytes packed)
{
    struct bytes septets = gsm_unpack(arena, packed, packed.len * 8 / SEPTET_BITS);
    const size_t spare_bits = packed.len * 8 % SEPTET_BITS;
    if (packed.len && !spare_bits && septets.data[septets.len - 1] == '\r')
        septets.len--;
    struct decoded_text result = gsm_decode(arena, septets);
    result.inexact |= spare_bits && packed.data[packed.len - 1] >> (8 - spare_bits);
    return result;
}

static uint32_t unit_at(const uint8_t *coded)
{
    return (uint32_t)coded[0] << 8 | coded[1];
}

/* Handsets read UCS2 as UTF-16, so a pair of surrogates is one character. */
static struct decoded_text decode_ucs2(struct arena *arena, struct bytes coded)
{
    uint8_t *const text = arena_alloc(arena, 3 * ((coded.len + 1) / 2) + 1), *out = text;
    bool invalid = coded.len % 2;
    for (size_t at = 0; at + 1 < coded.len; at += 2) {
        uint32_t character = unit_at(coded.data + at);
        if (!utf8_is_character(character)) {
            const uint32_t next = at + 3 < coded.len ? unit_at(coded.data + at + 2) : 0;
            const bool paired = character < LOW_SURROGATE && (next & 0xFC00) == LOW_SURROGATE;
            character =
                paired ? FIRST_BEYOND_UCS2 + ((character & 0x3FF) << 10 | (next & 0x3FF)) : UTF8_REPLACEMENT;
            at += paired ? 2 : 0;
            invalid |= !paired;
        }
        out += utf8_format(out, character);
    }
    if (coded.len % 2)
        out += utf8_format(out, UTF8_REPLACEMENT);
    *out = '\0';
    return (struct decoded_text){{text, (size_t)(out - text)}, .inexact = invalid, .invalid = invalid};
}

struct decoded_text alphabet_decode(struct arena *arena, enum alphabet alphabet, struct bytes coded)
{
    if (alphabet == ALPHABET_COMPRESSED)
        return (struct decoded_text){bytes_of_text(""), .inexact = true, .invalid = true};
    if (alphabet == ALPHABET_UCS2)
        return decode_ucs2(arena, coded);
    return alphabet == ALPHABET_PACKED ? decode_packed(arena, coded) : gsm_decode(arena, coded);
}

static bool encode_unpacked(struct buf *out, struct bytes text, struct error *error)
{
    while (text.len) {
        const char *const start = (const char *)text.data;
        const uint32_t character = utf8_next(&text);
        const int code = gsm_code(character);
        if (code < 0)
            return FAIL(error, "the GSM alphabet has no '%.*s' (U+%04X)",
                        (int)((const char *)text.data - start), start, character);
        buf_number(out, (uint64_t)code, code > 0xFF ? 2 : 1);
    }
    return true;
}

/* Clause 6.1.2.3.1: a CR fills seven spare bits, so a wanted CR in that place gets a second one. */
static bool encode_packed(struct buf *out, struct bytes text, struct error *error)
{
    struct buf septets = {.arena = out->arena};
    if (!encode_unpacked(&septets, text, error))
        return false;
    if (septets.len % 8 == 7 ||
        (septets.len && septets.len % 8 == 0 && septets.data[septets.len - 1] == '\r'))
        buf_byte(&septets, '\r');
    gsm_pack(out, buf_bytes(&septets));
    return true;
}

static void encode_ucs2(struct buf *out, struct bytes text)
{
    while (text.len) {
        uint32_t character = utf8_next(&text);
        if (character >= FIRST_BEYOND_UCS2) {
            buf_number(out, HIGH_SURROGATE | (character - FIRST_BEYOND_UCS2) >> 10, 2);
            character = LOW_SURROGATE | (character & 0x3FF);
        }
        buf_number(out, character, 2);
    }
}

bool alphabet_encode(struct buf *out, enum alphabet alphabet, struct bytes text, struct error *error)
{
    if (!utf8_valid(text))
        return FAIL(error, "the text is not valid UTF-8");
    if (alphabet == ALPHABET_COMPRESSED)
        return FAIL(error, "this DCS means compressed text; give the bytes as 'data'");
    if (alphabet != ALPHABET_UCS2)
        return (alphabet == ALPHABET_PACKED ? encode_packed : encode_unpacked)(out, text, error);
    encode_ucs2(out, text);
    return true;
}
