/* The far end of a terminal's channel: one port, for both UDP and TCP. No call waits unless it says so. */
#ifndef STK_LINK_SERVER_BIP_SERVER_H
#define STK_LINK_SERVER_BIP_SERVER_H

#include <sys/socket.h>

#include "lib/link/io/socket.h"
#include "lib/link/io/stream.h"

/* It must not be moved while it is open. */
struct bip_server {
    struct socket_address address;
    int udp, listener;
    struct stream connection; /* The latest; `unread` is what has come over it. */
    int64_t stream_since;     /* When the oldest of that came. */
    struct sockaddr_storage sender;
    socklen_t sender_size; /* 0 until a datagram has come. */
    bool has_datagram;     /* The next one stays in the socket until this is cleared. */
    int64_t datagram_since;
    size_t datagram_len;
    uint8_t datagram[LONGEST_PACKET];
};

/* `text` is [ADDRESS:]PORT. bip_server_close() must follow only on success. */
bool bip_server_open(struct bip_server *server, const char *text, struct error *error);
/* A terminal must be told the address, so it is one IP address and not a name. */
bool bip_address_parse(const char *text, struct socket_address *address, struct error *error);
/* Takes in what has come, or waits until the deadline of clock.h for something to. */
void bip_server_receive(struct bip_server *server, int64_t deadline);
bool bip_server_send(struct bip_server *server, bool tcp, struct bytes data, struct error *error);
/* Drops all that an earlier sequence has left. */
void bip_server_forget(struct bip_server *server);
void bip_server_close(struct bip_server *server);

#endif
