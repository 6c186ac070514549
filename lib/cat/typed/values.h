/* From the value that a person typed to what the short form takes. */
#ifndef STK_CAT_TYPED_VALUES_H
#define STK_CAT_TYPED_VALUES_H

#include "lib/cat/typed/keys.h"

/* Sets `path` in the message. `rest` is as in struct setting. */
bool typed_assign(const struct form *form, struct value *message, const char *path, const char *rest,
                  struct error *error);

#endif
