#include "lib/ef/contents.h"

#include "lib/base/words.h"

/* A record that is all FF is unused, but for that of a counter, which is still a number. */
static bool has_unused_records(const struct ef_file *file)
{
    return ef_has_records(file->structure) && file->access->increase == EF_NEVER;
}

static bool has_error(const struct value *problems)
{
    VALUE_EACH (problem, problems)
        if (text_is(value_get_text(problem, "severity"), "error"))
            return true;
    return false;
}

static size_t least_size(const struct ef_file *file)
{
    return file->structure == EF_BER_TLV ? 0 : file->min_size ? file->min_size : file->size;
}

bool ef_check_size(const struct ef_file *file, size_t size, struct error *error)
{
    const size_t least = least_size(file);
    const char *part = ef_has_records(file->structure) ? "a record of " : "";
    if (size < least || (!file->min_size && size != least))
        return FAIL(error, "%s%s has %s%zu byte%s, not %zu", part, ef_name(file),
                    file->min_size ? "at least " : "", least, plural(least), size);
    return true;
}

bool ef_decode(struct arena *arena, const struct ef_file *file, struct bytes contents, struct value *map)
{
    if (!file || !file->fields)
        return true;
    struct decoder decoder;
    decoder_start(&decoder, arena, contents);
    decoder.clause = file->clause;
    struct value *value = value_add_map(arena, NULL, NULL);
    if (contents.len > EF_SIZE_LIMIT) {
        value_add_bytes(arena, value, "hex", contents);
        decoder_problem(&decoder, SEVERITY_ERROR, contents.data,
                        "it is not decoded, as it is over the limit of %d bytes", EF_SIZE_LIMIT);
    } else {
        field_decode(&decoder, FIELDS({.kind = FIELD_GROUP, .padded = true, .fields = file->fields}),
                     contents, value);
    }

    struct error wrong_size;
    const bool sized = ef_check_size(file, contents.len, &wrong_size);
    if (!sized && !has_error(decoder.problems))
        decoder_problem(&decoder, SEVERITY_WARNING, contents.data, "%s", wrong_size.message);
    const bool blank = sized && contents.len && contents.len <= EF_SIZE_LIMIT && bytes_all(contents, 0xFF);
    if (blank && (has_unused_records(file) || decoder.problems || value_get(value, "hex") || !value->first)) {
        value_add(arena, map, "value", VALUE_NULL);
        return true;
    }
    value_append(map, "value", value);
    if (decoder.problems)
        value_append(map, "problems", decoder.problems);
    return !has_error(decoder.problems);
}

const struct value *ef_value(struct arena *arena, const struct ef_file *file, struct bytes contents)
{
    struct value *map = value_add_map(arena, NULL, NULL);
    ef_decode(arena, file, contents, map);
    return value_get(map, "value");
}

static const char *first_key(const struct field *field)
{
    while (!field->key && field->fields)
        field = field->fields;
    return field->key ? field->key : "value";
}

static bool encode_at_size(struct arena *arena, const struct ef_file *file, const struct value *value,
                           size_t size, struct bytes *out, struct error *error)
{
    struct encoder encoder = {.arena = arena, .out = {.arena = arena}, .error = error, .size = size};
    if (!value_is(value, VALUE_NULL) && !field_encode(&encoder, file->fields, value))
        return false;
    if (encoder.out.len < size && !value_get(value, "hex"))
        buf_fill(&encoder.out, 0xFF, size - encoder.out.len);
    *out = buf_bytes(&encoder.out);
    if (size && out->len != size)
        return FAIL(error, "the value takes %zu byte%s, not %zu", out->len, plural(out->len), size);
    return true;
}

bool ef_encode(struct arena *arena, const struct ef_file *file, const struct value *value, size_t size,
               struct bytes *out, struct error *error)
{
    if (!value || !file)
        return FAIL(error, value ? "this file is not in the catalogue; give hex" : "there is no value");
    if (!file->fields && value->type != VALUE_NULL)
        return FAIL(error, "%s has no fields; give hex", ef_name(file));
    if (value->type != VALUE_MAP && value->type != VALUE_NULL) {
        struct value *map = value_add_map(arena, NULL, NULL);
        value_add_shared(arena, map, first_key(file->fields), value);
        value = map;
    }
    if (size || value_get(value, "hex"))
        return encode_at_size(arena, file, value, size, out, error);
    if (!file->min_size)
        return encode_at_size(arena, file, value, file->size, out, error);
    return encode_at_size(arena, file, value, 0, out, error) &&
           (out->len >= least_size(file) || encode_at_size(arena, file, value, file->min_size, out, error));
}
