/* While a target runs, it reaches no file, socket or process but those made here, and time is simulated. The
 * linker puts these in place of the real ones (FUZZ_REPLACED in the Makefile). */
#ifndef STK_TESTSUITE_FUZZ_SANDBOX_H
#define STK_TESTSUITE_FUZZ_SANDBOX_H

#include "lib/base/bytes.h"

/* Ends a turn of the peer's. In an empty turn it lets time pass. */
#define END_OF_TURN "\x1E\x1D"

void sandbox_enter(void);
void sandbox_leave(void);

/* The path of a file with these contents. */
NEVER_NULL const char *sandbox_file(struct bytes contents);
/* The next socket or child process says this, one turn each time that it is waited for, and then hangs up. */
void sandbox_peer(struct bytes script);
/* The path of a serial device that does the same. */
NEVER_NULL const char *sandbox_serial_peer(struct bytes script);

#endif
