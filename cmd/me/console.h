/* The phone's screen and keys as lines of text (doc/phone.md). */
#ifndef STK_CMD_ME_CONSOLE_H
#define STK_CMD_ME_CONSOLE_H

#include "cmd/common/editor.h"
#include "lib/base/writer.h"
#include "lib/event/event.h"

/* A display or a network message. `arena` is for scratch. */
void console_write(struct writer *out, struct arena *arena, enum event_kind kind, const struct value *detail);
void console_write_keys(struct writer *out);
/* For the editor. */
void console_complete(void *context, struct completion *completion);
/* It begins with one slash. Two begin an answer. */
bool console_is_command(const char *line);
/* What a typed line means while `screen` is shown: {"user": …} or {"network": …}, or the phone's own
 * {"wait": SECONDS}, {"quit": true} and {"keys": true}. NULL on failure. */
const struct value *console_read(struct arena *arena, const struct value *screen, const char *line,
                                 struct error *error);

#endif
