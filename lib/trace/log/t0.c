#include "lib/trace/log/t0.h"

#include "lib/trace/meaning/atr.h"

enum {
    NULL_BYTE = 0x60,
    PPS_START = 0xFF,
    LONGEST_PPS = 6,
};

static bool is_pps(struct bytes run)
{
    if (run.len < 3 || run.len > LONGEST_PPS || run.data[0] != PPS_START || run.data[1] == PPS_START)
        return false;
    uint8_t check = 0;
    for (size_t i = 0; i < run.len; i++)
        check ^= run.data[i];
    return check == 0;
}

static bool is_atr(struct bytes run)
{
    return run.len > 2 && atr_has_start(run);
}

/* Four bytes are more often a path than a command without P3, so they must name an instruction. */
static bool can_start_command(struct bytes run)
{
    struct apdu apdu;
    return apdu_parse(run, &apdu) && !is_status_byte(apdu.ins) &&
           (run.len > APDU_HEADER_SIZE || instruction_name(run));
}

void t0_flush(struct log *log, struct t0 *t0)
{
    /* A P3 of 0 asks for 256 bytes, but some cards acknowledge it and then send only the status word. */
    const struct bytes reply = buf_bytes(&t0->pending.reply);
    const bool only_status =
        reply.len == 2 && t0->outstanding + reply.len == LONGEST_LE && ends_in_status(reply);
    if (t0->pending.open && !only_status && (reply.len || (t0->acknowledged && t0->outstanding)))
        pending_spoil(&t0->pending, "the exchange stops before its end");
    pending_end(log, &t0->pending);
}

static void start(struct log *log, struct t0 *t0, const struct trace_event *at, struct bytes run)
{
    t0_flush(log, t0);
    *t0 = (struct t0){.pending = t0->pending, .direction = header_direction(run)};
    pending_start(log, &t0->pending, at);
    if (!can_start_command(run)) {
        pending_spoil(&t0->pending, DAMAGE_NO_HEADER);
        return;
    }
    pending_add(&t0->pending, &t0->pending.apdu, run);
    if (run.len == T0_HEADER_SIZE)
        t0->outstanding = run.data[APDU_HEADER_SIZE];
    if (run.len == T0_HEADER_SIZE && !t0->outstanding && t0->direction == DIRECTION_FROM_CARD)
        t0->outstanding = LONGEST_LE;
}

static void transfer(struct t0 *t0, struct buf *part, struct bytes bytes, enum direction direction)
{
    pending_add(&t0->pending, part, bytes);
    t0->direction = direction;
    t0->outstanding -= bytes.len;
    t0->granted -= smaller(bytes.len, t0->granted);
}

void t0_to_card(struct log *log, struct t0 *t0, const struct trace_event *at, struct bytes run)
{
    const bool may_send = t0->pending.open && t0->direction != DIRECTION_FROM_CARD && !t0->awaits_sw2;
    /* Some logs leave the procedure byte out; then only data of just the right size is believed. */
    const bool fits = t0->granted ? run.len <= t0->granted
                                  : run.len == t0->outstanding && t0->direction == DIRECTION_TO_CARD;
    if (may_send && fits) {
        transfer(t0, &t0->pending.apdu, run, DIRECTION_TO_CARD);
    } else if (is_pps(run)) {
        t0_flush(log, t0);
        t0->awaits_pps = true;
    } else {
        start(log, t0, at, run);
    }
}

static void finish(struct log *log, struct t0 *t0, struct bytes tail)
{
    pending_add(&t0->pending, &t0->pending.reply, tail);
    pending_end(log, &t0->pending);
}

/* Takes a procedure byte, or what stands in its place. */
static void take_procedure(struct log *log, struct t0 *t0, struct bytes *run)
{
    const uint8_t byte = run->data[0], ins = t0->pending.apdu.data[1];
    const bool all = byte == ins, one = (byte ^ ins) == 0xFF && t0->outstanding;
    if (byte == NULL_BYTE) {
        bytes_take(run, 1);
    } else if (all && (t0->outstanding || run->len == 1 || run->len == 3)) {
        bytes_take(run, 1);
        t0->acknowledged = true;
        t0->granted = t0->outstanding;
    } else if (one) {
        bytes_take(run, 1);
        t0->acknowledged = true;
        t0->granted = 1;
    } else if (is_status_byte(byte) && run->len == 1) {
        pending_add(&t0->pending, &t0->pending.reply, bytes_take(run, 1));
        t0->awaits_sw2 = true;
    } else {
        /* The status word, or a whole reply from a log without procedure bytes. */
        if (t0->acknowledged && t0->outstanding && run->len == 2 && t0->direction == DIRECTION_TO_CARD)
            pending_spoil(&t0->pending, "the command's data is missing");
        if (t0->acknowledged && run->len > 2 && t0->pending.reply.len)
            pending_spoil(&t0->pending, "the reply is longer than the command asked for");
        finish(log, t0, bytes_take(run, run->len));
    }
}

/* What is left of an exchange whose start is lost is one piece of damage, up to its status word. */
static void take_orphan(struct log *log, struct t0 *t0, const struct trace_event *at, struct bytes run)
{
    if (!t0->pending.open) {
        *t0 = (struct t0){.pending = t0->pending};
        pending_orphan(log, &t0->pending, at);
    }
    if (ends_in_status(run))
        pending_end(log, &t0->pending);
}

void t0_from_card(struct log *log, struct t0 *t0, const struct trace_event *at, struct bytes run)
{
    const bool awaited_pps = t0->awaits_pps;
    t0->awaits_pps = false;
    if ((awaited_pps && is_pps(run)) || (!t0->pending.open && bytes_all(run, NULL_BYTE)))
        return;
    if (is_atr(run) && (!t0->pending.open || !t0->granted)) {
        t0_flush(log, t0);
        log_reset(log, at, run);
        return;
    }
    while (run.len && t0->pending.open && t0->pending.apdu.len >= APDU_HEADER_SIZE) {
        if (t0->awaits_sw2)
            finish(log, t0, bytes_take(&run, 1));
        else if (t0->granted && t0->direction != DIRECTION_TO_CARD)
            transfer(t0, &t0->pending.reply, bytes_take(&run, t0->granted), DIRECTION_FROM_CARD);
        else
            take_procedure(log, t0, &run);
    }
    if (run.len)
        take_orphan(log, t0, at, run);
}
