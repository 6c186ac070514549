#include "lib/link/server/bip_server.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "lib/base/clock.h"

enum {
    MOST_LEFTOVERS = 4096, /* A flood must not keep us from starting. */
};

static const int64_t time_to_read = SECONDS(0.1), time_to_connect = SECONDS(2);

bool bip_address_parse(const char *text, struct socket_address *address, struct error *error)
{
    if (!socket_address_parse(text, address, error))
        return false;
    const enum host_kind kind = socket_host_kind(address->host);
    return (kind != HOST_NAME && kind != HOST_WILDCARD) ||
           FAIL(error, "OPEN CHANNEL needs the IP address at which the terminal reaches us, not '%s'",
                address->host);
}

bool bip_server_open(struct bip_server *server, const char *text, struct error *error)
{
    *server = (struct bip_server){0};
    if (!bip_address_parse(text, &server->address, error) ||
        (server->udp = socket_bind(&server->address, SOCK_DGRAM, error)) < 0)
        return false;
    server->listener = socket_bind(&server->address, SOCK_STREAM, error);
    if (server->listener < 0)
        close(server->udp);
    return server->listener >= 0;
}

static void receive_datagram(struct bip_server *server)
{
    socklen_t size = sizeof server->sender;
    const ssize_t length = recvfrom(server->udp, server->datagram, sizeof server->datagram, 0,
                                    (struct sockaddr *)&server->sender, &size);
    if (length < 0)
        return;
    server->has_datagram = true;
    server->datagram_len = (size_t)length;
    server->datagram_since = clock_now();
    server->sender_size = size;
}

void bip_server_receive(struct bip_server *server, int64_t deadline)
{
    struct stream *connection = &server->connection;
    struct error ignored;
    const bool reads = connection->open && !connection->ended && connection->unread.len < STREAM_LIMIT;
    /* A new connection replaces the old one, once all that came over that has been taken. */
    struct pollfd ready[] = {{.fd = server->has_datagram ? -1 : server->udp, .events = POLLIN},
                             {.fd = reads ? connection->input : -1, .events = POLLIN},
                             {.fd = connection->unread.len ? -1 : server->listener, .events = POLLIN}};
    if (!clock_wait(ready, COUNT_OF(ready), deadline))
        return;
    if (ready[0].revents)
        receive_datagram(server);
    const int fd = ready[2].revents && !ready[1].revents ? socket_accept(server->listener, 0) : -1;
    if (ready[1].revents) {
        server->stream_since = connection->unread.len ? server->stream_since : clock_now();
        stream_receive(connection, clock_now() + time_to_read, &ignored);
    } else if (fd >= 0) {
        stream_close(connection);
        stream_open(connection, "the terminal's channel", fd, fd);
        bip_server_receive(server, 0);
    }
}

bool bip_server_send(struct bip_server *server, bool tcp, struct bytes data, struct error *error)
{
    struct stream *connection = &server->connection;
    bip_server_receive(server, tcp && !connection->open ? clock_now() + time_to_connect : 0);
    if (tcp && (!connection->open || connection->ended))
        return FAIL(error, "the terminal has no TCP connection to %s", server->address.text);
    if (tcp)
        return stream_send(connection, data, error) &&
               (!connection->unsent.len || FAIL(error, "the terminal's channel does not take the data"));
    if (!server->sender_size)
        return FAIL(error, "no datagram has come to %s, so the terminal's port is not known",
                    server->address.text);
    return sendto(server->udp, data.data, data.len, 0, (const struct sockaddr *)&server->sender,
                  server->sender_size) >= 0 ||
           FAIL(error, "cannot send the datagram: %s", strerror(errno));
}

void bip_server_forget(struct bip_server *server)
{
    stream_close(&server->connection);
    for (int count = 0, fd; count < MOST_LEFTOVERS && (fd = socket_accept(server->listener, 0)) >= 0; count++)
        close(fd);
    for (int count = 0; count < MOST_LEFTOVERS && recv(server->udp, server->datagram, 1, 0) >= 0;)
        count++;
    server->has_datagram = false;
    server->sender_size = 0;
}

void bip_server_close(struct bip_server *server)
{
    stream_close(&server->connection);
    close(server->udp);
    close(server->listener);
}
