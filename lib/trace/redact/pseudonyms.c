#include "lib/trace/redact/pseudonyms.h"

#include <ctype.h>

#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/utf8.h"
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/coding/alphabet.h"

enum {
    FIRST_CAPACITY = 16384,
    HALF_PAGE = 0x80, /* The alpha forms 81 and 82 code a character by its place in one. */
};

struct known_value {
    uint64_t hash;   /* 0 for a free place. */
    uint32_t serial; /* 0 until it needs a stand-in. */
    bool is_test_value;
};

/* FNV-1a, without what differs between the spellings of one value: case, blanks, and the + of a number. */
static uint64_t hash_of(struct bytes text)
{
    uint64_t hash = 14695981039346656037U;
    for (size_t i = 0; i < text.len; i++)
        if (text.data[i] != ' ' && (i || text.data[i] != '+'))
            hash = (hash ^ (uint64_t)toupper(text.data[i])) * 1099511628211U;
    return hash ? hash : 1;
}

static struct known_value *place_for(const struct pseudonyms *pseudonyms, uint64_t hash)
{
    size_t at = (size_t)(hash ^ hash >> 32) % pseudonyms->capacity;
    while (pseudonyms->table[at].hash && pseudonyms->table[at].hash != hash)
        at = (at + 1) % pseudonyms->capacity;
    return &pseudonyms->table[at];
}

static struct known_value *enter(struct pseudonyms *pseudonyms, struct bytes text)
{
    if (pseudonyms->count >= pseudonyms->capacity / 2) {
        const struct pseudonyms old = *pseudonyms;
        pseudonyms->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
        pseudonyms->table = ARENA_ARRAY(old.arena, struct known_value, pseudonyms->capacity);
        for (size_t i = 0; i < old.capacity; i++)
            if (old.table[i].hash)
                *place_for(pseudonyms, old.table[i].hash) = old.table[i];
    }
    const uint64_t hash = hash_of(text);
    struct known_value *known = place_for(pseudonyms, hash);
    pseudonyms->count += !known->hash;
    known->hash = hash;
    return known;
}

struct bytes value_spelling(struct arena *arena, const struct value *value)
{
    if (value->type == VALUE_TEXT)
        return value->bytes;
    return bytes_of_text(value->type == VALUE_BYTES  ? hex_text(arena, value->bytes)
                         : value->type == VALUE_REAL ? arena_printf(arena, "%.2f", value->real)
                                                     : value_json(arena, value));
}

void pseudonyms_learn(struct pseudonyms *pseudonyms, struct arena *arena, const struct value *value)
{
    VALUE_EACH (child, value)
        pseudonyms_learn(pseudonyms, arena, child);
    if (value->type < VALUE_INT || value->type > VALUE_BYTES)
        return;
    const struct bytes spelling = value_spelling(arena, value);
    struct known_value *known = enter(pseudonyms, spelling);
    const bool is_new = !known->is_test_value;
    known->is_test_value = true;
    if (value->key && strcasestr(value->key, "imei"))
        enter(pseudonyms, bytes_slice(spelling, 0, IMEI_DIGITS))->is_test_value = true;
    struct bytes message;
    struct error ignored;
    if (is_new && value->key && text_ends(value->key, "hex") && value_bytes(arena, value, &message, &ignored))
        VALUE_EACH (object, value_get(cat_decode(arena, message, CAT_DETECT), "objects"))
            pseudonyms_learn(pseudonyms, arena, object);
}

bool is_test_value(const struct pseudonyms *pseudonyms, struct bytes text)
{
    return pseudonyms->capacity && place_for(pseudonyms, hash_of(text))->is_test_value;
}

uint32_t pseudonym_serial(struct pseudonyms *pseudonyms, struct bytes text)
{
    struct known_value *known = enter(pseudonyms, text);
    known->serial = known->serial ? known->serial : ++pseudonyms->last_serial;
    return known->serial;
}

/* A linear congruential generator (Knuth's MMIX). It need not be secret: it never sees the value. */
static uint32_t next_below(uint64_t *state, uint32_t limit)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 33) % limit;
}

static uint32_t stand_in(uint64_t *state, uint32_t character, enum shape shape)
{
    static const char layout[] = " \r\n.,:/@-+*#"; /* What gives a text, an address or a code its form. */
    if (shape == SHAPE_HEX)
        return (uint32_t) "0123456789ABCDEF"[next_below(state, 16)];
    if (character >= '0' && character <= '9')
        return '0' + next_below(state, 10);
    if (shape == SHAPE_NUMBER || (character && character < 0x80 && strchr(layout, (int)character)))
        return character;
    if (character < 0x80 && isalpha((int)character))
        return (islower((int)character) ? 'a' : 'A') + next_below(state, 26);
    if (gsm_code(character) >= 0)
        return gsm_code(character) > 0xFF ? '^' : 'x';
    /* A character that needs UCS2 gives way to one that does too. */
    return character < 0x100 ? 0xFE
                             : character - character % HALF_PAGE + HALF_PAGE / 2 + next_below(state, 2);
}

static bool consists_of(struct bytes text, const char *characters)
{
    for (size_t i = 0; i < text.len; i++)
        if (!text.data[i] || !strchr(characters, text.data[i]))
            return false;
    return true;
}

struct bytes pseudonym_of(struct pseudonyms *pseudonyms, struct arena *arena, struct bytes text,
                          enum shape shape, size_t kept)
{
    /* The same value may come as bytes, and as their hex in JSON. */
    if (shape != SHAPE_NUMBER)
        shape = consists_of(text, "0123456789")                              ? SHAPE_NUMBER
                : text.len % 2 == 0 && consists_of(text, "0123456789ABCDEF") ? SHAPE_HEX
                                                                             : SHAPE_TEXT;
    uint64_t state = pseudonym_serial(pseudonyms, text) * 0x9E3779B97F4A7C15U;
    struct buf out = {.arena = arena};
    /* A short stand-in may be the value itself by chance. */
    for (int tries = 0; tries < 8 && (!tries || bytes_equal(buf_bytes(&out), text)); tries++) {
        struct bytes rest = text;
        out.len = 0;
        buf_add(&out, bytes_take(&rest, kept));
        while (rest.len)
            utf8_add(&out, stand_in(&state, utf8_next(&rest), shape));
    }
    buf_text(&out);
    return buf_bytes(&out);
}

struct bytes pseudonym_of_bytes(struct pseudonyms *pseudonyms, struct arena *arena, struct bytes bytes)
{
    struct error ignored;
    const struct bytes hex =
        pseudonym_of(pseudonyms, arena, bytes_of_text(hex_text(arena, bytes)), SHAPE_HEX, 0);
    struct bytes result = {0};
    hex_parse(arena, (const char *)hex.data, &result, &ignored);
    return result;
}
