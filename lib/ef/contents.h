/* The contents of a file, or of one record, as values and back. A BER-TLV file's contents are its data
 * objects, one after another. */
#ifndef STK_EF_CONTENTS_H
#define STK_EF_CONTENTS_H

#include "lib/ef/catalogue.h"

enum {
    EF_SIZE_LIMIT = 0xFFFF,
};

/* Whether the standard allows the file, or one record of it, this many bytes. */
bool ef_check_size(const struct ef_file *file, size_t size, struct error *error);

/* Adds `value` to `map`, and `problems` if there are any; nothing if `file` is NULL or has no codec. The
 * value is null for what is unused (all FF), and has a `hex` of its own where its fields cannot reproduce
 * the bytes. It borrows from `contents`. False if one of the problems is an error. */
bool ef_decode(struct arena *arena, const struct ef_file *file, struct bytes contents, struct value *map);
/* Just the value, or NULL without a codec. */
const struct value *ef_value(struct arena *arena, const struct ef_file *file, struct bytes contents);

/* Exactly `size` bytes; with a `size` of 0, the fewest that the value and the standard allow. A value that
 * is text, a number or a list stands for the first field. */
bool ef_encode(struct arena *arena, const struct ef_file *file, const struct value *value, size_t size,
               struct bytes *out, struct error *error);

#endif
