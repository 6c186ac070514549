/* Packet connections: PDP contexts (TS 24.008), PDN connections (TS 24.301) and PDU sessions (TS 24.501).
 * The cell decides which kind a new one is. Those who ask for the same access name share a connection. */
#ifndef STK_ME_FEATURES_PACKET_PACKET_H
#define STK_ME_FEATURES_PACKET_PACKET_H

#include "lib/me/core/me.h"

enum packet_kind {
    PACKET_PDP,
    PACKET_PDN,
    PACKET_PDU,
};

enum packet_state {
    PACKET_REQUESTED,
    PACKET_ACTIVE,
    PACKET_RELEASING,
    /* The ends. */
    PACKET_BARRED,    /* By call control. */
    PACKET_CARD_BUSY, /* Call control got no answer. */
    PACKET_REJECTED,  /* By the network. */
    PACKET_RELEASED,
    PACKET_DROPPED,
};

struct packet_connection {
    struct packet_connection *next;
    enum packet_kind kind;
    enum packet_state state;
    int identity, users;
    bool is_default; /* It lasts as long as the registration. */
    int retries;
    const struct value *wishes;
    const char *apn;             /* As asked for; NULL for the network's default. */
    const struct value *request; /* The fields of the request, as call control left them. */
    const struct value *answer;  /* The network's last message about it. */
};

/* The kind that the present cell has. */
enum packet_kind packet_kind_here(struct me *me);

/* The connection for that access name, which is requested through call control if there is none. It may be
 * active or barred at once; observers hear only of later changes. `apn` is NULL for the one that the user has
 * set. `wishes`, which may be NULL, may have `pdu_session_type` and `dn_identity`. */
NEVER_NULL struct packet_connection *packet_request(struct me *me, const char *apn,
                                                    const struct value *wishes);
/* The same for the default connection, which on E-UTRAN and NG-RAN the terminal has from the start. */
NEVER_NULL struct packet_connection *packet_request_default(struct me *me);
/* When its last user lets go, it is released: the state is PACKET_RELEASING until the network agrees. */
void packet_release(struct me *me, struct packet_connection *connection);

/* Whether 3GPP PS data off keeps the channels from the network (TS 31.111 annex S). */
bool packet_data_is_off(struct me *me);

/* Add it in the `initialise` hook; adding it again does nothing. */
typedef void packet_observer(struct me *me, const struct packet_connection *connection);
void packet_observe(struct me *me, packet_observer *observer);

#endif
