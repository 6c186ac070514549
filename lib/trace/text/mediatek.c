/* MediaTek's modem log: whole APDUs in numbered lines. The status word may end the reply, or come on a line
 * of its own. */
#include <ctype.h>

#include "lib/base/words.h"
#include "lib/coding/apdu.h"
#include "lib/trace/text/format.h"

enum {
    BYTES_A_LINE = 16,
};

struct slot {
    struct pending pending;
    int64_t next_line, declared; /* `declared` is the reply's length, or -1. */
    bool answering;
    bool succeeded; /* The log said so, without giving the status word. */
};

struct mediatek {
    struct slot slots[TRACE_SLOTS];
};

/* The second card's module is SIM_2. */
static uint32_t slot_before(const char *line, const char *end)
{
    for (const char *at = line; (at = text_after(at, "SIM")) && at < end;) {
        at += *at == '_';
        if (*at >= '1' && *at < '1' + TRACE_SLOTS && !isalnum((uint8_t)at[1]))
            return (uint32_t)(*at - '0');
    }
    return 1;
}

static bool has_status(const struct slot *slot)
{
    const struct bytes reply = buf_bytes(&slot->pending.reply);
    struct apdu apdu;
    apdu_parse(buf_bytes(&slot->pending.apdu), &apdu);
    if (!ends_in_status(reply))
        return false;
    if (reply.len == 2)
        return apdu.le != 2 || slot->declared != 2 || reply_status(reply) == SW_OK;
    return reply.len != apdu.le && (reply.len == apdu.le + 2 || !is_whole_object(reply));
}

static void finish(struct log *log, struct slot *slot)
{
    struct pending *pending = &slot->pending;
    if (!pending->open)
        return;
    if (slot->declared > (int64_t)pending->reply.len)
        pending_spoil(pending, DAMAGE_NO_REPLY_BODY);
    if (!has_status(slot) && slot->succeeded) {
        pending_add_status(pending, SW_OK);
        pending->at.synthesised = true;
    } else if (!has_status(slot) && pending->reply.len) {
        pending_spoil(pending, "the reply has no status word");
    }
    pending_end(log, pending);
}

static void start(struct log *log, struct slot *slot, const struct trace_event *here, bool answering)
{
    finish(log, slot);
    *slot = (struct slot){.pending = slot->pending, .declared = -1, .answering = answering};
    (answering ? pending_orphan : pending_start)(log, &slot->pending, here);
}

static void take_length(struct log *log, struct slot *slot, const struct trace_event *here, bool is_reply,
                        int64_t length)
{
    if (!is_reply || !slot->pending.open)
        start(log, slot, here, is_reply);
    if (is_reply && slot->declared < 0)
        slot->declared = length;
}

/* Lines count from 0 in each direction; some versions give the offset instead. */
static void take_bytes(struct text_log *text, struct slot *slot, const struct trace_event *here,
                       bool is_reply, const char *at)
{
    struct pending *pending = &slot->pending;
    const int64_t number = take_number(&at);
    if (!pending->open || (!is_reply && (slot->answering || (number == 0 && pending->apdu.len))))
        start(text->log, slot, here, is_reply);
    if (is_reply && (!slot->answering || (number == 0 && !has_status(slot))))
        slot->next_line = 0;
    slot->answering = is_reply;
    struct buf *part = is_reply ? &pending->reply : &pending->apdu;
    if (number != slot->next_line++ && (size_t)number != part->len)
        pending_spoil(pending, "a line of the exchange is missing");
    at += *at == ':';
    const struct bytes bytes = take_hex(text, &at);
    if (number == 0 && is_reply && part->len && bytes.len != 2)
        pending_spoil(pending, "two replies to one command");
    pending_add(pending, part, bytes);
    if (*at && *at != '|' && *at != '"' && at[-1] != '\t')
        pending_spoil(pending, hex_damage(at));
    const bool last_line = bytes.len < BYTES_A_LINE || slot->declared == (int64_t)part->len;
    if (is_reply && last_line && has_status(slot))
        finish(text->log, slot);
}

/* "SIM_CMD_SUCCESS", and "SELECT:FILE_MF_IDX => 90 00". */
static void take_outcome(struct text_log *text, struct mediatek *state, const char *line)
{
    const char *arrow = text_after(line, " => ");
    const char *end = arrow ? arrow : strstr(line, "SIM_CMD_SUCCESS");
    struct slot *slot = end ? &state->slots[slot_before(line, end) - 1] : NULL;
    if (!slot || !slot->pending.open || !strstr(line, "SIM") || has_status(slot))
        return;
    if (!arrow) {
        slot->succeeded = true;
        return;
    }
    const struct bytes status = take_hex(text, &arrow);
    if (status.len != 2 || !ends_in_status(status))
        return;
    pending_add(&slot->pending, &slot->pending.reply, status);
    slot->declared += slot->declared > 0 ? 2 : 0;
    finish(text->log, slot);
}

static enum claim take_line(struct text_log *text, void *opaque, const char *line)
{
    struct mediatek *state = opaque;
    const char *sent = text_after(line, "APDU_tx"), *at = sent ? sent : text_after(line, "APDU_rx");
    const bool gives_length = at && text_starts(at, ":len=");
    if (!at || (!gives_length && !isdigit((uint8_t)*skip_blanks(at)))) {
        take_outcome(text, state, line);
        return CLAIM_NONE;
    }
    struct trace_event here = text_here(text, line, at);
    here.slot = slot_before(line, at);
    struct slot *slot = &state->slots[here.slot - 1];
    at = skip_blanks(gives_length ? at + strlen(":len=") : at);
    if (gives_length)
        take_length(text->log, slot, &here, !sent, take_number(&at));
    else
        take_bytes(text, slot, &here, !sent, at);
    return CLAIM_WHOLE;
}

static void flush(struct text_log *text, void *opaque)
{
    struct mediatek *state = opaque;
    for (size_t i = 0; i < TRACE_SLOTS; i++)
        finish(text->log, &state->slots[i]);
}

const struct text_format mediatek_format = {"mediatek", sizeof(struct mediatek), take_line, flush};
