/* From the value tree to bytes, field by field. */
#include <inttypes.h>

#include "lib/base/json.h"
#include "lib/coding/field_keys.h"
#include "lib/coding/tlv.h"

enum {
    LONGEST_BIT_LIST = 0xFFFF,
};

struct bit_set {
    const struct field *field;
    bool whole_given;
    uint32_t bits;
};

static bool encode_bit_field(struct encoder *encoder, const struct field *field, const struct value *map,
                             struct bit_set *set)
{
    const int shift = __builtin_ctz(field->mask);
    const int64_t in_whole = (set->bits & field->mask) >> shift;
    const struct value *value = encoder_take(encoder, map, field->key);
    int64_t number = in_whole;
    if (field->kind == FIELD_FLAG) {
        if (value && !encoder_flag(encoder, value, &number))
            return false;
    } else if (value || !set->field->key || (field->defaulted && !set->whole_given)) {
        if (!encoder_in_range(encoder, field, map, field->mask >> shift, &number))
            return false;
    }
    if (set->whole_given && number != in_whole)
        return FAIL(encoder->error, "%s %u and %s %s disagree; change both, or leave one out",
                    set->field->key, set->bits, field->key, value_json(encoder->arena, value));
    set->bits = (set->bits & ~field->mask) | (uint32_t)number << shift;
    scope_set(&encoder->scope, field->key, number);
    return true;
}

static bool encode_bit_fields(struct encoder *encoder, const struct field *fields, const struct value *map,
                              struct bit_set *set)
{
    for (const struct field *field = fields; field->kind; field++)
        if (!(field->kind == FIELD_CHOICE
                  ? encode_bit_fields(encoder, field_choose(field, &encoder->scope), map, set)
                  : encode_bit_field(encoder, field, map, set)))
            return false;
    return true;
}

static bool take_bits(struct encoder *encoder, const struct field *field, const struct value *map,
                      int64_t largest, int64_t *out)
{
    const struct field whole = {
        .key = field->key ? field->key : arena_printf(encoder->arena, "%s_rfu", field->fields->key),
        .defaulted = true,
        .preset = field->preset,
        .names = field->names,
    };
    if (!encoder_in_range(encoder, &whole, map, largest, out))
        return false;
    struct bit_set set = {field, field->key && value_get(map, field->key), (uint32_t)*out};
    if (field->key)
        scope_set(&encoder->scope, field->key, *out);
    if (!encode_bit_fields(encoder, field->fields, map, &set))
        return false;
    *out = set.bits;
    return true;
}

static bool encode_number(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const size_t size = field->size ? field->size : 1;
    const int64_t largest = size < sizeof largest ? ((int64_t)1 << 8 * size) - 1 : INT64_MAX;
    int64_t number = field->preset;
    if (field->kind != FIELD_CONSTANT) {
        if (!(field->kind == FIELD_BITS ? take_bits : encoder_in_range)(encoder, field, map, largest,
                                                                        &number))
            return false;
        if (field->key)
            scope_set(&encoder->scope, field->key, number);
    }
    buf_number(&encoder->out, (uint64_t)number, size);
    return true;
}

static bool encode_bit_list(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const struct field size_field = {
        .key = arena_printf(encoder->arena, "%s_size", field->key), .defaulted = true, .preset = field->size};
    const struct value *list;
    int64_t size;
    if (!encoder_list(encoder, field, map, &list) ||
        !encoder_in_range(encoder, &size_field, map, LONGEST_BIT_LIST, &size))
        return false;
    const size_t start = encoder->out.len;
    buf_fill(&encoder->out, 0, (size_t)size);
    VALUE_EACH (item, list) {
        int64_t bit;
        if (!encoder_number(encoder, field, item, &bit))
            return false;
        if (bit < 1 || bit > (size ? size : LONGEST_BIT_LIST) * 8)
            return FAIL(encoder->error, "%s: there is no bit %" PRId64, field->key, bit);
        const size_t at = start + (size_t)(bit - 1) / 8;
        if (at >= encoder->out.len)
            buf_fill(&encoder->out, 0, at + 1 - encoder->out.len);
        encoder->out.data[at] |= (uint8_t)(1 << (bit - 1) % 8);
    }
    return true;
}

static bool encode_bytes(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const struct value *value = encoder_take(encoder, map, field->key);
    if (!value)
        return field->defaulted || encoder_missing(encoder, map, field->key);
    struct bytes bytes;
    if (!value_bytes(encoder->arena, value, &bytes, encoder->error))
        return FAIL_IN(encoder->error, "%s", field->key);
    if (field->max && (bytes.len < field->min || bytes.len > field->max))
        return FAIL(encoder->error, "%s: %zu bytes are out of range (%u to %u)", field->key, bytes.len,
                    field->min, field->max);
    buf_add(&encoder->out, bytes);
    return true;
}

/* A value that is not a map stands for the first field. */
static bool encode_nested(struct encoder *encoder, const struct field *fields, const struct value *value,
                          bool plain)
{
    if (plain || (value->type != VALUE_MAP && fields->key)) {
        struct value *map = value_add_map(encoder->arena, NULL, NULL);
        value_add_shared(encoder->arena, map, fields->key, value);
        value = map;
    }
    if (value->type != VALUE_MAP)
        return FAIL(encoder->error, "expected an object, not %s", value_type_words(value->type));
    struct key_use *outer_uses = encoder->uses;
    const bool ok = field_encode_part(encoder, fields, value) && encoder_check_keys(encoder, value);
    encoder->uses = outer_uses;
    return ok;
}

static bool encode_group(struct encoder *encoder, const struct field *field, const struct value *map)
{
    if (!field->key)
        return field_encode_part(encoder, field->fields, map);
    const struct value *value = encoder_take(encoder, map, field->key);
    if (!value && !field->defaulted)
        return encoder_missing(encoder, map, field->key);
    return encode_nested(encoder, field->fields, value ? value : value_add_map(encoder->arena, NULL, NULL),
                         false) ||
           FAIL_IN(encoder->error, "%s", field->key);
}

static bool encode_list(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const struct value *list;
    if (!encoder_list(encoder, field, map, &list))
        return false;
    const size_t depth = encoder->scope.depth;
    size_t index = 0;
    VALUE_EACH (item, list) {
        if (!encode_nested(encoder, field->fields, item, field->plain))
            return FAIL_IN(encoder->error, "%s.%zu", field->key, index);
        encoder->scope.depth = depth;
        index++;
    }
    return true;
}

static bool encode_content(struct encoder *encoder, const struct field *field, const struct value *map)
{
    switch (field->kind) {
    case FIELD_BIT_LIST:
        return encode_bit_list(encoder, field, map);
    case FIELD_BYTES:
        return encode_bytes(encoder, field, map);
    case FIELD_GROUP:
        return encode_group(encoder, field, map);
    case FIELD_LIST:
        return encode_list(encoder, field, map);
    case FIELD_CHOICE:
        return field_encode_part(encoder, field_choose(field, &encoder->scope), map);
    case FIELD_HOOK:
        return field->codec->encode(encoder, field, map);
    default:
        return encode_number(encoder, field, map);
    }
}

static bool close_length(struct encoder *encoder, const struct field *field, size_t start)
{
    const size_t length = encoder->out.len - start;
    if (field->prefix != PREFIX_BYTE && field->prefix != PREFIX_TWO_BYTES) {
        tlv_insert_length(&encoder->out, start);
        return true;
    }
    const size_t size = field->prefix == PREFIX_BYTE ? 1 : 2;
    if (length >> 8 * size)
        return FAIL(encoder->error, "%s: %zu bytes are too many for its length field", field_first_key(field),
                    length);
    buf_insert(&encoder->out, start,
               bytes_slice(BYTES((uint8_t)(length >> 8), (uint8_t)length), 2 - size, size));
    return true;
}

static bool encode_field(struct encoder *encoder, const struct field *field, const struct value *map)
{
    if (field->tag)
        tlv_put_tag(&encoder->out, field->tag, false);
    const size_t start = encoder->out.len;
    const struct value *value = field->blank ? encoder_take(encoder, map, field->key) : NULL;
    const bool blank = field->blank && (!value || value->type == VALUE_NULL);
    if (!blank && !encode_content(encoder, field, map))
        return false;

    const bool has_length = field->tag || field->prefix, filled = blank || field->padded;
    size_t size = field->size;
    if (!size && !has_length && (filled || field->leave) && encoder->size > start + field->leave)
        size = encoder->size - start - field->leave;
    const size_t length = encoder->out.len - start;
    if (filled && length < size)
        buf_fill(&encoder->out, 0xFF, size - length);
    else if (size && length != size)
        return FAIL(encoder->error, "%s: %zu bytes, where %s%zu fit", field_first_key(field), length,
                    filled ? "at most " : "exactly ", size);
    return !has_length || close_length(encoder, field, start);
}

static bool is_given(struct encoder *encoder, const struct field *field, const struct value *map)
{
    if (field->key && encoder_take(encoder, map, field->key))
        return true;
    if (field->key && field->kind != FIELD_BITS)
        return false;
    const struct field *inner =
        field->kind == FIELD_CHOICE ? field_choose(field, &encoder->scope) : field->fields;
    for (; inner && inner->kind; inner++)
        if (is_given(encoder, inner, map))
            return true;
    return false;
}

bool field_encode_part(struct encoder *encoder, const struct field *fields, const struct value *map)
{
    const struct field *left_out = NULL;
    for (const struct field *field = fields; field->kind; field++) {
        if (field->optional && !is_given(encoder, field, map)) {
            left_out = left_out || field->tag ? left_out : field;
            continue;
        }
        const size_t start = encoder->out.len;
        if (!encode_field(encoder, field, map))
            return false;
        if (left_out && encoder->out.len > start)
            return FAIL(encoder->error, "'%s' cannot be given without '%s'", field_first_key(field),
                        field_first_key(left_out));
    }
    return true;
}

/* An edit to a field must not be lost under the hex beside it. */
static bool encode_hex(struct encoder *encoder, const struct field *fields, const struct value *map,
                       const struct value *hex)
{
    struct bytes bytes;
    if (!value_bytes(encoder->arena, hex, &bytes, encoder->error))
        return FAIL_IN(encoder->error, "hex");
    struct decoder decoder;
    decoder_start(&decoder, encoder->arena, bytes);
    decoder.scope = encoder->scope;
    struct value *decoded = value_add_map(encoder->arena, NULL, NULL);
    field_decode(&decoder, fields, bytes, decoded);
    VALUE_EACH (member, map)
        if (!encoder_has_taken(encoder, map, member->key) &&
            !value_equal(member, value_get(decoded, member->key)))
            return FAIL(encoder->error, "'%s' and 'hex' disagree; leave one out", member->key);
    buf_add(&encoder->out, bytes);
    return true;
}

bool field_encode(struct encoder *encoder, const struct field *fields, const struct value *map)
{
    const struct value *hex = encoder_take(encoder, map, "hex");
    if (hex)
        return encode_hex(encoder, fields, map, hex);
    const size_t depth = encoder->scope.depth;
    const bool ok = field_encode_part(encoder, fields, map) && encoder_check_keys(encoder, map);
    encoder->scope.depth = depth;
    return ok;
}
