/* A subscriber's packet connections. A message names one by its number, and an event by its APN or DNN. */
#ifndef STK_NETWORK_SIGNALLING_SESSIONS_H
#define STK_NETWORK_SIGNALLING_SESSIONS_H

#include "lib/network/mapping/messages.h"
#include "lib/network/signalling/subscribers.h"

/* Start one with its memo, and the arena of `names`. */
struct sessions {
    struct memo *memo;
    struct buf names; /* Each once, with a NUL after it. */
};

/* Learns the name that the event has, or gives it the one that was learnt. `opens` says that it is a request,
 * whose numbers no longer mean what they did. */
void sessions_follow(struct sessions *sessions, struct subscriber *subscriber, struct reading *reading,
                     bool opens);

#endif
