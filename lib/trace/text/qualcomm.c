/* Log code 0x19B7, as QXDM and QCAT print it. QXDM has the time, the slot and the data on one line; QCAT
 * gives each a line of its own. */
#include <ctype.h>

#include "lib/base/words.h"
#include "lib/trace/log/t0.h"
#include "lib/trace/text/format.h"

enum run_kind {
    RUN_NONE,
    RUN_TO_CARD,
    RUN_FROM_CARD,
    RUN_ATR,
    RUN_PPS,
};

enum {
    RECENT_RUNS = 16,
};

/* Enough of a run to know it again. */
struct run_mark {
    int64_t sequence, time;
    uint64_t hash; /* Of its kind and bytes. */
};

struct qualcomm {
    struct run_mark recent[TRACE_SLOTS][RECENT_RUNS];
    int64_t sequence; /* The "Sequence Number" of QCAT's block, plus 1; 0 if it has none. */
    bool doubled;     /* A header has come twice at one moment, in a log without such numbers. */
    struct t0 slots[TRACE_SLOTS];
    struct trace_event block; /* The time and slot that QCAT gave last; a position of 0 if none. */
    bool in_other_block;
    enum run_kind kind; /* Of the run whose closing brace is still to come. */
    struct pending run;
};

static bool has_log_code(const char *line)
{
    for (; (line = strstr(line, "19")); line++)
        if ((line[2] | 0x20) == 'b' && line[3] == '7')
            return true;
    return false;
}

/* By the capitals before "Data". An ATR or a PPS has a direction too. */
static enum run_kind kind_before(const char *line, const char *data)
{
    enum run_kind kind = RUN_NONE;
    for (const char *at = data; at > line && (isupper((uint8_t)at[-1]) || at[-1] == ' ' || at[-1] == '_');) {
        at--;
        if (*at == 'A' && at[1] == 'T' && at[2] == 'R')
            return RUN_ATR;
        if (*at == 'P' && at[1] == 'P' && at[2] == 'S')
            return RUN_PPS;
        if (kind == RUN_NONE && at[1] == 'X' && (*at == 'T' || *at == 'R'))
            kind = *at == 'T' ? RUN_TO_CARD : RUN_FROM_CARD;
    }
    return kind;
}

/* What follows "TX Data =" and its like, or NULL. */
static const char *find_run(const char *line, enum run_kind *kind)
{
    const size_t length = strlen("Data");
    for (const char *sign = line; (sign = strchr(sign, '=')); sign++) {
        const char *end = sign;
        while (end > line && (end[-1] == ' ' || end[-1] == '\t'))
            end--;
        const bool is_data = (size_t)(end - line) >= length && (end[-1] | 0x20) == 'a' &&
                             strncasecmp(end - length, "Data", length) == 0;
        *kind = is_data ? kind_before(line, end - length) : RUN_NONE;
        if (*kind != RUN_NONE)
            return skip_blanks(sign + 1);
    }
    return NULL;
}

/* -1 if the line names none. */
static int64_t slot_in(const char *line)
{
    const char *number = text_after(line, "SLOT_");
    return number ? take_number(&number) : -1;
}

/* Some loggers write each record twice, as when two subscriptions share the log. */
static bool is_doubled(struct qualcomm *state, const struct trace_event *at, enum run_kind kind,
                       struct bytes bytes)
{
    struct run_mark mark = {state->sequence, at->event.time, kind};
    for (size_t i = 0; i < bytes.len; i++)
        mark.hash = mark.hash * 1099511628211U + bytes.data[i] + 1;
    struct run_mark *earlier = &state->recent[at->slot - 1][state->sequence % RECENT_RUNS];
    bool same = earlier->sequence == mark.sequence && earlier->hash == mark.hash;
    if (!state->sequence) {
        same = same && !at->event.untimed && earlier->time == mark.time;
        state->doubled |= same && kind == RUN_TO_CARD && bytes.len == T0_HEADER_SIZE &&
                          !state->slots[at->slot - 1].acknowledged;
        same = same && state->doubled;
        mark.hash = same ? 0 : mark.hash; /* A third is a run of its own. */
    }
    *earlier = mark;
    return same;
}

static void deliver(struct log *log, struct qualcomm *state, const char *damage)
{
    const enum run_kind kind = state->kind;
    const struct bytes bytes = buf_bytes(&state->run.apdu);
    struct trace_event at = state->run.at;
    state->kind = RUN_NONE;
    state->run.open = false;
    pending_spoil(&state->run, damage);
    if (at.slot < 1 || at.slot > TRACE_SLOTS) {
        at.slot = 0;
        log_loss(log, &at, "there is no such slot");
        return;
    }
    if (!state->run.damage && is_doubled(state, &at, kind, bytes))
        return;
    struct t0 *t0 = &state->slots[at.slot - 1];
    if (kind == RUN_ATR || kind == RUN_PPS) {
        t0_flush(log, t0);
        if (kind == RUN_ATR)
            log_reset(log, &at, state->run.damage ? (struct bytes){0} : bytes);
    } else if (state->run.damage || !bytes.len) {
        /* The rest of the exchange cannot be told from data any more, so it ends here. */
        if (!t0->pending.open)
            pending_start(log, &t0->pending, &at);
        pending_spoil(&t0->pending, state->run.damage ? state->run.damage : DAMAGE_NO_BYTES);
        t0->granted = t0->outstanding = 0;
    } else {
        (kind == RUN_TO_CARD ? t0_to_card : t0_from_card)(log, t0, &at, bytes);
    }
}

static void start_run(struct text_log *text, struct qualcomm *state, const char *line, const char *at)
{
    struct trace_event here = text_here(text, line, at);
    if (here.event.untimed && state->block.position)
        here.event = state->block.event;
    const int64_t slot = slot_in(line);
    here.slot = slot >= 0 ? (uint32_t)slot : state->block.position ? state->block.slot : 1;
    pending_start(text->log, &state->run, &here);
    const bool braced = *at == '{';
    at += braced;
    pending_add(&state->run, &state->run.apdu, take_hex(text, &at));
    if (!braced || *at)
        deliver(text->log, state, !braced || *at == '}' ? NULL : hex_damage(at));
}

/* False if the line is no part of the run. */
static bool continue_run(struct text_log *text, struct qualcomm *state, const char *line)
{
    const struct bytes bytes = take_hex(text, &line);
    if (*line && *line != '}') {
        deliver(text->log, state, "the bytes stop before their closing brace");
        return false;
    }
    pending_add(&state->run, &state->run.apdu, bytes);
    if (*line)
        deliver(text->log, state, NULL);
    return true;
}

/* "2025 Mar  4  10:00:01.100  [21]  0x19B7  UIM APDU" */
static bool is_block_heading(const char *line)
{
    line = skip_blanks(line);
    return take_number(&line) > 1900 && *line == ' ' && isalpha((uint8_t)line[1]) && strstr(line, " 0x");
}

static enum claim take_line(struct text_log *text, void *opaque, const char *line)
{
    struct qualcomm *state = opaque;
    if (state->kind != RUN_NONE && continue_run(text, state, line))
        return CLAIM_WHOLE;
    if (is_block_heading(line)) {
        state->in_other_block = !has_log_code(line);
        state->sequence = 0;
        state->block = text_here(text, line, line + strlen(line));
        return CLAIM_SHARED;
    }
    if (state->in_other_block && !has_log_code(line))
        return CLAIM_SHARED;
    enum run_kind kind;
    const char *run = find_run(line, &kind);
    if (run) {
        text->log->exact_le = true;
        state->kind = kind;
        start_run(text, state, line, run);
        return CLAIM_WHOLE;
    }
    line = skip_blanks(line);
    if (*line == 'S' && text_starts(line, "Sequence Number")) {
        line += strcspn(line, "0123456789");
        state->sequence = take_number(&line) + 1;
    } else if (*line == 'S' && text_starts(line, "Slot Id") && slot_in(line) >= 0) {
        state->block.slot = (uint32_t)slot_in(line);
        state->block.event.untimed |= !state->block.position;
        state->block.position = text->number;
    }
    return CLAIM_NONE;
}

static void flush(struct text_log *text, void *opaque)
{
    struct qualcomm *state = opaque;
    if (state->kind != RUN_NONE)
        deliver(text->log, state, "the bytes stop before their closing brace");
    for (size_t i = 0; i < TRACE_SLOTS; i++)
        t0_flush(text->log, &state->slots[i]);
}

const struct text_format qualcomm_format = {"qualcomm", sizeof(struct qualcomm), take_line, flush};
