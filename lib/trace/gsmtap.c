#include "lib/trace/gsmtap.h"

#include "lib/coding/apdu.h"
#include "lib/trace/capture/gsmtap_header.h"

enum {
    LINK_TYPE_RAW_IP = 101,
    IP_HEADER_SIZE = 20,
    HEADERS_SIZE = IP_HEADER_SIZE + UDP_HEADER_SIZE + GSMTAP_HEADER_SIZE,
    LARGEST_PACKET = 0xFFFF,
    LOOPBACK = 0x7F000001,
    VERSION_AND_SIZE = 0x4500,
    HOPS_AND_UDP = 0x4011,
};

/* A pcap file may be in either byte order, so all of it is in the network's. */
static void put(struct writer *writer, uint64_t number, size_t size)
{
    while (size--)
        writer_char(writer, (char)(number >> 8 * size));
}

void gsmtap_write_start(struct writer *writer)
{
    put(writer, 0xA1B2C3D4, 4); /* Times are in microseconds. */
    put(writer, 0x00020004, 4); /* Version 2.4. */
    put(writer, 0, 8);
    put(writer, LARGEST_PACKET, 4);
    put(writer, LINK_TYPE_RAW_IP, 4);
}

static void put_ip_header(struct writer *writer, size_t size)
{
    size_t sum =
        VERSION_AND_SIZE + size + HOPS_AND_UDP + (size_t)2 * ((LOOPBACK >> 16) + (LOOPBACK & 0xFFFF));
    while (sum >> 16)
        sum = (sum & 0xFFFF) + (sum >> 16);
    put(writer, VERSION_AND_SIZE, 2);
    put(writer, size, 2);
    put(writer, 0, 4);
    put(writer, HOPS_AND_UDP, 2);
    put(writer, ~sum, 2);
    put(writer, LOOPBACK, 4);
    put(writer, LOOPBACK, 4);
}

static void put_headers(struct writer *writer, int64_t time, uint8_t subtype, size_t payload_size)
{
    const size_t size = HEADERS_SIZE + payload_size;
    put(writer, (uint64_t)(time / SECONDS(1)), 4);
    put(writer, (uint64_t)(time % SECONDS(1)), 4);
    put(writer, size, 4);
    put(writer, size, 4);
    put_ip_header(writer, size);
    put(writer, GSMTAP_PORT, 2);
    put(writer, GSMTAP_PORT, 2);
    put(writer, size - IP_HEADER_SIZE, 2);
    put(writer, 0, 2); /* No checksum. */
    const uint8_t header[GSMTAP_HEADER_SIZE] = {
        GSMTAP_VERSION,
        GSMTAP_HEADER_SIZE / 4, [GSMTAP_AT_TYPE] = GSMTAP_TYPE_SIM, [GSMTAP_AT_SUBTYPE] = subtype};
    writer_add(writer, (struct bytes){header, sizeof header});
}

/* Nothing in a packet marks where the command ends, so readers need exactly one P3 and no Le after data. */
static void write_exchange(struct writer *writer, const struct event *event)
{
    struct apdu apdu;
    struct bytes command = event->apdu;
    if (apdu_parse(command, &apdu) && apdu.data.len)
        command.len = (size_t)(apdu.data.data - command.data) + apdu.data.len;
    const size_t p3_size = command.len == APDU_HEADER_SIZE;
    const size_t size = command.len + p3_size + event->reply.len;
    if (HEADERS_SIZE + size > LARGEST_PACKET)
        return;
    put_headers(writer, event->time, GSMTAP_SIM_APDU, size);
    writer_add(writer, command);
    put(writer, 0, p3_size);
    writer_add(writer, event->reply);
}

void gsmtap_write_event(struct writer *writer, const struct event *event)
{
    if (!event->reply.len || HEADERS_SIZE + event->reply.len > LARGEST_PACKET)
        return;
    if (event->kind == EVENT_EXCHANGE) {
        write_exchange(writer, event);
    } else if (event->kind == EVENT_RESET) {
        put_headers(writer, event->time, GSMTAP_SIM_ATR, event->reply.len);
        writer_add(writer, event->reply);
    }
}
