/* The request for a packet connection, and the card's say in it (TS 31.111 clauses 7.3.1.7, 8 and 10). */
#ifndef STK_ME_FEATURES_PACKET_PACKET_CONTROL_H
#define STK_ME_FEATURES_PACKET_PACKET_CONTROL_H

#include "lib/me/features/packet/packet.h"

/* Sets the connection's `request`. Returns PACKET_REQUESTED if it may be sent, and otherwise why not. */
enum packet_state packet_control(struct me *me, struct packet_connection *connection);

#endif
