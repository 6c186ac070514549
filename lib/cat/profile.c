#include "lib/cat/profile.h"

#include <inttypes.h>

#include "lib/base/json.h"
#include "lib/base/words.h"

static uint32_t width_of(const struct profile_item *row)
{
    return row->width ? row->width : 1;
}

static uint32_t largest_of(const struct profile_item *row)
{
    return (1U << width_of(row)) - 1;
}

static size_t byte_of(uint32_t item)
{
    return (item - 1) / 8;
}

const struct profile_item *profile_item_at(uint32_t item)
{
    for (const struct profile_item *row = profile_items; row->name && row->item <= item; row++)
        if (item < row->item + width_of(row))
            return row;
    return NULL;
}

const struct profile_item *profile_item_named(const char *name)
{
    for (const struct profile_item *row = profile_items; row->name; row++)
        if (text_like(row->name, name))
            return row;
    return NULL;
}

bool profile_bit(struct bytes profile, uint32_t item)
{
    return item && byte_of(item) < profile.len && profile.data[byte_of(item)] >> (item - 1) % 8 & 1;
}

static uint32_t number_of(struct bytes profile, const struct profile_item *row)
{
    uint32_t number = 0;
    for (uint32_t bit = 0; bit < width_of(row); bit++)
        number |= (uint32_t)profile_bit(profile, row->item + bit) << bit;
    return number;
}

int profile_get(struct bytes profile, const char *name)
{
    const struct profile_item *row = profile_item_named(name);
    return row ? (int)number_of(profile, row) : -1;
}

void profile_set_bit(struct buf *profile, uint32_t item, bool on)
{
    if (!item || on == profile_bit(buf_bytes(profile), item))
        return;
    if (byte_of(item) >= profile->len)
        buf_fill(profile, 0, byte_of(item) + 1 - profile->len);
    profile->data[byte_of(item)] ^= (uint8_t)(1 << (item - 1) % 8);
}

bool profile_set(struct buf *profile, const char *name, uint32_t number)
{
    const struct profile_item *row = profile_item_named(name);
    if (!row || number > largest_of(row))
        return false;
    for (uint32_t bit = 0; bit < width_of(row); bit++)
        profile_set_bit(profile, row->item + bit, number >> bit & 1);
    return true;
}

/* ---- Decoding ---- */

static void add_entry(struct decoder *decoder, struct value *map, const struct profile_item *row,
                      uint32_t number, struct bytes profile)
{
    struct value *value = value_add_int(decoder->arena, map, row->name, number);
    value->label = row->label;
    decoder_mark(decoder, value, bytes_slice(profile, byte_of(row->item), 1));
}

static void add_facilities(struct decoder *decoder, struct value *supports, struct bytes profile)
{
    const struct profile_item *row = profile_items;
    for (uint32_t item = 1; item <= profile.len * 8; item++) {
        while (row->name && row->item + width_of(row) <= item)
            row++;
        if (!profile_bit(profile, item))
            continue;
        if (!row->name || row->item > item) {
            const struct profile_item reserved = {.item = (uint16_t)item,
                                                  .name = arena_printf(decoder->arena, "bit_%u", item),
                                                  .label = "Reserved"};
            add_entry(decoder, supports, &reserved, item, profile);
        } else if (!row->width) {
            add_entry(decoder, supports, row, item, profile);
        }
    }
}

static bool decode_profile(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    if (!in->len || in->len > PROFILE_LIMIT) {
        decoder_problem(decoder, SEVERITY_ERROR, in->data, "a profile has 1 to %d bytes, not %zu",
                        PROFILE_LIMIT, in->len);
        return false;
    }
    const struct bytes profile = bytes_take(in, in->len);
    value_add_int(decoder->arena, map, "size", (int64_t)profile.len);
    add_facilities(decoder, value_add_map(decoder->arena, map, field->key), profile);
    for (const struct profile_item *row = profile_items; row->name && byte_of(row->item) < profile.len; row++)
        if (row->width)
            add_entry(decoder, map, row, number_of(profile, row), profile);
    return true;
}

/* ---- Encoding ---- */

static bool unknown_facility(struct encoder *encoder, const char *name)
{
    struct suggestion suggestion = {.typed = name};
    for (const struct profile_item *row = profile_items; row->name; row++)
        suggestion_offer(&suggestion, row->name);
    return FAIL(encoder->error, "unknown facility '%s'%s", name,
                suggestion_hint(encoder->arena, &suggestion));
}

/* "display_text", "17", "bit_17" or "E.1/17". */
static bool item_of_text(struct encoder *encoder, const char *text, int64_t *item)
{
    const bool prefixed = text_starts(text, "bit_") || text_starts(text, "E.1/");
    if (text_number(prefixed ? text + strlen("bit_") : text, item))
        return true;
    const struct profile_item *row = profile_item_named(text);
    if (!row)
        return unknown_facility(encoder, text);
    *item = row->item;
    return !row->width || FAIL(encoder->error, "'%s' is a number; give it as a key of its own", row->name);
}

/* An item of a list, or a member of a map as decoding gives it, where true and false will do too. */
static bool set_facility(struct encoder *encoder, struct buf *profile, const struct value *entry, bool keyed)
{
    const char *text = keyed ? entry->key : value_text(entry);
    int64_t item = entry->number;
    if (!text && entry->type != VALUE_INT)
        return FAIL(encoder->error, "expected a name or an item number, not %s",
                    value_type_words(entry->type));
    if (text && !item_of_text(encoder, text, &item))
        return false;
    if (item < 1 || item > (int64_t)PROFILE_LIMIT * 8)
        return FAIL(encoder->error, "there is no item %" PRId64, item);
    /* A command line gives these as text. */
    const char *word = entry->type == VALUE_TEXT ? entry->text : value_json(encoder->arena, entry);
    const bool off = keyed && text_is(word, "false");
    int64_t number;
    if (keyed && !off && !text_is(word, "true") && !(text_number(word, &number) && number == item))
        return FAIL(encoder->error, "%s: expected true, false or its item number, %" PRId64, text, item);
    profile_set_bit(profile, (uint32_t)item, !off);
    return true;
}

/* "a,b,c", which is what a command line gives. */
static const struct value *split_names(struct arena *arena, const char *text)
{
    struct value *list = value_add_list(arena, NULL, NULL);
    while (*(text += strspn(text, ", "))) {
        const size_t length = strcspn(text, ",");
        value_add_text(arena, list, NULL, arena_copy(arena, text, length));
        text += length;
    }
    return list;
}

static bool set_facilities(struct encoder *encoder, struct buf *profile, const struct value *supports)
{
    if (value_is(supports, VALUE_TEXT))
        supports = split_names(encoder->arena, supports->text);
    if (supports && supports->type != VALUE_LIST && supports->type != VALUE_MAP)
        return set_facility(encoder, profile, supports, false);
    VALUE_EACH (entry, supports)
        if (!set_facility(encoder, profile, entry, supports->type == VALUE_MAP))
            return false;
    return true;
}

/* Leaves `number` as it is when the key is not given. */
static bool take_number(struct encoder *encoder, const struct value *map, const char *key, int64_t min,
                        int64_t max, int64_t *number)
{
    if (!encoder_take(encoder, map, key))
        return true;
    if (!encoder_int(encoder, &(const struct field){.key = key}, map, number))
        return false;
    return (*number >= min && *number <= max) ||
           FAIL(encoder->error, "%s: %" PRId64 " is out of range (%" PRId64 " to %" PRId64 ")", key, *number,
                min, max);
}

static bool set_numbers(struct encoder *encoder, struct buf *profile, const struct value *map)
{
    for (const struct profile_item *row = profile_items; row->name; row++) {
        if (!row->width)
            continue;
        const uint32_t from_items = number_of(buf_bytes(profile), row);
        int64_t number = from_items;
        if (!take_number(encoder, map, row->name, 0, largest_of(row), &number))
            return false;
        if (from_items & ~(uint32_t)number)
            return FAIL(encoder->error, "'%s' and the item numbers in 'supports' disagree", row->name);
        profile_set(profile, row->name, (uint32_t)number);
    }
    return true;
}

static bool encode_profile(struct encoder *encoder, const struct field *field, const struct value *map)
{
    struct buf profile = {.arena = encoder->arena};
    buf_byte(&profile, 0);
    if (!set_facilities(encoder, &profile, encoder_take(encoder, map, field->key)))
        return FAIL_IN(encoder->error, "%s", field->key);
    if (!set_numbers(encoder, &profile, map))
        return false;
    int64_t size = (int64_t)profile.len;
    if (!take_number(encoder, map, "size", 1, PROFILE_LIMIT, &size))
        return false;
    if ((size_t)size < profile.len)
        return FAIL(encoder->error, "size: these facilities need %zu bytes, not %" PRId64, profile.len, size);
    buf_fill(&profile, 0, (size_t)size - profile.len);
    buf_add(&encoder->out, buf_bytes(&profile));
    return true;
}

static const struct field_codec profile_codec = {
    .decode = decode_profile,
    .encode = encode_profile,
    .help = "names or E.1 item numbers; 'size' and numbers such as 'channels' go beside it",
    .self_checking = true,
};

const struct field profile_fields[] = {{"supports", FIELD_HOOK, .codec = &profile_codec}, {0}};
