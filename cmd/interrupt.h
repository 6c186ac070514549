/* Ctrl-C as a flag, for applets that have something to finish. */
#ifndef STK_CMD_INTERRUPT_H
#define STK_CMD_INTERRUPT_H

#include <stdbool.h>

/* From now on SIGINT, SIGTERM and SIGHUP only end the wait that they meet, and set the flag. */
void interrupt_catch(void);
bool interrupt_seen(void);
void interrupt_clear(void);

#endif
