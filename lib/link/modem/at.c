/* A host stack as the terminal: it connects to us, and we are its modem. The connection lasts from one
 * sequence to the next, as hosts do not call again. */
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/link/io/socket.h"
#include "lib/link/io/stream.h"
#include "lib/link/modem/modem.h"
#include "lib/link/modem/network.h"
#include "lib/link/terminal/live.h"

enum {
    CONTROL_Z = 0x1A,
    ESCAPE = 0x1B,
    SECONDS_TO_CONNECT = 60,
};

/* A host that does not send +CUSATA counts as ready when it falls silent, or else after a while. One
 * that does not ask about a changed call gets as long. */
static const int64_t silence = SECONDS(1), longest_start_up = SECONDS(5);

struct at_terminal {
    struct live_terminal live;
    struct socket_address address;
    int listener;
    struct stream host;
    struct modem modem;
    int64_t last_heard, last_delivery;
};

static void stop(struct terminal *terminal)
{
    ((struct at_terminal *)terminal)->modem.harness = NULL;
}

static void disconnect(struct at_terminal *at)
{
    stream_close(&at->host);
    at->modem = (struct modem){0};
}

static bool host_has_gone(const struct at_terminal *at)
{
    return clock_wait(&(struct pollfd){.fd = at->host.input, .events = POLLRDHUP}, 1, 0);
}

static bool start(struct terminal *terminal, struct harness *harness, const struct value *options,
                  struct error *error)
{
    (void)options;
    struct at_terminal *at = (struct at_terminal *)terminal;
    stop(terminal);
    if (at->host.open && host_has_gone(at))
        disconnect(at);
    if (!at->host.open) {
        const int64_t patience = terminal->patience ? terminal->patience : SECONDS(SECONDS_TO_CONNECT);
        const int fd = socket_accept(at->listener, clock_now() + patience);
        terminal->timed_out = fd < 0 && terminal->patience;
        if (fd < 0)
            return FAIL(error, "no host connected to %s; it has %.6g seconds", at->address.text,
                        in_seconds(patience));
        stream_open(&at->host, "the host", fd, fd);
    }
    live_begin(&at->live, harness);
    at->last_heard = at->live.started;
    terminal->starting = true;
    return true;
}

static enum link_status take_pdu(struct at_terminal *at, int64_t deadline, struct error *error)
{
    for (size_t length = 0;; length++) {
        if (length == at->host.unread.len) {
            const enum link_status status = stream_receive(&at->host, deadline, error);
            if (status != LINK_ACTIVE)
                return status;
        }
        const uint8_t byte = at->host.unread.data[length];
        if (byte == CONTROL_Z || byte == ESCAPE) {
            const char *hex =
                arena_copy(&at->live.scratch, bytes_take(&at->host.unread, length + 1).data, length);
            modem_pdu(&at->modem, byte == ESCAPE ? NULL : hex);
            return LINK_ACTIVE;
        }
    }
}

static enum link_status take_command(struct at_terminal *at, int64_t deadline, struct error *error)
{
    struct bytes line;
    const enum link_status status = stream_line(&at->host, "\r\n", deadline, &line, error);
    if (status == LINK_ACTIVE)
        modem_command(&at->modem, memchr(line.data, 0, line.len)
                                      ? ""
                                      : arena_copy(&at->live.scratch, line.data, line.len));
    return status;
}

static int64_t ready_time(const struct at_terminal *at)
{
    const int64_t quiet = at->last_heard + silence, latest = at->live.started + longest_start_up;
    if (!at->modem.toolkit_open)
        return quiet < latest ? quiet : latest;
    return at->modem.unlisted_change ? at->last_delivery + silence : NO_DEADLINE;
}

static enum link_status act(struct at_terminal *at, int64_t deadline, struct error *error)
{
    if (!at->modem.harness) {
        modem_insert_card(&at->modem, at->live.harness);
        return LINK_ACTIVE;
    }
    /* Not between a prompt and its PDU, where the host expects no unsolicited result. */
    if (!at->modem.takes_pdu && modem_poll(&at->modem))
        return LINK_ACTIVE;
    const int64_t ready = ready_time(at);
    const enum link_status status =
        (at->modem.takes_pdu ? take_pdu : take_command)(at, ready < deadline ? ready : deadline, error);
    if (status == LINK_ACTIVE)
        at->last_heard = clock_now();
    if (status == LINK_LOST || clock_now() < ready_time(at))
        return status;
    at->modem.toolkit_open = true;
    at->modem.unlisted_change = false;
    return LINK_ACTIVE;
}

static enum link_status run(struct terminal *terminal, int64_t deadline, struct error *error)
{
    struct at_terminal *at = (struct at_terminal *)terminal;
    if (!at->host.open) {
        error_set(error, "the host is not connected");
        return LINK_LOST;
    }
    if (!live_turn(&at->live, &deadline))
        return LINK_IDLE;
    modem_begin(&at->modem, &at->live.scratch);
    const enum link_status status = act(at, deadline, error);
    terminal->starting = !at->modem.toolkit_open;
    if (status != LINK_LOST && stream_send(&at->host, buf_bytes(&at->modem.output), error))
        return status;
    disconnect(at);
    return LINK_LOST;
}

static bool deliver(struct terminal *terminal, enum event_kind kind, const struct value *detail,
                    struct error *error)
{
    struct at_terminal *at = (struct at_terminal *)terminal;
    if (kind != EVENT_FROM_NETWORK)
        return live_deliver_nothing(terminal, kind, detail, error);
    if (!at->host.open)
        return FAIL(error, "the host is not connected");
    modem_begin(&at->modem, &at->live.scratch);
    at->last_delivery = clock_now();
    return modem_deliver(&at->modem, detail, error) &&
           stream_send(&at->host, buf_bytes(&at->modem.output), error);
}

static void close_terminal(struct terminal *terminal)
{
    struct at_terminal *at = (struct at_terminal *)terminal;
    disconnect(at);
    close(at->listener);
    live_close(terminal);
}

static struct terminal *open_terminal(const char *address, struct error *error)
{
    static const struct terminal_ops ops = {.start = start,
                                            .run = run,
                                            .deliver = deliver,
                                            .now = live_now,
                                            .stop = stop,
                                            .close = close_terminal};
    struct socket_address parsed;
    const int listener =
        socket_address_parse(address, &parsed, error) ? socket_bind(&parsed, SOCK_STREAM, error) : -1;
    if (listener < 0)
        return NULL;
    struct at_terminal *at = live_new(sizeof *at, &ops, 0);
    at->live.terminal.observer = modem_observer;
    at->live.terminal.fresh_start = FRESH_BY_HOST;
    at->address = parsed;
    at->listener = listener;
    return &at->live.terminal;
}

const struct link at_terminal_link = {"at:[HOST:]PORT", LINK_LIVE, .open_terminal = open_terminal};
