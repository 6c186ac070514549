/* Help that comes from the tables. */
#ifndef STK_CAT_DESCRIBE_H
#define STK_CAT_DESCRIBE_H

#include "lib/cat/message.h"

/* Every command, envelope, event and control result, and the profile: {kind, type, event?, code?, clause}. */
NEVER_NULL struct value *cat_catalogue(struct arena *arena);
/* The keys that the short form of a message may have: {key, need?, takes?, fields?}, with `fields` a list of
 * the same. Keys that `message` already has, such as its event or qualifier, narrow them down. NULL if its
 * type is unknown. */
struct value *cat_describe(struct arena *arena, const struct value *message, enum cat_kind kind);

#endif
