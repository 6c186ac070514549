#include "lib/network/dissect/tap.h"

#include "lib/base/clock.h"
#include "lib/link/io/capture_file.h"
#include "lib/link/io/libpcap.h"

enum {
    LONGEST_PACKET = 65535 + 32,
    BATCH_SIZE = STREAM_LIMIT / 2,
    KERNEL_BUFFER = 64 * 1024 * 1024, /* In immediate mode each packet takes the room of the longest. */
};

struct tap {
    struct libpcap lib;
    pcap_t *pcap;
    struct tshark tshark;
    struct buf batch;
    size_t sent, mark; /* The number of the last packet, and of the mark that is still to come back, or 0. */
    int64_t patience;
    int64_t time; /* Of the last packet. */
    uint32_t drops;
};

static void add_packet(struct tap *tap, struct bytes packet, size_t size)
{
    capture_file_add(&tap->batch, tap->time, packet, size);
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
    capture_file_start(&tap->batch, LONGEST_PACKET, type == DLT_RAW ? LINK_TYPE_RAW_IP : (uint32_t)type);
    return tap;
}

static bool send_batch(struct tap *tap, bool probe, struct error *error)
{
    struct pcap_pkthdr *header;
    const uint8_t *data;
    const size_t before = tap->sent;
    int outcome = 0;
    while (tap->batch.len < BATCH_SIZE && (outcome = tap->lib.pcap_next_ex(tap->pcap, &header, &data)) == 1) {
        tap->time = SECONDS(header->ts.tv_sec) + header->ts.tv_usec;
        add_packet(tap, (struct bytes){data, header->caplen}, header->len);
    }
    if (outcome < 0)
        return FAIL(error, "the capture broke off: %s", tap->lib.pcap_geterr(tap->pcap));
    if (tap->sent == before && !probe)
        return true;
    add_packet(tap, BYTES(0), 1);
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
