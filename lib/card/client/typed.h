/* A file's contents as they are typed on the command line. */
#ifndef STK_CARD_CLIENT_TYPED_H
#define STK_CARD_CLIENT_TYPED_H

#include "lib/ef/catalogue.h"

/* One row for each of the file's keys, as field_describe() gives them. */
NEVER_NULL const struct value *ef_keys(struct arena *arena, const struct ef_file *file);
/* JSON, KEY=VALUE words, or the value of a file's only key. NULL on failure. */
struct value *ef_read_words(struct arena *arena, const struct ef_file *file, char *const *words, size_t count,
                            struct error *error);
/* Adds `hex` or `value` to `contents`. The words are hex, or what ef_read_words() takes. */
bool ef_read_contents(struct arena *arena, const char *name, char *const *words, size_t count,
                      struct value *contents, struct error *error);

#endif
