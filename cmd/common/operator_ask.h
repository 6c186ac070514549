/* The person at the controlling terminal as the operator. */
#ifndef STK_CMD_COMMON_OPERATOR_ASK_H
#define STK_CMD_COMMON_OPERATOR_ASK_H

#include "lib/link/operator/operator.h"

/* NULL where there is no such terminal, or we are in its background. */
struct operator_link *ask_operator_open(struct arena *arena, bool colour, struct error *error);

#endif
