#include "lib/network/dissect/tap.h"

#include <pcap/pcap.h>
#include <string.h>

#include "lib/base/clock.h"
#include "lib/base/shared_library.h"

/* clang-format off */
#define PCAP_SYMBOLS(X) \
    X(pcap_activate) X(pcap_close) X(pcap_create) X(pcap_datalink) X(pcap_get_selectable_fd) \
    X(pcap_geterr) X(pcap_next_ex) X(pcap_set_buffer_size) X(pcap_set_immediate_mode) X(pcap_set_promisc) \
    X(pcap_set_snaplen) X(pcap_setnonblock) X(pcap_stats) X(pcap_statustostr)
/* clang-format on */

SHARED_LIBRARY(libpcap, PCAP_SYMBOLS, "libpcap0.8", "libpcap.so.0.8", "libpcap.so.1")

enum {
    LONGEST_PACKET = 65535 + 32,
    BATCH_SIZE = STREAM_LIMIT / 2,
    KERNEL_BUFFER = 64 * 1024 * 1024, /* In immediate mode each packet takes the room of the longest. */
    LINKTYPE_RAW = 101,
};

struct tap {
    struct libpcap lib;
    pcap_t *pcap;
    struct tshark tshark;
    struct buf batch;
    size_t sent, mark; /* The number of the last packet, and of the mark that is still to come back, or 0. */
    int64_t patience;
    struct pcap_pkthdr last;
    uint32_t drops;
};

/* A pcap file may be in either byte order, so all of it is in the network's. */
static void add_numbers(struct buf *out, const uint32_t *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        buf_number(out, numbers[i], sizeof *numbers);
}

static void add_packet(struct tap *tap, const struct pcap_pkthdr *header, const uint8_t *data)
{
    const uint32_t numbers[] = {(uint32_t)header->ts.tv_sec, (uint32_t)header->ts.tv_usec, header->caplen,
                                header->len};
    add_numbers(&tap->batch, numbers, COUNT_OF(numbers));
    buf_add(&tap->batch, (struct bytes){data, header->caplen});
    tap->last = *header;
    tap->sent++;
}

static bool activate(struct tap *tap, const char *interface, struct error *error)
{
    const struct libpcap *lib = &tap->lib;
    char cause[PCAP_ERRBUF_SIZE];
    tap->pcap = lib->pcap_create(interface, cause);
    if (!tap->pcap)
        return FAIL(error, "%s", cause);
    lib->pcap_set_snaplen(tap->pcap, LONGEST_PACKET);
    lib->pcap_set_buffer_size(tap->pcap, KERNEL_BUFFER);
    lib->pcap_set_immediate_mode(tap->pcap, true);
    lib->pcap_set_promisc(tap->pcap, true);
    const int status = lib->pcap_activate(tap->pcap);
    if (status == PCAP_ERROR_PERM_DENIED || status == PCAP_ERROR_PROMISC_PERM_DENIED)
        return FAIL(error, "it is not permitted; run stk as root, or after 'setcap cap_net_raw+ep' on it");
    if (status < 0)
        return FAIL(error, "%s",
                    status == PCAP_ERROR ? lib->pcap_geterr(tap->pcap) : lib->pcap_statustostr(status));
    return lib->pcap_setnonblock(tap->pcap, true, cause) == 0 || FAIL(error, "%s", cause);
}

struct tap *tap_open(struct arena *arena, const char *interface, int64_t patience, struct error *error)
{
    struct tap *tap = ARENA_NEW(arena, struct tap);
    tap->batch.arena = arena;
    tap->patience = patience;
    if (!libpcap_load(&tap->lib, error) || !tshark_start(&tap->tshark, NULL, error) ||
        !(activate(tap, interface, error) || FAIL_IN(error, "cannot capture on '%s'", interface))) {
        tap_close(tap);
        return NULL;
    }
    const int type = tap->lib.pcap_datalink(tap->pcap);
    const uint32_t header[] = {0xA1B2C3D4, 2 << 16 | 4,    0,
                               0,          LONGEST_PACKET, type == DLT_RAW ? LINKTYPE_RAW : (uint32_t)type};
    add_numbers(&tap->batch, header, COUNT_OF(header));
    return tap;
}

static bool send_batch(struct tap *tap, bool probe, struct error *error)
{
    struct pcap_pkthdr *header;
    const uint8_t *data;
    const size_t before = tap->sent;
    int outcome = 0;
    while (tap->batch.len < BATCH_SIZE && (outcome = tap->lib.pcap_next_ex(tap->pcap, &header, &data)) == 1)
        add_packet(tap, header, data);
    if (outcome < 0)
        return FAIL(error, "the capture broke off: %s", tap->lib.pcap_geterr(tap->pcap));
    if (tap->sent == before && !probe)
        return true;
    add_packet(tap, &(struct pcap_pkthdr){tap->last.ts, 1, 1}, (const uint8_t[]){0});
    tap->mark = tap->sent;
    const struct bytes batch = buf_bytes(&tap->batch);
    tap->batch.len = 0;
    return tshark_send(&tap->tshark, batch, error);
}

enum link_status tap_next(struct tap *tap, int64_t deadline, bool probe, struct packet *packet,
                          struct error *error)
{
    struct pollfd ready = {tap->lib.pcap_get_selectable_fd(tap->pcap), POLLIN};
    if (!tap->mark && !probe && deadline > clock_now())
        clock_wait(&ready, 1, deadline);
    if (!tap->mark && !send_batch(tap, probe, error))
        return LINK_LOST;
    if (!tap->mark)
        return LINK_IDLE;
    const enum link_status status = tshark_next(&tap->tshark, tap->patience, packet, error);
    if (status == LINK_LOST && !*error->message)
        error_set(error, "tshark has ended");
    if (status != LINK_ACTIVE || packet->number < tap->mark)
        return status;
    tap->mark = 0;
    return LINK_IDLE;
}

bool tap_dropped(struct tap *tap)
{
    struct pcap_stat counts;
    if (tap->lib.pcap_stats(tap->pcap, &counts) != 0 || counts.ps_drop == tap->drops)
        return false;
    tap->drops = counts.ps_drop;
    return true;
}

void tap_close(struct tap *tap)
{
    if (tap->pcap)
        tap->lib.pcap_close(tap->pcap);
    tshark_stop(&tap->tshark);
}
