/* Ctrl-C as a flag, for applets that have something to finish. */
#ifndef STK_CMD_COMMON_INTERRUPT_H
#define STK_CMD_COMMON_INTERRUPT_H

#include "lib/base/lines.h"

/* From now on SIGINT, SIGTERM and SIGHUP only end the wait that they meet, and set the flag. */
void interrupt_catch(void);
/* These two leave SIGHUP alone. After the first, a repeated signal ends the program; after the second, a read
 * or a write that has begun goes on. */
void interrupt_catch_once(void);
void interrupt_catch_gently(void);
bool interrupt_seen(void);
/* It was not Ctrl-C, but a request to end. */
bool interrupt_is_final(void);
void interrupt_clear(void);
/* Waits until there is input, or its end. False if an interrupt comes first. */
bool interrupt_await_input(const struct lines *lines);

#endif
