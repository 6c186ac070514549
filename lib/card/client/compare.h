/* Files as they were read, against what they should hold (TS 31.117 clause 4.1.2). */
#ifndef STK_CARD_CLIENT_COMPARE_H
#define STK_CARD_CLIENT_COMPARE_H

#include "lib/card/client/image.h"

/* A list of {record, field, expected, got}, which is empty only if every bit that counts is equal.
 * `dont_care` is a profile's, or NULL. */
NEVER_NULL struct value *image_differences(struct arena *arena, const struct file_image *expected,
                                           const struct file_image *got, const struct value *dont_care);
/* Leaves only the fields' names, if the file holds keys. */
void differences_hide_keys(struct value *differences, const struct place *place);

#endif
