/* A file's fields as a command line meets them. */
#ifndef STK_EF_KEYS_H
#define STK_EF_KEYS_H

#include "lib/ef/catalogue.h"

/* A list of {key, takes}, one for each key, with those inside another as "outer.inner" or "list[].inner". */
NEVER_NULL const struct value *ef_keys(struct arena *arena, const struct ef_file *file);
/* Adds KEY=VALUE to `map`. The value is text, unless it is null or starts with [ or {. The items of a list
 * may stand between commas. */
bool ef_assign(struct arena *arena, const struct ef_file *file, const char *assignment, struct value *map,
               struct error *error);

#endif
