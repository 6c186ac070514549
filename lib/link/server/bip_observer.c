#include "lib/link/server/bip_observer.h"

#include "lib/base/build.h"
#include "lib/base/clock.h"
#include "lib/base/words.h"

/* What the terminal did before it sent the data may still be on its way over the link. */
static const int64_t time_for_link = SECONDS(0.05);

struct bip_observer {
    struct observer observer; /* First, so that it leads back to the rest. */
    struct bip_server *server;
    bool tcp;
};

bool bip_is_data(const struct value *message)
{
    return text_is(value_get_text(message, "message"), "DATA");
}

static bool covers(const struct observer *observer, enum event_kind kind, const struct value *pattern)
{
    (void)observer, (void)kind;
    return bip_is_data(pattern);
}

static const struct value *data_message(const struct bip_server *server, struct arena *arena,
                                        const char *protocol, struct bytes data)
{
    return MAP_OF(arena, TEXT("message", "DATA"), TEXT("protocol", protocol),
                  TEXT("address", server->address.host), INT("port", server->address.port),
                  DATA("data", bytes_copy(arena, data)));
}

/* A stream is cut as the expected step asks. */
static const struct value *received(struct bip_server *server, struct arena *arena,
                                    const struct value *expected, bool flush)
{
    struct bytes *stream = &server->connection.unread, wanted = {0};
    struct error ignored;
    if (server->has_datagram && (expected || flush || clock_now() > server->datagram_since + time_for_link)) {
        server->has_datagram = false;
        return data_message(server, arena, "udp", (struct bytes){server->datagram, server->datagram_len});
    }
    if (value_get(expected, "data"))
        value_bytes(arena, value_get(expected, "data"), &wanted, &ignored);
    const bool incomplete =
        stream->len < wanted.len && bytes_equal(*stream, bytes_slice(wanted, 0, stream->len));
    const bool ripe = wanted.len ? !incomplete : clock_now() > server->stream_since + time_for_link;
    if (!stream->len || !(ripe || flush))
        return NULL;
    server->stream_since = clock_now();
    return data_message(server, arena, "tcp", bytes_take(stream, wanted.len ? wanted.len : SIZE_MAX));
}

static const struct event *take(struct observer *observer, struct arena *arena, const struct value *expected,
                                int64_t deadline, bool flush)
{
    struct bip_server *server = ((struct bip_observer *)observer)->server;
    bip_server_receive(server, 0);
    const struct value *message = received(server, arena, expected, flush);
    if (message)
        return arena_copy(arena, &(struct event){EVENT_TO_NETWORK, .detail = message}, sizeof(struct event));
    bip_server_receive(server, deadline);
    return NULL;
}

static bool play(struct observer *observer, const struct event *event, struct error *error)
{
    const struct bip_observer *bip = (struct bip_observer *)observer;
    struct arena scratch = {0};
    struct bytes data;
    const bool sent =
        (value_bytes(&scratch, value_get(event->detail, "data"), &data, error) || FAIL_IN(error, "data")) &&
        bip_server_send(bip->server, bip->tcp, data, error);
    arena_free(&scratch);
    return sent;
}

struct observer *bip_observer(struct arena *arena, struct bip_server *server, bool tcp)
{
    struct bip_observer *bip = ARENA_NEW(arena, struct bip_observer);
    *bip = (struct bip_observer){
        {"bip-server", REACH_NETWORK, .covers = covers, .take = take, .play = play}, server, tcp};
    return &bip->observer;
}
