/* Ctrl-C as a flag, for applets that have something to finish. */
#ifndef STK_CMD_COMMON_INTERRUPT_H
#define STK_CMD_COMMON_INTERRUPT_H

#include "lib/base/lines.h"

/* From now on SIGINT, SIGTERM and SIGHUP set the flag. While it is set, clock_wait() returns at once. */
void interrupt_catch(void);
/* The same, but a repeated signal ends the program. */
void interrupt_catch_once(void);
bool interrupt_seen(void);
/* It was not Ctrl-C, but a request to end. */
bool interrupt_is_final(void);
/* Forgets a Ctrl-C. A request to end stays. */
void interrupt_clear(void);
/* Waits until there is input, or its end. False if an interrupt comes first. */
bool interrupt_await_input(const struct lines *lines);

#endif
