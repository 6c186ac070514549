/* A mock harness, and the ends of a socket, for the tests of live terminals. */
#ifndef STK_TESTSUITE_SUPPORT_MOCK_HARNESS_H
#define STK_TESTSUITE_SUPPORT_MOCK_HARNESS_H

#include "testsuite/support/support.h"

#include <netinet/in.h>
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/link/io/socket.h"
#include "testsuite/support/terminals.h"

static const int64_t ample = SECONDS(60);
static struct error error;

/* It logs what it is told, and has a card that knows a few APDUs. */
static struct {
    struct harness harness;
    struct buf log;
    const char *proactive;
} mock;

static inline struct bytes mock_reset(struct harness *harness)
{
    (void)harness;
    buf_puts(&mock.log, "reset ");
    return test_hex("3B00");
}

static inline struct bytes mock_exchange(struct harness *harness, struct bytes apdu)
{
    (void)harness;
    static const char *const replies[][2] = {
        {"00A40804047FFF6F07", "6104"},
        {"00A40804047FFF6F43", "9000"},
        {"00B0000001", "FF9000"},
        {"00A40804022FE2", "9000"},
        {"00A408", "6A82"},
        {"0070000001", "059000"},
        {"41A4040C01AA", "6A82"},
        {"00C0000004", "620283009000"},
        {"00B0000009", "0809101010325476989000"},
        {"80C2000002D400", "6102"},
        {"00C0000002", "01009000"},
        {"80C2000002D100", "9300"},
    };
    const char *hex = hex_text(&test_arena, apdu), *proactive = mock.proactive;
    if (mock.log.len < 1000)
        buf_printf(&mock.log, "%s ", hex);
    if (text_starts(hex, "8012")) {
        mock.proactive = NULL;
        return test_hex(arena_printf(&test_arena, "%s9000", proactive));
    }
    for (size_t i = 0; i < COUNT_OF(replies); i++)
        if (text_starts(hex, replies[i][0]))
            return test_hex(replies[i][1]);
    return test_hex("9000");
}

static inline void mock_report(struct harness *harness, enum event_kind kind, const struct value *detail)
{
    (void)harness;
    if (mock.log.len < 1000)
        buf_printf(&mock.log, "%s%s ", kind == EVENT_DISPLAY ? "display" : "network",
                   value_json(&test_arena, detail));
}

static inline size_t mock_pending(struct harness *harness)
{
    (void)harness;
    return mock.proactive ? strlen(mock.proactive) / 2 : 0;
}

static inline const char *take_log(void)
{
    const char *text = buf_text(&mock.log);
    mock.log = (struct buf){.arena = &test_arena};
    return text;
}

static inline bool start(struct terminal *terminal)
{
    mock.harness = (struct harness){mock_reset, mock_exchange, mock_report, mock_pending};
    mock.proactive = NULL;
    mock.log = (struct buf){.arena = &test_arena};
    return terminal->ops->start(terminal, &mock.harness, test_json("{'O_UDP':true}"), &error);
}

static inline struct terminal *open_link(const char *spec)
{
    struct terminal *terminal = terminal_open(spec, &error);
    assert_non_null(terminal);
    return terminal;
}

static inline enum link_status run_for(struct terminal *terminal, int64_t span)
{
    const int64_t deadline = terminal->ops->now(terminal) + span;
    enum link_status status;
    while ((status = terminal->ops->run(terminal, deadline, &error)) == LINK_ACTIVE)
        continue;
    assert_true(status == LINK_LOST || terminal->ops->now(terminal) >= deadline);
    return status;
}

static inline void act(struct terminal *terminal, int count)
{
    while (count--)
        assert_int_equal(terminal->ops->run(terminal, terminal->ops->now(terminal) + ample, &error),
                         LINK_ACTIVE);
}

static inline int listen_anywhere(struct socket_address *address)
{
    const int fd = socket_bind(&(struct socket_address){.host = "127.0.0.1"}, SOCK_STREAM, &error);
    struct sockaddr_in bound = {0};
    assert_int_equal(getsockname(fd, (struct sockaddr *)&bound, &(socklen_t){sizeof bound}), 0);
    assert_true(
        socket_address_parse(arena_printf(&test_arena, "%d", ntohs(bound.sin_port)), address, &error));
    return fd;
}

static inline void put(int fd, struct bytes bytes)
{
    assert_int_equal(write(fd, bytes.data, bytes.len), bytes.len);
}

static inline void expect(int fd, struct bytes expected)
{
    uint8_t *got = arena_zero(&test_arena, expected.len + 1);
    for (size_t have = 0; have < expected.len; have++) {
        assert_true(clock_wait(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, clock_now() + ample));
        assert_int_equal(read(fd, got + have, 1), 1);
        assert_int_equal(got[have], expected.data[have]);
    }
}

#endif
