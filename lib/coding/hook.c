#include "lib/coding/hook.h"

#include <inttypes.h>

#include "lib/base/utf8.h"
#include "lib/base/words.h"

bool hook_take(struct decoder *decoder, const struct field *field, struct bytes *in, size_t size,
               struct bytes *out)
{
    if (in->len < size) {
        decoder_problem(decoder, SEVERITY_ERROR, in->data, "too short: the %s needs %zu byte%s, and has %zu",
                        text_words(decoder->arena, field->key), size, plural(size), in->len);
        return false;
    }
    *out = bytes_take(in, size);
    return true;
}

void hook_note_invalid(struct decoder *decoder, const char *key, struct bytes source)
{
    decoder_problem(decoder, SEVERITY_WARNING, source.data,
                    "the %s has bytes that are not characters of its alphabet",
                    text_words(decoder->arena, key));
}

bool hook_add_raw_utf8(struct decoder *decoder, struct value *map, const char *key, struct bytes source)
{
    if (!utf8_valid(source))
        return false;
    hook_add_text(decoder, map, key, (struct decoded_text){.text = bytes_copy(decoder->arena, source)},
                  source);
    decoder_problem(decoder, SEVERITY_WARNING, source.data,
                    "the %s is raw UTF-8, which a terminal need not understand",
                    text_words(decoder->arena, key));
    return true;
}

bool hook_int(struct encoder *encoder, const struct value *map, const struct field *field, int64_t otherwise,
              int64_t *out)
{
    *out = otherwise;
    if (!encoder_take(encoder, map, field->key))
        return true;
    if (!encoder_int(encoder, field, map, out))
        return false;
    return (*out >= 0 && *out <= field->max) ||
           FAIL(encoder->error, "%s: %" PRId64 " is out of range (0 to %u)", field->key, *out, field->max);
}

bool hook_digits(struct encoder *encoder, const struct field *field, const struct value *map,
                 const char **out)
{
    const struct value *value = encoder_take(encoder, map, field->key);
    if (value_is(value, VALUE_INT)) {
        *out = arena_printf(encoder->arena, "%" PRId64, value->number);
        return true;
    }
    struct bytes text;
    if (!encoder_text(encoder, field, map, &text))
        return false;
    *out = (const char *)text.data;
    return strlen(*out) == text.len || FAIL(encoder->error, "%s: a NUL cannot be part of it", field->key);
}

bool hook_put_data(struct encoder *encoder, const struct value *data, const struct value *text)
{
    struct bytes bytes;
    if (text)
        return FAIL(encoder->error, "give either '%s' or 'data', not both", text->key);
    if (!value_bytes(encoder->arena, data, &bytes, encoder->error))
        return FAIL_IN(encoder->error, "data");
    buf_add(&encoder->out, bytes);
    return true;
}
