#include "lib/trace/gsmtap.h"

#include "lib/coding/apdu.h"
#include "lib/link/io/capture_file.h"
#include "lib/trace/capture/gsmtap_header.h"

enum {
    IP_HEADER_SIZE = 20,
    HEADERS_SIZE = IP_HEADER_SIZE + UDP_HEADER_SIZE + GSMTAP_HEADER_SIZE,
    LARGEST_PACKET = 0xFFFF,
    LOOPBACK = 0x7F000001,
    VERSION_AND_SIZE = 0x4500,
    HOPS_AND_UDP = 0x4011,
};

void gsmtap_write_start(struct writer *writer)
{
    struct arena arena = {0};
    struct buf header = {.arena = &arena};
    capture_file_start(&header, LARGEST_PACKET, LINK_TYPE_RAW_IP);
    writer_add(writer, buf_bytes(&header));
    arena_free(&arena);
}

static void add_ip_header(struct buf *packet, size_t size)
{
    size_t sum =
        VERSION_AND_SIZE + size + HOPS_AND_UDP + (size_t)2 * ((LOOPBACK >> 16) + (LOOPBACK & 0xFFFF));
    while (sum >> 16)
        sum = (sum & 0xFFFF) + (sum >> 16);
    buf_number(packet, VERSION_AND_SIZE, 2);
    buf_number(packet, size, 2);
    buf_fill(packet, 0, 4);
    buf_number(packet, HOPS_AND_UDP, 2);
    buf_number(packet, ~sum, 2);
    buf_number(packet, LOOPBACK, 4);
    buf_number(packet, LOOPBACK, 4);
}

static struct bytes packet_of(struct arena *arena, uint8_t subtype, struct bytes payload)
{
    struct buf packet = {.arena = arena};
    const size_t size = HEADERS_SIZE + payload.len;
    add_ip_header(&packet, size);
    buf_number(&packet, GSMTAP_PORT, 2);
    buf_number(&packet, GSMTAP_PORT, 2);
    buf_number(&packet, size - IP_HEADER_SIZE, 2);
    buf_fill(&packet, 0, 2); /* No checksum. */
    const uint8_t header[GSMTAP_HEADER_SIZE] = {
        GSMTAP_VERSION,
        GSMTAP_HEADER_SIZE / 4, [GSMTAP_AT_TYPE] = GSMTAP_TYPE_SIM, [GSMTAP_AT_SUBTYPE] = subtype};
    buf_add(&packet, (struct bytes){header, sizeof header});
    buf_add(&packet, payload);
    return buf_bytes(&packet);
}

/* Nothing in a packet marks where the command ends, so readers need exactly one P3 and no Le after data. */
static struct bytes tpdu_of(struct arena *arena, const struct event *exchange)
{
    struct apdu apdu;
    struct bytes command = exchange->apdu;
    if (apdu_parse(command, &apdu) && apdu.data.len)
        command.len = (size_t)(apdu.data.data - command.data) + apdu.data.len;
    struct buf tpdu = {.arena = arena};
    buf_add(&tpdu, command);
    if (command.len == APDU_HEADER_SIZE)
        buf_byte(&tpdu, 0);
    buf_add(&tpdu, exchange->reply);
    return buf_bytes(&tpdu);
}

void gsmtap_write_event(struct writer *writer, const struct event *event)
{
    if (!event->reply.len || (event->kind != EVENT_EXCHANGE && event->kind != EVENT_RESET))
        return;
    struct arena arena = {0};
    struct buf record = {.arena = &arena};
    const struct bytes packet = event->kind == EVENT_RESET
                                    ? packet_of(&arena, GSMTAP_SIM_ATR, event->reply)
                                    : packet_of(&arena, GSMTAP_SIM_APDU, tpdu_of(&arena, event));
    if (packet.len <= LARGEST_PACKET) {
        capture_file_add(&record, event->time, packet, packet.len);
        writer_add(writer, buf_bytes(&record));
    }
    arena_free(&arena);
}
