/* Files as they were read, to and from the lines of a dump and the files of a profile. */
#ifndef STK_CARD_CLIENT_IMAGE_H
#define STK_CARD_CLIENT_IMAGE_H

#include "lib/card/card.h"
#include "lib/card/client/client.h"

/* A line of a dump. Without `contents` it has only what SELECT said. */
NEVER_NULL struct value *image_describe(struct arena *arena, const struct file_image *image, bool contents);
/* The image after the `hex`, `value`, `records`, `enable` or `disable` of a dump's line. Its size stays,
 * unless it is a BER-TLV file. */
bool image_change(struct arena *arena, const struct file_image *image, const struct value *line,
                  struct file_image *changed, struct error *error);

struct expected_file {
    struct file_image image;
    const struct value *dont_care;
};

/* Every EF of the profile; the last row has no place. */
NEVER_NULL const struct expected_file *profile_files(struct arena *arena, const struct card_profile *profile);

#endif
