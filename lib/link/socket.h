/* Addresses and sockets. Each function that opens one returns its descriptor, or -1. */
#ifndef STK_LINK_SOCKET_H
#define STK_LINK_SOCKET_H

#include <stdint.h>

#include "lib/base/error.h"

struct socket_address {
    char host[256];
    uint16_t port;
    char text[272]; /* For messages. */
};

/* "PORT", "HOST:PORT" or "[IPV6]:PORT". Without a host it is loopback. */
bool socket_address_parse(const char *text, struct socket_address *out, struct error *error);
/* `type` is SOCK_STREAM, which then listens, or SOCK_DGRAM. */
int socket_bind(const struct socket_address *address, int type, struct error *error);
/* Deadlines are those of clock.h. */
int socket_accept(int listener, int64_t deadline);
int socket_connect(const struct socket_address *address, int64_t deadline, struct error *error);

#endif
