#include "lib/cat/objects/shapes.h"

#include "lib/base/utf8.h"
#include "lib/coding/hook.h"

const struct field opaque_fields[] = {{"data", FIELD_BYTES}, {0}};

static bool decode_layout(struct decoder *decoder, const struct field *field, struct bytes *in,
                          struct value *map)
{
    const struct name *layout = field->names;
    while (layout->name && !(field->plain ? in->len && in->len % layout->code == 0 : in->len == layout->code))
        layout++;
    scope_set(&decoder->scope, field->key, layout->code);
    if (layout->name) {
        struct value *value = value_add_text(decoder->arena, map, field->key, layout->name);
        value->number = layout->code;
        value->label = layout->label;
    }
    return true;
}

static bool encode_layout(struct encoder *encoder, const struct field *field, const struct value *map)
{
    int64_t code;
    if (!encoder_int(encoder, field, map, &code))
        return false;
    if (value_get(map, field->key) && !name_of_code(field->names, (uint32_t)code))
        return FAIL(encoder->error, "%s: expected a name such as '%s'", field->key, field->names->name);
    scope_set(&encoder->scope, field->key, !value_get(map, field->key) && value_get(map, "data") ? 0 : code);
    return true;
}

const struct field_codec layout_codec = {decode_layout, encode_layout, .self_checking = true};

static bool decode_counted(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    struct bytes count;
    if (!hook_take(decoder, field, in, 1, &count) || !field_decode_part(decoder, field->fields, in, map))
        return false;
    const size_t found = value_count(value_get(map, field->key));
    if (found != count.data[0])
        decoder_problem(decoder, SEVERITY_ERROR, count.data, "the count is %u, but the list has %zu",
                        count.data[0], found);
    return true;
}

static bool encode_counted(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const struct value *list = value_get(map, field->key);
    const size_t count = value_is(list, VALUE_LIST) ? value_count(list) : list != NULL;
    if (count > UINT8_MAX)
        return FAIL(encoder->error, "%s: %zu are too many for a count of one byte", field->key, count);
    buf_byte(&encoder->out, (uint8_t)count);
    return field_encode_part(encoder, field->fields, map);
}

const struct field_codec counted_list_codec = {decode_counted, encode_counted, "a list",
                                               .self_checking = true, .list = true};

static bool decode_text_or_data(struct decoder *decoder, const struct field *field, struct bytes *in,
                                struct value *map)
{
    if (!utf8_valid(*in))
        return field_decode_part(decoder, opaque_fields, in, map);
    const struct bytes text = bytes_take(in, in->len);
    value_add_sized_text(decoder->arena, map, field->key, arena_copy(decoder->arena, text.data, text.len),
                         text.len);
    return true;
}

static bool encode_text_or_data(struct encoder *encoder, const struct field *field, const struct value *map)
{
    if (value_get(map, "data"))
        return field_encode_part(encoder, opaque_fields, map);
    struct bytes text;
    if (!encoder_text(encoder, field, map, &text))
        return false;
    buf_add(&encoder->out, text);
    return true;
}

const struct field_codec text_or_data_codec = {decode_text_or_data, encode_text_or_data,
                                               "text, or bytes as 'data'", .self_checking = true};

static void mark_from(const struct decoder *decoder, struct value *first, struct bytes source)
{
    for (struct value *value = first; value; value = value->next) {
        decoder_mark(decoder, value, source);
        if (value_first(value))
            mark_from(decoder, value->first, source);
    }
}

bool decode_rearranged(struct decoder *decoder, const struct field *fields, struct bytes bytes,
                       struct bytes source, struct value *map)
{
    struct value *last = map->last;
    const bool whole = field_decode_part(decoder, fields, &bytes, map);
    mark_from(decoder, last ? last->next : map->first, source);
    return whole;
}
