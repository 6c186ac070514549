/* Lists of fields, run both ways in the test arena. */
#ifndef STK_TESTSUITE_SUPPORT_FIELDS_H
#define STK_TESTSUITE_SUPPORT_FIELDS_H

#include "lib/coding/field.h"
#include "testsuite/support/support.h"

/* Any problems are left in `decoder`. */
NEVER_NULL struct value *test_decode(const struct field *fields, struct bytes bytes, struct decoder *decoder);
/* The hex, or else the error. `size` is the encoder's. */
NEVER_NULL const char *test_encode(const struct field *fields, const struct value *map, size_t size);

#endif
