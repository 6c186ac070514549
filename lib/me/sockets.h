/* Real sockets for the reference terminal's client channels. They reach loopback addresses only. */
#ifndef STK_ME_SOCKETS_H
#define STK_ME_SOCKETS_H

#include <poll.h>

#include "lib/link/terminal/terminal.h"

enum {
    CHANNEL_SOCKETS = 7,
};

/* A zeroed struct has none open. */
struct channel_sockets {
    struct channel_socket {
        const struct value *peer; /* Of the channel that it was made for; NULL for none. */
        bool open;
        int fd;
    } of[CHANNEL_SOCKETS];
};

/* Whether a message of the terminal's is data for a UDP or TCP port on loopback. */
bool channel_sockets_carry(const struct value *message);
bool channel_sockets_send(struct channel_sockets *sockets, struct terminal *reference,
                          const struct value *message, struct error *error);
/* Opens and closes sockets as the channels have, and gives the terminal what has arrived. It does not wait
 * for data. LINK_LOST is about one channel, and is said once. */
enum link_status channel_sockets_serve(struct channel_sockets *sockets, struct terminal *reference,
                                       struct error *error);
void channel_sockets_watch(const struct channel_sockets *sockets, struct pollfd ready[CHANNEL_SOCKETS]);
void channel_sockets_close(struct channel_sockets *sockets);

#endif
