/* simtrace2-sniff and pcscd --apdu, which both print a label and then bytes. */
#include <ctype.h>

#include "lib/base/words.h"
#include "lib/trace/text/format.h"

struct sniffer {
    struct pending pending;
    struct trace_event reset; /* One that awaits its ATR; a position of 0 if none. */
    int64_t elapsed;
    bool counts_time, started;
};

struct labelled {
    struct trace_event here;
    struct bytes bytes;
    const char *damage;
};

/* pcscd starts each line with the microseconds since the line before. */
static void count_time(struct sniffer *state, const char *line)
{
    const char *const start = skip_blanks(line), *end = start;
    const int64_t step = take_number(&end);
    state->counts_time = end == start + 8 && *end == ' ';
    state->elapsed += state->counts_time ? step : 0;
}

/* simtrace2 puts what went wrong in brackets: "TPDU (incomplete): …". */
static bool read_label(struct text_log *text, const struct sniffer *state, const char *line,
                       const char *label, struct labelled *out)
{
    const char *start = strstr(line, label);
    if (!start || (start > line && isalnum((uint8_t)start[-1])))
        return false;
    const char *at = skip_blanks(start + strlen(label));
    const bool flagged = *at == '(' && strchr(at, ')');
    at = flagged ? skip_blanks(strchr(at, ')') + 1) : at;
    if (*at++ != ':')
        return false;
    out->bytes = take_hex(text, &at);
    if (!out->bytes.len && *at && !state->started)
        return false;
    out->damage = flagged ? "the sniffer marks these bytes as faulty" : hex_damage(at);
    out->here = text_here(text, line, start);
    if (out->here.event.untimed && state->counts_time)
        out->here.event = (struct event){.time = state->elapsed};
    return true;
}

/* Other programs that write to the same journal say "APDU:" too. */
static bool may_be_pcscd(const struct sniffer *state, const char *line)
{
    return state->started || state->counts_time || strstr(line, "pcscd") ||
           text_starts(skip_blanks(line), "APDU");
}

static void flush(struct text_log *text, void *opaque)
{
    struct sniffer *state = opaque;
    pending_end(text->log, &state->pending);
    if (state->reset.position)
        log_reset(text->log, &state->reset, (struct bytes){0});
    state->reset.position = 0;
}

static enum claim take_line(struct text_log *text, void *opaque, const char *line)
{
    struct sniffer *state = opaque;
    struct pending *pending = &state->pending;
    struct labelled found;
    count_time(state, line);
    if (read_label(text, state, line, "TPDU", &found)) {
        flush(text, state);
        text->log->exact_le = true;
        log_tpdu(text->log, &found.here, found.bytes, found.damage);
    } else if (may_be_pcscd(state, line) && read_label(text, state, line, "APDU", &found)) {
        flush(text, state);
        pending_start(text->log, pending, &found.here);
        pending_add(pending, &pending->apdu, found.bytes);
        pending_spoil(pending, found.damage);
    } else if (may_be_pcscd(state, line) && read_label(text, state, line, "SW", &found)) {
        if (!pending->open)
            pending_orphan(text->log, pending, &found.here);
        pending_add(pending, &pending->reply, found.bytes);
        pending_spoil(pending, found.damage);
        pending_end(text->log, pending);
    } else if (read_label(text, state, line, "ATR", &found) && found.bytes.len) {
        state->reset.position = 0;
        flush(text, state);
        log_reset(text->log, &found.here, found.damage ? (struct bytes){0} : found.bytes);
        return CLAIM_SHARED;
    } else if (strstr(line, "Card state change") && strstr(line, "reset de-asserted")) {
        flush(text, state);
        state->reset = text_here(text, line, line + strlen(line));
    } else {
        return CLAIM_NONE;
    }
    state->started = true;
    return CLAIM_SHARED;
}

const struct text_format sniffer_format = {"sniffer", sizeof(struct sniffer), take_line, flush};
