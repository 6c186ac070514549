/* A network that agrees to everything, for a terminal that is not under test. */
#ifndef STK_ME_PRETEND_NETWORK_H
#define STK_ME_PRETEND_NETWORK_H

#include "lib/base/value.h"

/* NULL for a message that needs no reply. */
const struct value *pretend_network_reply(struct arena *arena, const struct value *message);

#endif
