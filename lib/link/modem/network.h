/* The part of the network that AT commands can show and play: calls, DTMF, short messages and USSD. */
#ifndef STK_LINK_MODEM_NETWORK_H
#define STK_LINK_MODEM_NETWORK_H

#include "lib/event/observer.h"

extern const struct observer modem_observer;

#endif
