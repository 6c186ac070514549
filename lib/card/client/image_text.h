/* Files and their differences, for people. `arena` is for scratch. */
#ifndef STK_CARD_CLIENT_IMAGE_TEXT_H
#define STK_CARD_CLIENT_IMAGE_TEXT_H

#include "lib/base/writer.h"
#include "lib/card/client/client.h"

/* A line of a dump. */
void image_write(struct writer *out, struct arena *arena, const struct place *place,
                 const struct value *line);
/* What image_differences() gives: each field, with its value under either key. */
void differences_write(struct writer *out, struct arena *arena, const struct value *differences,
                       const char *first_key, const char *second_key);

#endif
