#ifndef STK_BASE_CONSTANTS_H
#define STK_BASE_CONSTANTS_H

#include "lib/base/bytes.h"

/* The read-only memory that holds the program's string literals, where an address tells a text for good.
 * Empty if it cannot be found. */
struct bytes program_constants(void);

#endif
