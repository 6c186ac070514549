/* The short form of doc/messages.md. */
#ifndef STK_CAT_SHORT_H
#define STK_CAT_SHORT_H

#include "lib/cat/layout.h"

/* When this is in the encoder's scope, texts that name no coding are packed if they can be. */
#define SCOPE_PACK_TEXTS "pack_texts"

/* Takes `kind` and `type`. `code` is -1 where the message does not say. */
bool message_take_type(struct encoder *encoder, const struct value *message, enum cat_kind *kind, int *code);
/* The layout that the keys of `map` select, or NULL with an error. */
const struct layout *short_layout(const struct encoder *encoder, enum cat_kind kind, int code,
                                  const struct value *map);
/* Takes the keys of `map` that stand for objects, and gives those objects in the full form. */
bool short_expand(struct encoder *encoder, enum cat_kind kind, int code, const struct value *map,
                  const struct value **objects);
/* Whether the short form spreads this slot's fields over the message itself: `number`, `source` … */
bool slot_is_header(const struct slot *slot);

#endif
