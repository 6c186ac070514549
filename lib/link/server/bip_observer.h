/* The server at the far end of a channel, as the observer of its DATA. */
#ifndef STK_LINK_SERVER_BIP_OBSERVER_H
#define STK_LINK_SERVER_BIP_OBSERVER_H

#include "lib/event/observer.h"
#include "lib/link/server/bip_server.h"

bool bip_is_data(const struct value *message);
/* Without a server it stands for the one that a recording was made with. */
NEVER_NULL struct observer *bip_observer(struct arena *arena, struct bip_server *server, bool tcp);

#endif
