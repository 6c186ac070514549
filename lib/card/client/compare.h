/* Files as they were read, against what they should hold (TS 31.117 clause 4.1.2). */
#ifndef STK_CARD_CLIENT_COMPARE_H
#define STK_CARD_CLIENT_COMPARE_H

#include "lib/card/card.h"
#include "lib/card/client/client.h"

/* A line of a dump. Without `contents` it has only what SELECT said. */
NEVER_NULL struct value *image_describe(struct arena *arena, const struct file_image *image, bool contents);
/* The image after the `hex`, `value`, `records`, `enable` or `disable` of a dump's line. Its size stays,
 * unless it is a BER-TLV file. */
bool image_change(struct arena *arena, const struct file_image *image, const struct value *line,
                  struct file_image *changed, struct error *error);
/* A list of {record, field, expected, got}, which is empty only if every bit that counts is equal.
 * `dont_care` is a profile's, or NULL. */
NEVER_NULL struct value *image_differences(struct arena *arena, const struct file_image *expected,
                                           const struct file_image *got, const struct value *dont_care);
/* Leaves only the fields' names, if the file holds keys. */
void differences_hide_keys(struct value *differences, const struct place *place);

struct expected_file {
    struct file_image image;
    const struct value *dont_care;
};

/* Every EF of the profile; the last row has no place. */
NEVER_NULL const struct expected_file *profile_files(struct arena *arena, const struct card_profile *profile);

#endif
