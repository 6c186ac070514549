#include "testsuite/support/fields.h"

struct value *test_decode(const struct field *fields, struct bytes bytes, struct decoder *decoder)
{
    struct value *map = value_add_map(&test_arena, NULL, NULL);
    decoder_start(decoder, &test_arena, bytes);
    field_decode(decoder, fields, bytes, map);
    return map;
}

const char *test_encode(const struct field *fields, const struct value *map, size_t size)
{
    struct error error;
    struct encoder encoder = {
        .arena = &test_arena, .out = {.arena = &test_arena}, .error = &error, .size = size};
    return field_encode(&encoder, fields, map) ? hex_text(&test_arena, buf_bytes(&encoder.out))
                                               : arena_strdup(&test_arena, error.message);
}
