#ifndef STK_TESTSUITE_TERMINALS_H
#define STK_TESTSUITE_TERMINALS_H

#include "lib/link/links.h"

/* A live terminal. The peer is awaited in start(), before the clock runs. NULL on failure. */
struct terminal *terminal_open(const char *spec, struct error *error);

#endif
