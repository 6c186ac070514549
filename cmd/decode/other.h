/* What `stk decode` is given besides toolkit messages. */
#ifndef STK_CMD_DECODE_OTHER_H
#define STK_CMD_DECODE_OTHER_H

#include "lib/base/writer.h"
#include "lib/cat/unwrap.h"

/* The ATR, APDU or reply that these bytes are; NULL if they are a toolkit message, or nothing known. */
const struct value *describe_other(struct arena *arena, const struct unwrapped *found);
void write_other(struct writer *writer, struct arena *arena, const struct value *description);
/* Whether the message is called a terminal profile on no better evidence than its first bit. */
bool is_guessed_profile(const struct unwrapped *found, const struct value *message);

#endif
