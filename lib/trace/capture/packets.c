#include "lib/trace/capture/packets.h"

#include <errno.h>
#include <netinet/in.h>
#include <stdio_ext.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/link/io/capture_file.h"
#include "lib/link/io/libpcap.h"
#include "lib/link/io/socket.h"
#include "lib/trace/capture/copies.h"
#include "lib/trace/capture/gsmtap_header.h"
#include "lib/trace/capture/pcapng.h"

enum {
    BUFFER_SIZE = 64 * 1024,
    SOCKET_QUEUE_SIZE = 4 * 1024 * 1024,
    ETHERNET_TYPE_AT = 12,
    TYPE_VLAN = 0x8100,
    TYPE_OUTER_VLAN = 0x88A8,
    TYPE_IPV4 = 0x0800,
    TYPE_IPV6 = 0x86DD,
    IPV6_HEADER_SIZE = 40,
};

#define HASH_FACTOR UINT64_C(0x9E3779B97F4A7C15)

static const struct link_layer {
    int type;
    size_t header_size;
} link_layers[] = {
    {DLT_EN10MB, 14}, {DLT_RAW, 0},        {DLT_IPV4, 0},        {DLT_IPV6, 0},         {DLT_NULL, 4},
    {DLT_LOOP, 4},    {DLT_LINUX_SLL, 16}, {DLT_LINUX_SLL2, 20}, {LINK_TYPE_RAW_IP, 0},
};

struct packets {
    struct log *log;
    struct writer *output;
    int fd;                  /* Of a socket. */
    struct log_input *input; /* NULL for a socket. */
    struct bytes head;
    struct pcapng pcapng;
    struct pending parts; /* An exchange that comes in several packets. */
    struct copies copies;
    struct libpcap lib;
    pcap_t *capture; /* NULL unless it is a classic pcap file. */
    const struct link_layer *link;
    uint8_t *buffer;
    size_t count;
    uint32_t dropped;
    bool seen_sim, broken;
};

static size_t word_at(struct bytes bytes, size_t at)
{
    return at + 2 <= bytes.len ? (size_t)(bytes.data[at] << 8 | bytes.data[at + 1]) : 0;
}

static void read_part(struct packets *packets, const struct trace_event *at, uint8_t subtype,
                      struct bytes part, const char *damage)
{
    struct pending *parts = &packets->parts;
    if (subtype == GSMTAP_SIM_HEADER)
        pending_start(packets->log, parts, at);
    else if (!parts->open)
        pending_orphan(packets->log, parts, at);
    pending_add(parts, subtype <= GSMTAP_SIM_COMMAND_BODY ? &parts->apdu : &parts->reply, part);
    pending_spoil(parts, damage);
    if (subtype == GSMTAP_SIM_STATUS)
        pending_end(packets->log, parts);
}

static void read_gsmtap(struct packets *packets, const struct trace_event *at, struct bytes datagram,
                        bool cut)
{
    const bool has_header = datagram.len >= GSMTAP_HEADER_SIZE && datagram.data[0] == GSMTAP_VERSION &&
                            datagram.data[1] >= GSMTAP_HEADER_SIZE / 4;
    if (has_header && datagram.data[GSMTAP_AT_TYPE] != GSMTAP_TYPE_SIM)
        return;
    packets->seen_sim = true;
    if (!has_header) {
        log_loss(packets->log, at, "the packet has no whole GSMTAP header");
        return;
    }
    const uint8_t subtype = datagram.data[GSMTAP_AT_SUBTYPE];
    bytes_take(&datagram, (size_t)datagram.data[1] * 4);
    const char *damage = cut ? "the capture has only the start of the packet" : NULL;
    if (packets->parts.open && subtype < GSMTAP_SIM_HEADER)
        pending_end(packets->log, &packets->parts);
    if (subtype == GSMTAP_SIM_APDU)
        log_tpdu(packets->log, at, datagram, damage);
    else if (subtype >= GSMTAP_SIM_HEADER && subtype <= GSMTAP_SIM_STATUS)
        read_part(packets, at, subtype, datagram, damage);
    else if (subtype == GSMTAP_SIM_ATR)
        log_reset(packets->log, at, cut ? (struct bytes){0} : datagram);
    else if (subtype != GSMTAP_SIM_PPS_REQUEST && subtype != GSMTAP_SIM_PPS_RESPONSE)
        log_loss(packets->log, at, "the packet is neither an APDU or a part of one, an ATR nor a PPS");
}

static struct bytes ip_packet_of(const struct link_layer *link, struct bytes frame)
{
    if (link->type == DLT_EN10MB) {
        while (word_at(frame, ETHERNET_TYPE_AT) == TYPE_VLAN ||
               word_at(frame, ETHERNET_TYPE_AT) == TYPE_OUTER_VLAN)
            bytes_take(&frame, 4);
        const size_t type = word_at(frame, ETHERNET_TYPE_AT);
        if (type != TYPE_IPV4 && type != TYPE_IPV6)
            return (struct bytes){0};
    }
    bytes_take(&frame, link->header_size);
    return frame;
}

/* Empty unless the packet is UDP and, if it is a fragment, the first. */
static struct bytes udp_of(struct bytes packet)
{
    if (packet.len < 20)
        return (struct bytes){0};
    const uint32_t version = packet.data[0] >> 4;
    if (version == 4 && packet.data[9] == IPPROTO_UDP && !(word_at(packet, 6) & 0x1FFF))
        bytes_take(&packet, (size_t)(packet.data[0] & 0x0F) * 4);
    else if (version == 6 && packet.data[6] == IPPROTO_UDP)
        bytes_take(&packet, IPV6_HEADER_SIZE);
    else
        return (struct bytes){0};
    return packet;
}

static struct trace_event next_packet(struct packets *packets, struct timeval time)
{
    /* A pcap file has 32 bits of seconds, which libpcap 1.10 takes as signed: from 2038 they are negative. */
    if (time.tv_sec < 0 && time.tv_sec >= INT32_MIN)
        time.tv_sec = (time_t)(uint32_t)time.tv_sec;
    const bool sane = time.tv_sec >= 0 && time.tv_sec <= UINT32_MAX && time.tv_usec >= 0;
    return (struct trace_event){
        .event = {.time = sane ? SECONDS(time.tv_sec) + time.tv_usec : 0, .untimed = !sane},
        .slot = 1,
        .position = ++packets->count};
}

bool packets_are_foreign(const struct packets *packets)
{
    return packets->count && !packets->seen_sim && !packets->broken;
}

static const struct link_layer *link_layer_of(int type)
{
    for (size_t i = 0; i < COUNT_OF(link_layers); i++)
        if (link_layers[i].type == type)
            return &link_layers[i];
    return NULL;
}

static enum read_status next_captured(struct packets *packets, struct captured *out, const char **cause)
{
    if (!packets->capture) {
        const enum read_status status = pcapng_next(&packets->pcapng, out, cause);
        packets->link = status == READ_OK ? link_layer_of(out->link_type) : NULL;
        return status;
    }
    struct pcap_pkthdr *header;
    const uint8_t *frame;
    const int outcome = packets->lib.pcap_next_ex(packets->capture, &header, &frame);
    if (outcome != 1) {
        *cause = packets->lib.pcap_geterr(packets->capture);
        return outcome == PCAP_ERROR_BREAK ? READ_END : READ_FAILED;
    }
    out->frame = (struct bytes){frame, header->caplen};
    out->time = header->ts;
    out->interface = 0;
    return READ_OK;
}

/* 0 if they end before it. */
static uint64_t eight_bytes_at(struct bytes bytes, size_t at)
{
    uint64_t number = 0;
    if (bytes.len >= sizeof number && at <= bytes.len - sizeof number)
        memcpy(&number, bytes.data + at, sizeof number);
    return number;
}

/* The start of the IP header has the length and, in IPv4, the packet's number. Routing changes none of it.
 * The start of a link's header has Ethernet's destination, or the interface or direction of a Linux "any". */
static bool has_come_before(struct packets *packets, const struct captured *packet, struct bytes ip,
                            struct bytes datagram, int64_t time)
{
    const uint64_t start = eight_bytes_at(ip, 0), header = eight_bytes_at(datagram, GSMTAP_HEADER_SIZE - 2),
                   end = eight_bytes_at(datagram, datagram.len - sizeof end);
    const uint64_t numbering = ip.data[0] >> 4 == 4 ? start : datagram.len;
    const uint64_t link = packets->link->header_size >= sizeof link ? eight_bytes_at(packet->frame, 0) : 0;
    return is_copy(&packets->copies, (numbering * HASH_FACTOR + header) * HASH_FACTOR + end,
                   link * HASH_FACTOR + packet->interface, time);
}

static enum read_status step_capture(struct packets *packets)
{
    struct captured packet;
    const char *cause;
    const enum read_status status = next_captured(packets, &packet, &cause);
    if (status != READ_OK) {
        pending_end(packets->log, &packets->parts);
        /* Nothing in a capture marks where the next packet starts. One that we stopped reading is sound. */
        const struct writer *output = packets->input->output;
        const bool abandoned = (output && output->failure) || clock_interrupted();
        packets->broken = status == READ_FAILED && !abandoned;
        if (packets->broken)
            log_loss(packets->log,
                     &(struct trace_event){.event.untimed = true, .position = packets->count + 1},
                     arena_printf(&packets->log->scratch, "nothing more can be read: %s", cause));
        return READ_END;
    }
    const struct trace_event at = next_packet(packets, packet.time);
    if (!packets->link)
        return READ_OK;
    const struct bytes ip = ip_packet_of(packets->link, packet.frame);
    struct bytes udp = udp_of(ip);
    if (word_at(udp, 0) != GSMTAP_PORT && word_at(udp, 2) != GSMTAP_PORT)
        return READ_OK;
    const size_t size = word_at(udp, 4);
    struct bytes datagram = bytes_take(&udp, size);
    const bool cut = datagram.len < size;
    bytes_take(&datagram, UDP_HEADER_SIZE);
    if (!has_come_before(packets, &packet, ip, datagram, at.event.time))
        read_gsmtap(packets, &at, datagram, cut);
    return READ_OK;
}

/* libpcap wants the file from its start, and a pipe cannot be rewound. */
static ssize_t read_again(void *cookie, char *buffer, size_t size)
{
    struct packets *packets = cookie;
    const struct bytes head = bytes_take(&packets->head, size);
    if (head.len) {
        memcpy(buffer, head.data, head.len);
        return (ssize_t)head.len;
    }
    return packets->input->source.read(&packets->input->source, buffer, size);
}

static struct packets *new_packets(struct log *log, int fd, struct writer *output)
{
    struct packets *packets = ARENA_NEW(&log->lasting, struct packets);
    packets->log = log;
    packets->fd = fd;
    packets->output = output;
    packets->buffer = arena_alloc(&log->lasting, BUFFER_SIZE);
    log->in_packets = log->exact_le = true;
    return packets;
}

static bool open_classic(struct packets *packets, FILE *file, struct error *error)
{
    char cause[PCAP_ERRBUF_SIZE];
    const bool loaded = libpcap_load(&packets->lib, error);
    packets->capture = loaded ? packets->lib.pcap_fopen_offline(file, cause) : NULL;
    if (!packets->capture) {
        (void)fclose(file);
        return loaded && FAIL(error, "%s: %s", packets->log->name, cause);
    }
    const int type = packets->lib.pcap_datalink(packets->capture);
    packets->link = link_layer_of(type);
    if (packets->link)
        return true;
    error_set(error, "%s: a capture of %s cannot be read; GSMTAP comes over IP", packets->log->name,
              packets->lib.pcap_datalink_val_to_description_or_dlt(type));
    packets_close(packets);
    return false;
}

struct packets *packets_from_capture(struct log *log, struct log_input *input, struct error *error)
{
    struct packets *packets = new_packets(log, -1, NULL);
    packets->input = input;
    packets->head = input->head;
    FILE *file = fopencookie(packets, "r", (cookie_io_functions_t){.read = read_again});
    if (!file)
        out_of_memory();
    (void)setvbuf(file, (char *)packets->buffer, _IOFBF, BUFFER_SIZE);
    __fsetlocking(file, FSETLOCKING_BYCALLER);
    if (bytes_number(input->head) != PCAPNG_MAGIC)
        return open_classic(packets, file, error) ? packets : NULL;
    packets->pcapng =
        (struct pcapng){.file = file, .block.arena = &log->lasting, .interfaces.arena = &log->lasting};
    return packets;
}

struct packets *packets_from_socket(struct log *log, const char *address, struct writer *output,
                                    struct error *error)
{
    struct socket_address parsed;
    if (!socket_address_parse(address ? address : arena_printf(&log->lasting, "%d", GSMTAP_PORT), &parsed,
                              error))
        return NULL;
    const int fd = socket_bind(&parsed, SOCK_DGRAM, error);
    if (fd < 0)
        return NULL;
    setsockopt(fd, SOL_SOCKET, SO_RXQ_OVFL, &(int){1}, sizeof(int));
    setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &(int){SOCKET_QUEUE_SIZE}, sizeof(int));
    log->name = arena_printf(&log->lasting, "udp:%s", parsed.text);
    return new_packets(log, fd, output);
}

/* The kernel counts the datagrams for which the socket had no room. */
static void note_dropped(struct packets *packets, const struct trace_event *at, struct msghdr *message)
{
    const struct cmsghdr *control = CMSG_FIRSTHDR(message);
    uint32_t dropped = packets->dropped;
    if (control && control->cmsg_level == SOL_SOCKET && control->cmsg_type == SO_RXQ_OVFL)
        memcpy(&dropped, CMSG_DATA(control), sizeof dropped);
    if (dropped != packets->dropped)
        log_loss(packets->log, at,
                 arena_printf(&packets->log->scratch, "packets came faster than they were read; %u lost",
                              dropped - packets->dropped));
    packets->dropped = dropped;
}

static enum read_status step_socket(struct packets *packets, struct error *error)
{
    if (packets->output && !writer_await_input(packets->output, packets->fd))
        return READ_END;
    if (!clock_wait(&(struct pollfd){.fd = packets->fd, .events = POLLIN}, 1,
                    packets->output ? 0 : NO_DEADLINE))
        return READ_END;
    _Alignas(struct cmsghdr) uint8_t control[CMSG_SPACE(sizeof(uint32_t))];
    struct msghdr message = {.msg_iov = &(struct iovec){packets->buffer, BUFFER_SIZE},
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    const ssize_t got = recvmsg(packets->fd, &message, 0);
    if (got < 0 && (errno == EAGAIN || errno == EINTR))
        return READ_OK;
    if (got < 0) {
        error_set(error, "%s: %s", packets->log->name, strerror(errno));
        return READ_FAILED;
    }
    struct timeval now;
    gettimeofday(&now, NULL);
    const struct trace_event at = next_packet(packets, now);
    note_dropped(packets, &at, &message);
    read_gsmtap(packets, &at, (struct bytes){packets->buffer, (size_t)got}, false);
    return READ_OK;
}

enum read_status packets_step(struct packets *packets, struct error *error)
{
    return packets->input ? step_capture(packets) : step_socket(packets, error);
}

void packets_close(struct packets *packets)
{
    if (packets->capture)
        packets->lib.pcap_close(packets->capture);
    else if (packets->pcapng.file)
        (void)fclose(packets->pcapng.file);
    else
        close(packets->fd);
}
