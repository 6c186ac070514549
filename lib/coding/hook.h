/* What the hooks of this folder share. */
#ifndef STK_CODING_HOOK_H
#define STK_CODING_HOOK_H

#include "lib/coding/alphabet.h"
#include "lib/coding/field.h"

/* False, with a problem recorded, when there are fewer than `size` bytes. */
bool hook_take(struct decoder *decoder, const struct field *field, struct bytes *in, size_t size,
               struct bytes *out);
/* For hook_add_text() alone. */
void hook_note_invalid(struct decoder *decoder, const char *key, struct bytes source);

/* Warns if the text is invalid, and notes if it is inexact. */
static inline void hook_add_text(struct decoder *decoder, struct value *map, const char *key,
                                 struct decoded_text decoded, struct bytes source)
{
    decoder_mark(
        decoder,
        value_add_sized_text(decoder->arena, map, key, (const char *)decoded.text.data, decoded.text.len),
        source);
    decoder->doubtful |= decoded.inexact;
    if (decoded.invalid)
        hook_note_invalid(decoder, key, source);
}

/* Shows `source` as UTF-8, with a warning, if that is what it is. Cards in the field do this. */
bool hook_add_raw_utf8(struct decoder *decoder, struct value *map, const char *key, struct bytes source);
/* An integer from 0 to field->max, or `otherwise` when the key is left out. */
bool hook_int(struct encoder *encoder, const struct value *map, const struct field *field, int64_t otherwise,
              int64_t *out);
/* Text, or the whole number that JSON makes of digits without quotes. It has no NUL in it. */
bool hook_digits(struct encoder *encoder, const struct field *field, const struct value *map,
                 const char **out);
/* Appends the bytes under the key "data". `text` is whatever stands beside them. */
bool hook_put_data(struct encoder *encoder, const struct value *data, const struct value *text);

#endif
