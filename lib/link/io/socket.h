/* Addresses and sockets. Each function that opens one returns its descriptor, or -1. */
#ifndef STK_LINK_IO_SOCKET_H
#define STK_LINK_IO_SOCKET_H

#include <stdint.h>

#include "lib/base/error.h"

enum {
    LONGEST_PACKET = 65536,
};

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
/* A UDP socket that talks only to that address. */
int socket_connect_udp(const struct socket_address *address, struct error *error);

enum host_kind {
    HOST_NAME, /* Or anything else that is not an IP address. */
    HOST_WILDCARD,
    HOST_LOOPBACK,
    HOST_OTHER,
};

enum host_kind socket_host_kind(const char *host);

#endif
