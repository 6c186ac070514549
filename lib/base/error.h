/* Why a call failed, as one line for a person. */
#ifndef STK_BASE_ERROR_H
#define STK_BASE_ERROR_H

#include <stdbool.h>

#include "lib/base/compiler.h"

struct error {
    char message[640];
};

PRINTF_LIKE(2, 3) void error_set(struct error *error, const char *format, ...);
/* Puts "context: " before the message. */
PRINTF_LIKE(2, 3) void error_prefix(struct error *error, const char *format, ...);

/* For `return FAIL(error, …)`. Macros, so that static analysis sees the false. */
#define FAIL(...) (error_set(__VA_ARGS__), false)
#define FAIL_IN(...) (error_prefix(__VA_ARGS__), false)

#endif
