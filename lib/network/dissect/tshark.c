#include "lib/network/dissect/tshark.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "lib/base/clock.h"

enum {
    PACKET_LIMIT = 64 * 1024 * 1024, /* Of its PDML. */
    PIPE_SIZE = 1024 * 1024,
    BULK_SIZE = 128 * 1024,
};

static const int64_t time_to_fill = SECONDS(0.004);

static const char filter[] =
    "sctp || s1ap || ngap || sccp || lapdm || bssgp || gsm_a.dtap || nas-eps || nas-5gs || gsm_cbs"
    " || gtp.message == 255 || sip || http.request.method == \"GET\""
    " || ((tcp.len > 0 || udp) && !gsmtap && !(ip.dst == 127.0.0.0/8) && !(ipv6.dst == ::1))"
    /* The passing of time (TSHARK_TICK), signs of life, and the packets that a live capture waits for. */
    " || frame.number == 1 || frame.time_delta_displayed >= 0.1 || !(frame.number & 1023) || frame.len == 1";

/* The fields of other protocols are left out. NAS lies inside those of the radio. */
static const char protocols[] =
    "exported_pdu ip ipv6 udp tcp sctp m3ua sccp bssap gsm_a.bssmap ranap s1ap ngap gsmtap lapdm rrc lte_rrc "
    "nr-rrc mac-lte mac-nr bssgp llcgprs gsm_a.dtap gsm_a.rp gsm_cbs gsm_map nas-eps nas-5gs gtp sip http "
    "data";

#define USER_LINK(number, type, protocol) \
    "-o", "uat:user_dlts:\"User " #number " (DLT=" #type ")\",\"" protocol "\",\"0\",\"\",\"0\",\"\""

bool tshark_start(struct tshark *tshark, const int *input, struct error *error)
{
    const char *const words[] = {
        "tshark", "-n", "-r", "-", "-T", "pdml", "-Y", filter, "-J", protocols,
        /* What we rely on, whatever the user's own preferences say. */
        "-o", "nas-5gs.null_decipher:TRUE", "-o", "nas-eps.null_decipher:TRUE", "-o",
        "sctp.tsn_analysis:TRUE", "-o", "sctp.reassembly:TRUE", "-o", "tcp.analyze_sequence_numbers:TRUE",
        /* Osmocom's Gb interface, and the link types of srsRAN's files. */
        "-d", "udp.port==23000,gprs-ns", USER_LINK(1, 148, "nas-eps"), USER_LINK(3, 150, "s1ap"),
        USER_LINK(4, 151, "nas-5gs"), USER_LINK(5, 152, "ngap"), input ? NULL : "-l", NULL};
    *tshark = (struct tshark){.from_file = input != NULL};
    tshark->text.arena = &tshark->arena;
    const struct program program = {words, "tshark", input, .keep_errors = true};
    if (child_start_program(&tshark->child, &program, error) != CHILD_STARTED)
        return false;
    fcntl(tshark->child.stream.input, F_SETPIPE_SZ, PIPE_SIZE);
    return true;
}

bool tshark_send(struct tshark *tshark, struct bytes bytes, struct error *error)
{
    return stream_send(&tshark->child.stream, bytes, error);
}

/* Tags are far apart, and few closing tags start with the same letter, so this is several times as fast as
 * memmem(). */
static char *find(const struct tshark *tshark, size_t from, const char *tag)
{
    const size_t length = strlen(tag);
    for (const struct buf *text = &tshark->text; from + length <= text->len; from++) {
        uint8_t *opening = memchr(text->data + from, '<', text->len - length + 1 - from);
        if (!opening || (opening[2] == (uint8_t)tag[2] && memcmp(opening, tag, length) == 0))
            return (char *)opening;
        from = (size_t)(opening - text->data);
    }
    return NULL;
}

static void explain_end(struct tshark *tshark, struct error *error)
{
    tshark->finished = find(tshark, 0, "</pdml>") != NULL;
    if (!tshark->child.stream.ended || !child_succeeded(&tshark->child, error))
        return;
    error_set(error, "%s", tshark->finished ? "" : "tshark ended in the middle of its output");
}

/* tshark writes 4 KiB at a time, and being woken for each would cost a third of what it does itself. */
static bool read_in_bulk(struct tshark *tshark)
{
    if (tshark->drained)
        clock_wait(NULL, 0, clock_now() + time_to_fill);
    const ssize_t got = read(tshark->child.stream.input, buf_extend(&tshark->text, BULK_SIZE), BULK_SIZE);
    tshark->text.len -= BULK_SIZE - (got > 0 ? (size_t)got : 0);
    tshark->drained = got < BULK_SIZE;
    return got > 0 && !clock_interrupted();
}

static enum link_status read_more(struct tshark *tshark, int64_t deadline, struct error *error)
{
    struct buf *text = &tshark->text;
    struct stream *stream = &tshark->child.stream;
    if (tshark->taken)
        memmove(text->data, text->data + tshark->taken, text->len - tshark->taken);
    text->len -= tshark->taken;
    tshark->taken = 0;
    tshark->searched = text->len - smaller(text->len, sizeof "</packet>");
    if (text->len > PACKET_LIMIT) {
        error_set(error, "tshark wrote over %d MiB for one packet", PACKET_LIMIT >> 20);
        return LINK_LOST;
    }
    if (tshark->from_file && read_in_bulk(tshark))
        return LINK_ACTIVE;
    const enum link_status status = stream_receive(stream, deadline, error);
    if (status == LINK_LOST)
        explain_end(tshark, error);
    buf_add(text, bytes_take(&stream->unread, SIZE_MAX));
    return status;
}

enum link_status tshark_next(struct tshark *tshark, int64_t patience, struct packet *packet,
                             struct error *error)
{
    patience = tshark->started || patience > TSHARK_TIME_TO_START ? patience : TSHARK_TIME_TO_START;
    const int64_t deadline = clock_after(clock_now(), patience);
    char *end;
    while (!(end = find(tshark, tshark->searched, "</packet>"))) {
        const enum link_status status = read_more(tshark, deadline, error);
        if (status == LINK_IDLE && !clock_interrupted()) {
            error_set(error, "tshark was silent for %.6g s", in_seconds(patience));
            return LINK_LOST;
        }
        if (status != LINK_ACTIVE)
            return status;
    }
    tshark->started = true;
    char *start = (char *)tshark->text.data + tshark->taken;
    tshark->searched = tshark->taken += (size_t)(end - start) + strlen("</packet>");
    arena_reset(&tshark->packet_arena);
    if (pdml_parse(&tshark->packet_arena, start, (size_t)(end - start), packet))
        return LINK_ACTIVE;
    error_set(error, "tshark wrote something that is not PDML");
    return LINK_LOST;
}

void tshark_stop(struct tshark *tshark)
{
    child_stop(&tshark->child);
    arena_free(&tshark->arena);
    arena_free(&tshark->packet_arena);
}
