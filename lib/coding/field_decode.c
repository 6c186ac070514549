#include "lib/base/words.h"
#include "lib/coding/field_keys.h"
#include "lib/coding/tlv.h"

void decoder_problem(struct decoder *decoder, enum severity severity, const uint8_t *at, const char *format,
                     ...)
{
    struct arena *arena = decoder->arena;
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    if (decoder->subject)
        message = arena_printf(arena, "%s: %s", text_words(arena, decoder->subject), message);
    decoder->doubtful = true;
    if (!decoder->problems)
        decoder->problems = value_add_list(arena, NULL, NULL);
    struct value *problem = value_add_map(arena, decoder->problems, NULL);
    value_add_text(arena, problem, "severity", severity == SEVERITY_ERROR ? "error" : "warning");
    value_add_int(arena, problem, "offset", (int64_t)decoder_offset(decoder, at));
    value_add_text(arena, problem, "clause", decoder->clause);
    value_add_text(arena, problem, "message", message);
}

static const char *field_words(const struct decoder *decoder, const struct field *field)
{
    return text_words(decoder->arena, field_first_key(field));
}

static bool too_short(struct decoder *decoder, const struct field *field, struct bytes left, size_t needed)
{
    decoder_problem(decoder, SEVERITY_ERROR, left.data, "too short: the %s needs %zu byte%s, and has %zu",
                    field_words(decoder, field), needed, plural(needed), left.len);
    return false;
}

static void note_reserved(struct decoder *decoder, const struct field *field, uint64_t number, size_t offset)
{
    decoder_problem(decoder, SEVERITY_WARNING, decoder->whole.data + offset, "%s '%02X' is a reserved value",
                    field_words(decoder, field), (uint32_t)number);
}

struct place {
    uint16_t offset, span;
};

static HOT_INLINE struct place place_of(const struct decoder *decoder, struct bytes source)
{
    return (struct place){(uint16_t)decoder_offset(decoder, source.data), (uint16_t)source.len};
}

static HOT_INLINE struct value *add_placed(struct decoder *decoder, const struct field *field,
                                           enum value_type type, uint64_t number, struct place place,
                                           struct value *map)
{
    scope_set(&decoder->scope, field->key, (int64_t)number);
    struct value *value = value_add(decoder->arena, map, field->key, type);
    value->offset = place.offset;
    value->span = place.span;
    value->number = (int64_t)number;
    return value;
}

static HOT_INLINE void add_number(struct decoder *decoder, const struct field *field, uint64_t number,
                                  struct place place, struct value *map)
{
    const struct name *name = name_of_code(field->names, (uint32_t)number);
    if (name) {
        struct value *value = add_placed(decoder, field, VALUE_TEXT, number, place, map);
        value->label = name->label;
        value->text = name->name;
        value->text_len = strlen(name->name);
        return;
    }
    add_placed(decoder, field, VALUE_INT, number, place, map);
    if ((field->max || field->names) &&
        (field->max ? number < field->min || number > field->max : !field->open))
        note_reserved(decoder, field, number, place.offset);
}

/* Returns the bits that the fields cover. */
__attribute__((nonnull)) static uint32_t decode_bit_fields(struct decoder *decoder,
                                                           const struct field *fields, uint32_t bits,
                                                           struct place place, struct value *map)
{
    uint32_t covered = 0;
    for (const struct field *field = fields; field->kind; field++) {
        covered |= field->mask;
        if (field->kind == FIELD_FLAG) {
            add_placed(decoder, field, VALUE_BOOL, (bits & field->mask) != 0, place, map);
        } else if (field->kind == FIELD_CHOICE) {
            covered |= decode_bit_fields(decoder, field_choose(field, &decoder->scope), bits, place, map);
        } else {
            add_number(decoder, field, (bits & field->mask) >> __builtin_ctz(field->mask), place, map);
        }
    }
    return covered;
}

static void note_unnamed_bits(struct decoder *decoder, const struct field *field, uint32_t bits,
                              uint32_t unnamed, struct place place, struct value *map)
{
    if (!field->key) {
        struct value *value = value_add_int(
            decoder->arena, map, arena_printf(decoder->arena, "%s_rfu", field->fields->key), bits & unnamed);
        value->offset = place.offset;
        value->span = place.span;
    }
    if (!field->open)
        decoder_problem(decoder, SEVERITY_WARNING, decoder->whole.data + place.offset,
                        "reserved bits '%02X' of the %s byte are in use", (bits ^ field->preset) & unnamed,
                        field_words(decoder, field));
}

/* A FIELD_INT or a FIELD_BITS. */
static HOT_INLINE void add_bits(struct decoder *decoder, const struct field *field, uint64_t number,
                                struct place place, struct value *map)
{
    if (field->key)
        add_number(decoder, field, number, place, map);
    if (field->kind == FIELD_INT)
        return;
    const uint32_t bits = (uint32_t)number;
    const uint32_t unnamed =
        field->fields->kind ? ~decode_bit_fields(decoder, field->fields, bits, place, map) : UINT32_MAX;
    if ((bits ^ field->preset) & unnamed)
        note_unnamed_bits(decoder, field, bits, unnamed, place, map);
}

static bool decode_number(struct decoder *decoder, const struct field *field, struct bytes *in,
                          struct value *map)
{
    const size_t size = field->size ? field->size : 1;
    if (in->len < size)
        return too_short(decoder, field, *in, size);
    const struct bytes source = bytes_take(in, size);
    if (field->kind != FIELD_CONSTANT)
        add_bits(decoder, field, bytes_number(source), place_of(decoder, source), map);
    else if (bytes_number(source) != field->preset)
        decoder_problem(decoder, SEVERITY_WARNING, source.data, "expected '%02X' here", field->preset);
    return true;
}

/* The length is kept only where the last set bit does not imply it. */
static void decode_bit_list(struct decoder *decoder, const struct field *field, struct bytes source,
                            struct value *map)
{
    struct value *list = value_add_list(decoder->arena, map, field->key);
    for (uint32_t bit = 0; bit < source.len * 8; bit++) {
        if (!(source.data[bit / 8] >> bit % 8 & 1))
            continue;
        const struct name *name = name_of_code(field->names, bit + 1);
        struct value *item = name ? value_add_text(decoder->arena, list, NULL, name->name)
                                  : value_add(decoder->arena, list, NULL, VALUE_INT);
        item->number = bit + 1;
        item->label = name ? name->label : NULL;
        decoder_mark(decoder, item, bytes_slice(source, bit / 8, 1));
    }
    if (!field->size && source.len && !source.data[source.len - 1])
        value_add_int(decoder->arena, map, arena_printf(decoder->arena, "%s_size", field->key),
                      (int64_t)source.len);
}

static void decode_bytes(struct decoder *decoder, const struct field *field, struct bytes *in,
                         struct value *map)
{
    size_t length = in->len;
    while (field->padded && length > 0 && in->data[length - 1] == 0xFF)
        length--;
    if (field->max && (length < field->min || length > field->max))
        decoder_problem(decoder, SEVERITY_ERROR, in->data, "the %s has %zu bytes, not %u to %u",
                        field_words(decoder, field), length, field->min, field->max);
    value_add_bytes(decoder->arena, map, field->key, bytes_take(in, length));
}

static bool decode_list(struct decoder *decoder, const struct field *field, struct bytes *in,
                        struct value *map)
{
    struct value *list = value_add_list(decoder->arena, map, field->key);
    const size_t depth = decoder->scope.depth;
    while (in->len && !(field->padded && bytes_all(*in, 0xFF))) {
        const struct bytes before = *in;
        struct value *item = value_add_map(decoder->arena, NULL, NULL);
        const bool whole = field_decode_part(decoder, field->fields, in, item);
        decoder->scope.depth = depth;
        if (whole && in->len == before.len)
            break;
        decoder_mark(decoder, item, bytes_slice(before, 0, before.len - in->len));
        decoder->doubtful |= field->plain && item->first != item->last;
        if (!field->plain || item->first)
            value_append(list, NULL, field->plain ? item->first : item);
        if (!whole)
            return false;
    }
    return true;
}

static HOT_INLINE bool decode_hook(struct decoder *decoder, const struct field *field, struct bytes *in,
                                   struct value *map)
{
    decoder->doubtful |= !field->codec->self_checking;
    return field->codec->decode(decoder, field, in, map);
}

static bool decode_content(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    switch (field->kind) {
    case FIELD_BIT_LIST:
        decode_bit_list(decoder, field, bytes_take(in, in->len), map);
        return true;
    case FIELD_BYTES:
        decode_bytes(decoder, field, in, map);
        return true;
    case FIELD_GROUP:
        return field_decode_part(decoder, field->fields, in,
                                 field->key ? value_add_map(decoder->arena, map, field->key) : map);
    case FIELD_LIST:
        return decode_list(decoder, field, in, map);
    case FIELD_CHOICE:
        return field_decode_part(decoder, field_choose(field, &decoder->scope), in, map);
    case FIELD_HOOK:
        return decode_hook(decoder, field, in, map);
    default:
        return decode_number(decoder, field, in, map);
    }
}

static size_t tag_size(uint32_t tag)
{
    return tag > 0xFFFF ? 3 : tag > 0xFF ? 2 : 1;
}

static bool has_tag(struct bytes in, uint32_t tag)
{
    return in.len >= tag_size(tag) && bytes_number(bytes_slice(in, 0, tag_size(tag))) == tag;
}

static bool take_length(struct decoder *decoder, const struct field *field, struct bytes *in, size_t *length)
{
    if (field->prefix == PREFIX_BYTE || field->prefix == PREFIX_TWO_BYTES) {
        const size_t size = field->prefix == PREFIX_BYTE ? 1 : 2;
        if (in->len < size)
            return too_short(decoder, field, *in, size);
        *length = (size_t)bytes_number(bytes_take(in, size));
        return true;
    }
    const size_t before = in->len;
    if (!tlv_take_length(in, length)) {
        decoder_problem(decoder, SEVERITY_ERROR, in->data, "the %s has no valid length",
                        field_words(decoder, field));
        return false;
    }
    decoder->doubtful |= before - in->len != tlv_length_size(*length);
    return true;
}

static bool take_extent(struct decoder *decoder, const struct field *field, struct bytes *in,
                        struct bytes *extent)
{
    if (field->tag) {
        if (!has_tag(*in, field->tag)) {
            decoder_problem(decoder, SEVERITY_ERROR, in->data, "the %s (tag '%02X') is missing",
                            field_words(decoder, field), field->tag);
            return false;
        }
        bytes_take(in, tag_size(field->tag));
    }
    size_t length = field->size ? field->size : in->len > field->leave ? in->len - field->leave : 0;
    if ((field->tag || field->prefix) && !take_length(decoder, field, in, &length))
        return false;
    if (length > in->len)
        return too_short(decoder, field, *in, length);
    decoder->doubtful |= field->size && length != field->size;
    *extent = bytes_take(in, length);
    return true;
}

static void note_surplus(struct decoder *decoder, struct bytes surplus)
{
    decoder_problem(decoder, SEVERITY_WARNING, surplus.data, "%zu byte%s more than expected", surplus.len,
                    plural(surplus.len));
}

static bool decode_in_extent(struct decoder *decoder, const struct field *field, struct bytes *in,
                             struct value *map)
{
    struct bytes extent;
    if (!take_extent(decoder, field, in, &extent))
        return false;
    /* Behind a length, encoding would not know how much padding there was. */
    decoder->doubtful |= (field->padded || field->blank) && (field->tag || field->prefix);
    if (field->blank && extent.len && bytes_all(extent, 0xFF)) {
        value_add(decoder->arena, map, field->key, VALUE_NULL);
        return true;
    }
    if (!decode_content(decoder, field, &extent, map))
        return false;
    if (extent.len && !(field->padded && bytes_all(extent, 0xFF)))
        note_surplus(decoder, extent);
    return true;
}

/* Padding goes with the value before it. An empty value does not get the bytes of a whole padded group. */
static void mark_added(const struct decoder *decoder, const struct field *field, struct value *added,
                       struct bytes source)
{
    if (field->padded && field->kind == FIELD_HOOK && text_is(added->key, field->key) && added->span)
        added->span = (uint16_t)(decoder_offset(decoder, source.data) + source.len - added->offset);
    else if (!added->span && (field->key || !field->padded))
        decoder_mark(decoder, added, source);
}

static bool decode_field(struct decoder *decoder, const struct field *field, struct bytes *in,
                         struct value *map)
{
    if (field->optional && (field->tag ? !has_tag(*in, field->tag) : !in->len))
        return true;
    const struct bytes before = *in;
    struct value *last = map->last;
    const bool bounded =
        field->size || field->prefix || field->tag || field->leave || field->padded || field->blank;
    const bool whole = (bounded ? decode_in_extent : decode_content)(decoder, field, in, map);
    for (struct value *added = last ? last->next : map->first; added; added = added->next)
        mark_added(decoder, field, added, (struct bytes){before.data, before.len - in->len});
    return whole;
}

/* Most fields are one byte or a hook, with no extent of their own. Those take the short way. */
__attribute__((nonnull)) bool field_decode_part(struct decoder *decoder, const struct field *fields,
                                                struct bytes *in, struct value *map)
{
    for (const struct field *field = fields; field->kind; field++) {
        const bool bare = !field->any_extent;
        if (bare && field->kind <= FIELD_BITS && in->len) {
            const uint8_t *byte = in->data++;
            in->len--;
            add_bits(decoder, field, *byte, place_of(decoder, (struct bytes){byte, 1}), map);
        } else if (bare && field->kind == FIELD_HOOK && field->codec->marks_values) {
            if (!decode_hook(decoder, field, in, map))
                return false;
        } else if (!decode_field(decoder, field, in, map)) {
            return false;
        }
    }
    return true;
}

static bool reproduces(const struct decoder *decoder, const struct field *fields, const struct value *map,
                       struct bytes in)
{
    struct error ignored;
    struct encoder encoder = {
        .arena = decoder->arena, .out = {.arena = decoder->arena}, .error = &ignored, .size = in.len};
    while (encoder.scope.depth < decoder->scope.depth) {
        const size_t at = encoder.scope.depth % COUNT_OF(encoder.scope.keys);
        scope_set(&encoder.scope, decoder->scope.keys[at], decoder->scope.numbers[at]);
    }
    return field_encode_part(&encoder, fields, map) && bytes_equal(buf_bytes(&encoder.out), in);
}

void field_decode_doubtful(struct decoder *decoder, const struct field *fields, struct bytes in,
                           const struct bytes *rest, struct value *map)
{
    if (rest && rest->len)
        note_surplus(decoder, *rest);
    if (!rest || !reproduces(decoder, fields, map, in))
        decoder_mark(decoder, value_add_bytes(decoder->arena, map, "hex", in), in);
}
