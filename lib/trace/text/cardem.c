/* simtrace2's card emulation, which logs what the phone sends and each request that answers it. */
#include "lib/base/words.h"
#include "lib/trace/text/format.h"

enum {
    FLAG_HEADER = 0x01,
};

struct cardem {
    struct pending pending;
    struct buf atr; /* What the emulation was told to answer. */
    bool shows_replies;
};

/* Without the debug level, the log has the phone's half alone. */
static void flush(struct text_log *text, void *opaque)
{
    struct cardem *state = opaque;
    if (state->pending.open && !state->shows_replies)
        pending_spoil(&state->pending, "the log has no replies; they are logged at the debug level of DLINP");
    pending_end(text->log, &state->pending);
}

/* "flags=0x01 (HDR ), 00 a4 00 04 02", or in older versions "flags=1, 00 a4 00 04 02 : …". */
static void take_data(struct text_log *text, struct cardem *state, const char *line, const char *flags)
{
    struct pending *pending = &state->pending;
    const char *at = text_after(flags, ",");
    flags += text_starts(flags, "0x") ? 2 : 0;
    const bool is_header = take_number(&flags) % 2 == FLAG_HEADER;
    if (is_header || !pending->open) {
        const struct trace_event here = text_here(text, line, flags);
        flush(text, state);
        pending_start(text->log, pending, &here);
        pending_spoil(pending, is_header ? NULL : DAMAGE_NO_HEADER);
    }
    if (at && (is_header || pending->apdu.len))
        pending_add(pending, &pending->apdu, take_hex(text, &at));
    pending_spoil(pending, !at ? DAMAGE_NO_BYTES : *at == ':' || !pending->apdu.len ? NULL : hex_damage(at));
}

/* "(pb=c0, tx=62 0b … , len=13)" and "(sw=9000)"; older versions do not name the arguments. */
static void take_reply(struct text_log *text, struct cardem *state, const char *line, const char *at,
                       bool is_status)
{
    struct pending *pending = &state->pending;
    state->shows_replies = true;
    if (!pending->open) {
        const struct trace_event here = text_here(text, line, at);
        pending_orphan(text->log, pending, &here);
    }
    at += is_status ? 0 : strcspn(at, ",");
    at = skip_blanks(at + (*at == ','));
    at += text_starts(at, "tx=") || text_starts(at, "sw=") ? strlen("tx=") : 0;
    pending_add(pending, &pending->reply, take_hex(text, &at));
    if (*at != (is_status ? ')' : ','))
        pending_spoil(pending, DAMAGE_NOT_HEX);
    if (is_status)
        pending_end(text->log, pending);
}

static enum claim take_line(struct text_log *text, void *opaque, const char *line)
{
    struct cardem *state = opaque;
    const char *flags = text_after(line, "=> DATA: flags="), *request = text_after(line, "cardem_request_");
    if (flags) {
        text->log->exact_le = true;
        take_data(text, state, line, flags);
    }
    if (request && text_starts(request, "set_atr(")) {
        const char *at = text_after(request, "(");
        state->atr.arena = &text->log->lasting;
        state->atr.len = 0;
        buf_add(&state->atr, take_hex(text, &at));
    } else if (request && (text_starts(request, "pb_and_tx(") || text_starts(request, "sw_tx("))) {
        take_reply(text, state, line, text_after(request, "("), *request == 's');
    } else if (strstr(line, "Resetting card in reader")) {
        const struct trace_event here = text_here(text, line, line + strlen(line));
        flush(text, state);
        log_reset(text->log, &here, buf_bytes(&state->atr));
    } else if (!flags && !request) {
        return CLAIM_NONE;
    }
    return CLAIM_WHOLE;
}

const struct text_format cardem_format = {"cardem", sizeof(struct cardem), take_line, flush};
