/* Decoded messages for people. */
#ifndef STK_CAT_SUMMARY_H
#define STK_CAT_SUMMARY_H

#include "lib/base/value.h"
#include "lib/base/writer.h"

/* One line, for step tables and timelines: `DISPLAY TEXT "Toolkit Test 1"`, `TERMINAL RESPONSE: ok`. It holds
 * text from the card, so it goes out through writer_safe(). */
NEVER_NULL const char *cat_summary(struct arena *arena, const struct value *message);

/* A title, then the tree. `bytes` are those that cat_decode() was given; `arena` is for scratch. */
void cat_write_tree(struct writer *writer, struct arena *arena, const struct value *message,
                    struct bytes bytes, size_t indent);

#endif
