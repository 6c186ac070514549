/* What a terminal sends and gets over IP, bare or inside GTP: SIP, HTTP and the data of its channels. */
#ifndef STK_NETWORK_SIGNALLING_USER_PLANE_H
#define STK_NETWORK_SIGNALLING_USER_PLANE_H

#include "lib/network/mapping/messages.h"
#include "lib/network/signalling/subscribers.h"

struct traffic {
    struct subscriber *subscriber; /* NULL if no signalling has told whose it is. */
    bool tunnelled;
    struct nodes nodes; /* From its own IP header on. */
};

/* Learns the addresses and tunnels that a parcel of signalling gives to the subscriber. */
void user_plane_learn(struct subscribers *subscribers, struct arena *scratch, const struct parcel *parcel,
                      struct subscriber *subscriber);
/* Gives the parcel its way and its leg. False if it is no terminal's. */
bool user_plane_place(struct subscribers *subscribers, struct arena *scratch, struct parcel *parcel,
                      struct traffic *traffic);
/* Fills `reading`, which has its arena and way. False if it is no event, or one that was sent before. */
bool user_plane_read(const struct traffic *traffic, struct reading *reading);

#endif
