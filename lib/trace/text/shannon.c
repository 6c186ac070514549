/* Samsung's Shannon modem log: hex dumps of the command and the reply, each over any number of lines, and
 * then the status word. */
#include "lib/trace/text/format.h"

struct slot {
    struct pending pending;
    int64_t declared; /* The length of the reply's data, or -1. */
};

struct shannon {
    struct slot slots[TRACE_SLOTS];
};

static bool lacks_data(const struct pending *pending)
{
    const struct bytes apdu = buf_bytes(&pending->apdu);
    return pending->open && !pending->reply.len && apdu.len >= T0_HEADER_SIZE &&
           apdu.len < T0_HEADER_SIZE + (size_t)apdu.data[APDU_HEADER_SIZE] &&
           (apdu.len > T0_HEADER_SIZE || header_direction(apdu) == DIRECTION_TO_CARD);
}

static void take_dump(struct text_log *text, struct slot *slot, const struct trace_event *here, bool is_reply,
                      const char *at)
{
    struct pending *pending = &slot->pending;
    if (is_reply ? !pending->open : !lacks_data(pending)) {
        (is_reply ? pending_orphan : pending_start)(text->log, pending, here);
        slot->declared = -1;
    }
    at += strspn(at, " \t->:");
    pending_add(pending, is_reply ? &pending->reply : &pending->apdu, take_hex(text, &at));
    pending_spoil(pending, at[-1] == '\t' || *at == '"' ? NULL : hex_damage(at));
}

static void take_status(struct log *log, struct slot *slot, uint16_t status)
{
    struct pending *pending = &slot->pending;
    struct buf *reply = &pending->reply;
    const bool has_procedure_byte = slot->declared >= 0 && reply->len == (size_t)slot->declared + 1 &&
                                    pending->apdu.len > 1 && reply->data[0] == pending->apdu.data[1];
    if (has_procedure_byte)
        memmove(reply->data, reply->data + 1, --reply->len);
    const bool has_status = slot->declared >= 0 && reply->len == (size_t)slot->declared + 2 &&
                            reply_status(buf_bytes(reply)) == status;
    if (!has_status)
        pending_add_status(pending, status);
    if (slot->declared > (int64_t)reply->len && status_is_success(reply_status(buf_bytes(reply))))
        pending_spoil(pending, DAMAGE_NO_REPLY_BODY);
    pending_end(log, pending);
}

/* "SW1: 0x90"; -1 if the line has none. */
static int byte_after(struct text_log *text, const char *line, const char *label)
{
    const char *at = text_after(line, label);
    const struct bytes bytes = at ? take_hex(text, &at) : (struct bytes){0};
    return bytes.len && bytes.len <= 2 ? (int)bytes_number(bytes) : -1;
}

static enum claim take_line(struct text_log *text, void *opaque, const char *line)
{
    struct shannon *state = opaque;
    const char *at = text_after(line, "[USIM_");
    const int64_t index = at ? take_number(&at) : -1;
    if (index < 0 || index >= TRACE_SLOTS)
        return CLAIM_NONE;
    struct slot *slot = &state->slots[index];
    const char *dump = text_after(at, "Hex Dump");
    const bool is_reply = strstr(at, "[UICC APDU RSP]");
    const int sw1 = byte_after(text, at, "SW1:"), sw2 = byte_after(text, at, "SW2:");
    const int length = byte_after(text, at, "Length of Response Data");
    if (dump && (is_reply || strstr(at, "[UICC APDU CMD]"))) {
        struct trace_event here = text_here(text, line, at);
        here.slot = (uint32_t)index + 1;
        take_dump(text, slot, &here, is_reply, dump);
    } else if (sw1 >= 0 && sw2 >= 0) {
        /* Other layers of the modem print the status word again. */
        if (slot->pending.open)
            take_status(text->log, slot, (uint16_t)((uint8_t)sw1 << 8 | (uint8_t)sw2));
    } else if (length >= 0) {
        slot->declared = length;
    } else {
        return CLAIM_NONE;
    }
    return CLAIM_WHOLE;
}

static void flush(struct text_log *text, void *opaque)
{
    struct shannon *state = opaque;
    for (size_t i = 0; i < TRACE_SLOTS; i++)
        pending_end(text->log, &state->slots[i].pending);
}

const struct text_format shannon_format = {"shannon", sizeof(struct shannon), take_line, flush};
