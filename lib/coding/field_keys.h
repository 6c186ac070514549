/* For the engine: taking the keys of a map as the types that fields need, with errors that name them. */
#ifndef STK_CODING_FIELD_KEYS_H
#define STK_CODING_FIELD_KEYS_H

#include "lib/coding/field.h"

/* What a message calls a field, which may have no key of its own. */
NEVER_NULL const char *field_first_key(const struct field *field);

bool encoder_has_taken(const struct encoder *encoder, const struct value *map, const char *key);
/* Always fails. A missing key is often a misspelt one, so the error names that too. */
bool encoder_missing(struct encoder *encoder, const struct value *map, const char *key);
/* Text that spells a number will do: that is all a command line can give. */
bool encoder_number(struct encoder *encoder, const struct field *field, const struct value *value,
                    int64_t *out);
/* As encoder_int(), within the field's range, or else from 0 to `largest`. */
bool encoder_in_range(struct encoder *encoder, const struct field *field, const struct value *map,
                      int64_t largest, int64_t *out);
bool encoder_flag(struct encoder *encoder, const struct value *value, int64_t *out);
/* One item will do for a list of one. `list` is NULL if the key may be left out, and is. */
bool encoder_list(struct encoder *encoder, const struct field *field, const struct value *map,
                  const struct value **list);

#endif
