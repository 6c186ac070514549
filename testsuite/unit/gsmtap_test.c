#include "lib/trace/gsmtap.h"

#include <arpa/inet.h>
#include <netinet/in.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/trace/trace.h"
#include "testsuite/support/support.h"

#define SIM_HEADER "02040400 00000000 00000000 00000000"
#define STATUS_DATAGRAM "1279 1279 001F 0000" SIM_HEADER "80F2000C00 9000"
#define IPV4 "4500 0033 0000 0000 4011 0000 7F000001 7F000001"
#define IPV6 "60000000 001F 1140 00000000000000000000000000000001 00000000000000000000000000000001"

static struct error error;
static struct trace_event item;

static struct trace *open_bytes(struct bytes contents)
{
    const int fd = memfd_create("capture", 0);
    assert_int_equal(write(fd, contents.data, contents.len), contents.len);
    struct trace *trace = trace_open(arena_printf(&test_arena, "/proc/self/fd/%d", fd), NULL, &error);
    close(fd);
    return trace;
}

static struct trace *open_frame(uint32_t link_type, const char *hex)
{
    const struct bytes frame = test_hex(hex);
    struct buf file = {.arena = &test_arena};
    buf_add(&file, test_hex("A1B2C3D4 00020004 00000000 00000000 0000FFFF"));
    buf_number(&file, link_type, 4);
    buf_number(&file, 0, 8);
    buf_number(&file, frame.len, 4);
    buf_number(&file, frame.len, 4);
    buf_add(&file, frame);
    return open_bytes(buf_bytes(&file));
}

static void expect_exchange(struct trace *trace, const char *apdu, const char *reply)
{
    assert_int_equal(trace_next(trace, &item, &error), READ_OK);
    assert_hex(item.event.apdu, apdu);
    assert_hex(item.event.reply, reply);
}

static void expect_last(struct trace *trace, enum read_status status, const char *message)
{
    assert_int_equal(trace_next(trace, &item, &error), status);
    if (status != READ_END) {
        assert_contains(error.message, message);
        assert_int_equal(trace_next(trace, &item, &error), READ_END);
    }
    trace_close(trace);
}

static struct bytes written_capture(void)
{
    const struct event events[] = {
        {EVENT_RESET, SECONDS(1.5), .reply = test_hex("3B00")},
        {EVENT_DISPLAY, .detail = test_json("{}")},
        {EVENT_EXCHANGE, .apdu = test_hex("80F2000C"), .reply = test_hex("9000")},
        {EVENT_EXCHANGE, .apdu = test_hex("00A40004023F0000"), .reply = test_hex("62009000")},
        {EVENT_EXCHANGE, .apdu = test_hex("00B0000002"), .reply = test_hex("AABB9000")},
    };
    struct writer writer = writer_to_memory(&test_arena);
    gsmtap_write_start(&writer);
    for (size_t i = 0; i < COUNT_OF(events); i++)
        gsmtap_write_event(&writer, &events[i]);
    return buf_bytes(&writer.buf);
}

static struct trace *read_all_but_last(struct bytes capture)
{
    struct trace *trace = open_bytes(capture);
    expect_exchange(trace, "", "3B00");
    assert_int_equal(item.event.kind, EVENT_RESET);
    assert_int_equal(item.event.time, 1500000);
    expect_exchange(trace, "80F2000C00", "9000");
    expect_exchange(trace, "00A40004023F00", "62009000");
    return trace;
}

TEST(what_is_written_reads_back)
{
    struct trace *trace = read_all_but_last(written_capture());
    expect_exchange(trace, "00B0000002", "AABB9000");
    assert_true(trace_shows_apdu_layer(trace));
    expect_last(trace, READ_END, NULL);
}

TEST(a_file_that_is_cut_says_where)
{
    const struct bytes whole = written_capture();
    expect_last(read_all_but_last(bytes_slice(whole, 0, whole.len - 1)), READ_BAD, "packet 4: nothing more");
    assert_null(open_bytes(bytes_slice(whole, 0, 10)));
}

TEST(link_layers)
{
    static const struct {
        uint32_t type;
        const char *frame;
    } frames[] = {
        {0, "02000000" IPV4 STATUS_DATAGRAM},
        {1, "000000000000 000000000000 0800" IPV4 STATUS_DATAGRAM "00000000"},
        {1, "000000000000 000000000000 8100 0001 86DD" IPV6 STATUS_DATAGRAM},
        {113, "0000 0304 0006 0000000000000000 0800" IPV4 STATUS_DATAGRAM},
        {276, "0800 0000 00000001 0304 00 06 0000000000000000" IPV4 STATUS_DATAGRAM},
    };
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        struct trace *trace = open_frame(frames[i].type, frames[i].frame);
        expect_exchange(trace, "80F2000C00", "9000");
        expect_last(trace, READ_END, NULL);
    }
    assert_null(open_frame(105, "00"));
    assert_contains(error.message, "802.11");
}

TEST(packets_that_are_cut_or_foreign)
{
    expect_last(open_frame(101, IPV4 "1279 1279 0025 0000" SIM_HEADER "80F2000C00 9000"), READ_BAD,
                "packet 1: the capture has only the start");
    expect_last(open_frame(101, IPV4 "1279 1279 001F 0000 0204"), READ_BAD, "no whole GSMTAP header");
    expect_last(open_frame(101, IPV4 "0035 0035 0008 0000"), READ_FAILED, "no packet is GSMTAP");
}

TEST(live_packets_on_loopback)
{
    /* An address of this process's own, as in testsuite/fixtures/loopback.py. */
    const struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(24729), .sin_addr.s_addr = htonl(0x7F400000 + getpid())};
    const socklen_t size = sizeof address;
    const int sender = socket(AF_INET, SOCK_DGRAM, 0);
    const char *source = arena_printf(&test_arena, "udp:%s:24729", inet_ntoa(address.sin_addr));
    struct trace *trace = trace_open(source, NULL, &error);
    assert_non_null(trace);
    assert_null(trace_open(source, NULL, &error));
    assert_contains(error.message, "cannot listen on 127.");

    const struct bytes datagram = test_hex(SIM_HEADER "80F2000C00 9000");
    assert_int_equal(sendto(sender, datagram.data, datagram.len, 0, (struct sockaddr *)&address, size),
                     datagram.len);
    expect_exchange(trace, "80F2000C00", "9000");
    assert_true(trace_is_live(trace));
    trace_close(trace);
    close(sender);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_written_reads_back),
        cmocka_unit_test(a_file_that_is_cut_says_where),
        cmocka_unit_test(link_layers),
        cmocka_unit_test(packets_that_are_cut_or_foreign),
        cmocka_unit_test(live_packets_on_loopback),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
