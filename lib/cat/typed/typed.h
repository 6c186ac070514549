/* A message as a person types it: a type or an event, then KEY=VALUE words. See doc/messages.md. */
#ifndef STK_CAT_TYPED_TYPED_H
#define STK_CAT_TYPED_TYPED_H

#include "lib/cat/message.h"

/* Whether the word means a type or an event. */
bool typed_is_type(struct arena *arena, const char *word);
/* The short form. Words that encode as they stand are not interpreted further. `kind` may be CAT_DETECT. NULL
 * on failure; a message that is returned may still be one that the encoder refuses. */
struct value *typed_message(struct arena *arena, char *const *words, size_t count, enum cat_kind kind,
                            struct error *error);
/* A list of texts, on what the message may not have been meant to say. */
NEVER_NULL struct value *typed_doubts(struct arena *arena, const struct value *message);
/* Words that do make a message of this one's type and kind: "display-text text=Hello". It may be NULL. */
NEVER_NULL const char *typed_example(struct arena *arena, const struct value *message, enum cat_kind kind);

#endif
