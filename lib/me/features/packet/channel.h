/* The channels of the bearer independent protocol (TS 102 223 clauses 6.4.27 to 6.4.31). */
#ifndef STK_ME_FEATURES_PACKET_CHANNEL_H
#define STK_ME_FEATURES_PACKET_CHANNEL_H

#include "lib/me/features/packet/packet.h"

enum channel_link {
    CHANNEL_UNUSED,
    CHANNEL_CLOSED,
    /* From here on, the identifier is taken. */
    CHANNEL_DOWN,
    CHANNEL_DROPPED,
    CHANNEL_LISTENING,
    CHANNEL_ESTABLISHED,
};

struct channel;
/* Called when the channel's connection has come up, or has failed to. */
typedef void channel_continuation(struct me *me, struct channel *channel);

struct channel {
    int identifier;
    enum channel_link link;
    const struct value *opening; /* The OPEN CHANNEL command. */
    const struct value *peer;    /* The fields of DATA that name the other end. */
    bool is_server;
    struct packet_connection *connection;
    channel_continuation *waiting;
    size_t buffer_size;
    struct buf transmit;
    struct bytes receive;
    struct packet_data *backlog; /* What has arrived, and is not yet in the Rx buffer. */
};

/* The channel that the card would get next, not yet taken; NULL if all are. */
struct channel *channel_vacant(struct me *me);
/* The open channel that the command is for. If there is none it answers the command, and returns NULL. */
struct channel *channel_addressed(struct me *me);
/* By its identifier, from 1 to CHANNEL_COUNT. */
NEVER_NULL struct channel *channel_at(struct me *me, int identifier);
bool channel_any_open(struct me *me);
/* The channel status object, in the short form. */
NEVER_NULL const struct value *channel_status(struct me *me, const struct channel *channel);
void channel_download_status(struct me *me, const struct channel *channel, const struct value *objects);

/* Gets the channel its packet connection, then goes on with `then`. */
void channel_connect(struct me *me, struct channel *channel, channel_continuation *then);
/* Gives up its connection, buffers and identifier. */
void channel_close(struct me *me, struct channel *channel);

#endif
