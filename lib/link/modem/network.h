/* The part of the network that AT commands can show and play: calls, DTMF, short messages and USSD. */
#ifndef STK_LINK_MODEM_NETWORK_H
#define STK_LINK_MODEM_NETWORK_H

#include "lib/event/event.h"

/* Whether a modem sees all that this pattern asks of an EVENT_TO_NETWORK, or can pass all of this
 * EVENT_FROM_NETWORK on to its host. */
bool modem_carries(enum event_kind kind, const struct value *detail);
/* Whether `message`, as a modem reports it, may be what a pattern that it does not carry is about. */
bool modem_may_mean(const struct value *pattern, const struct value *message);

#endif
