#ifndef STK_CMD_TRACE_TEST_VALUES_H
#define STK_CMD_TRACE_TEST_VALUES_H

#include "lib/trace/redact/pseudonyms.h"

/* Teaches it the values of the built-in sequences, profiles and devices. They are public, and the judge needs
 * to see them. */
void learn_test_values(struct pseudonyms *pseudonyms);

#endif
