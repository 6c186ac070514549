#include "lib/me/sockets.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/link/io/socket.h"
#include "lib/me/features/packet/channel.h"

_Static_assert((int)CHANNEL_SOCKETS == (int)CHANNEL_COUNT, "one socket a channel");

static const int64_t time_to_connect = SECONDS(2);

static bool is_tcp(const struct value *peer)
{
    return text_is(value_get_text(peer, "protocol"), "tcp");
}

bool channel_sockets_carry(const struct value *message)
{
    const char *host = value_get_text(message, "address");
    return text_is(value_get_text(message, "message"), "DATA") && value_get(message, "protocol") && host &&
           socket_host_kind(host) == HOST_LOOPBACK;
}

static void hang_up(struct channel_socket *socket)
{
    if (socket->open)
        close(socket->fd);
    socket->open = false;
}

static bool connect_to_peer(struct me *me, struct channel_socket *socket, struct error *error)
{
    struct socket_address address;
    const char *host = value_get_text(socket->peer, "address");
    const char *text =
        arena_printf(&me->scratch, "[%s]:%d", host, (int)value_get_int(socket->peer, "port", 0));
    if (socket_host_kind(host) != HOST_LOOPBACK)
        return FAIL(error, "the channel to %s gets no socket: only loopback addresses are reached", host);
    if (!socket_address_parse(text, &address, error))
        return false;
    socket->fd = is_tcp(socket->peer) ? socket_connect(&address, clock_now() + time_to_connect, error)
                                      : socket_connect_udp(&address, error);
    socket->open = socket->fd >= 0;
    return socket->open;
}

static bool follow_channel(struct me *me, struct channel_socket *socket, const struct channel *channel,
                           struct error *error)
{
    const bool is_client = channel->link == CHANNEL_ESTABLISHED && !channel->is_server &&
                           value_get(channel->peer, "protocol") && value_get_text(channel->peer, "address");
    const struct value *peer = is_client ? channel->peer : NULL;
    if (peer == socket->peer)
        return true;
    hang_up(socket);
    socket->peer = peer;
    return !peer || connect_to_peer(me, socket, error);
}

static bool is_addressed(const struct value *peer, const struct value *message)
{
    VALUE_EACH (field, peer)
        if (!value_equal(field, value_get(message, field->key)))
            return false;
    return peer != NULL;
}

bool channel_sockets_send(struct channel_sockets *sockets, struct terminal *reference,
                          const struct value *message, struct error *error)
{
    struct me *me = (struct me *)reference;
    struct bytes data;
    if (!value_bytes(&me->scratch, value_get(message, "data"), &data, error))
        return false;
    for (int i = 0; i < CHANNEL_SOCKETS; i++) {
        struct channel_socket *socket = &sockets->of[i];
        if (!follow_channel(me, socket, channel_at(me, i + 1), error))
            return false;
        if (socket->open && is_addressed(socket->peer, message))
            return send(socket->fd, data.data, data.len, MSG_NOSIGNAL) == (ssize_t)data.len ||
                   FAIL(error, "channel %d could not send all its data", i + 1);
    }
    return FAIL(error, "%zu bytes were not sent: the channel has no socket", data.len);
}

static bool receive(struct me *me, struct channel_socket *socket, int identifier)
{
    uint8_t packet[LONGEST_PACKET];
    struct error ignored;
    const ssize_t length = recv(socket->fd, packet, sizeof packet, 0);
    if (length <= 0 && is_tcp(socket->peer) && (!length || (errno != EAGAIN && errno != EINTR)))
        hang_up(socket);
    return length > 0 &&
           me->terminal.ops->deliver(&me->terminal, EVENT_FROM_NETWORK,
                                     MAP_OF(&me->scratch, TEXT("message", "DATA"), INT("channel", identifier),
                                            DATA("data", ((struct bytes){packet, (size_t)length}))),
                                     &ignored);
}

enum link_status channel_sockets_serve(struct channel_sockets *sockets, struct terminal *reference,
                                       struct error *error)
{
    struct me *me = (struct me *)reference;
    for (int i = 0; i < CHANNEL_SOCKETS; i++) {
        struct channel_socket *socket = &sockets->of[i];
        if (!follow_channel(me, socket, channel_at(me, i + 1), error))
            return LINK_LOST;
        if (socket->open && receive(me, socket, i + 1))
            return LINK_ACTIVE;
    }
    return LINK_IDLE;
}

void channel_sockets_watch(const struct channel_sockets *sockets, struct pollfd ready[CHANNEL_SOCKETS])
{
    for (size_t i = 0; i < CHANNEL_SOCKETS; i++)
        ready[i] = (struct pollfd){.fd = sockets->of[i].open ? sockets->of[i].fd : -1, .events = POLLIN};
}

void channel_sockets_close(struct channel_sockets *sockets)
{
    for (size_t i = 0; i < CHANNEL_SOCKETS; i++)
        hang_up(&sockets->of[i]);
    *sockets = (struct channel_sockets){0};
}
