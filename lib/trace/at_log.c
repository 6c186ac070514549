/* AT commands that carry APDUs or toolkit messages (TS 27.007 clauses 8.17, 8.43 and 12.2), behind any
 * prefix.
 */
#include <ctype.h>

#include "lib/base/words.h"
#include "lib/coding/apdu.h"
#include "lib/trace/text.h"

struct at_log {
    struct pending pending;
    bool shows_results; /* A log may be filtered, so that it has no OK at all. */
};

struct argument {
    struct trace_event here;
    struct bytes bytes;
    const char *damage, *rest;
};

struct marker {
    const char *text;
    void (*take)(struct log *log, struct at_log *state, const struct marker *marker,
                 const struct argument *argument);
    uint32_t numbers; /* Before the hex; the last of them is its length in digits. */
    uint8_t ins;      /* Of the APDU that the modem makes of a bare message. */
};

static void end_with(struct log *log, struct pending *pending, uint16_t status)
{
    pending_add(pending, &pending->reply, BYTES((uint8_t)(status >> 8), (uint8_t)status));
    pending_end(log, pending);
}

static bool awaits_modem(const struct at_log *state)
{
    return state->pending.open && state->pending.at.synthesised;
}

static void end_pending(struct log *log, struct at_log *state)
{
    if (awaits_modem(state) && !state->shows_results)
        end_with(log, &state->pending, SW_OK);
    pending_end(log, &state->pending);
}

static void take_command(struct log *log, struct at_log *state, const struct marker *marker,
                         const struct argument *argument)
{
    struct pending *pending = &state->pending;
    const struct apdu wrapped = {.cla = CLASS_UICC, .ins = marker->ins, .data = argument->bytes};
    const struct bytes apdu = marker->ins ? apdu_build(&log->scratch, &wrapped) : argument->bytes;
    const bool is_echo = pending->open && !argument->damage && bytes_equal(apdu, buf_bytes(&pending->apdu));
    if (is_echo)
        return;
    end_pending(log, state);
    pending_start(log, pending, &argument->here);
    pending->at.synthesised = marker->ins != 0;
    pending_add(pending, &pending->apdu, apdu);
    pending_spoil(pending,
                  argument->bytes.len || argument->damage ? argument->damage : "the bytes are left out");
}

static void take_reply(struct log *log, struct at_log *state, const struct marker *marker,
                       const struct argument *argument)
{
    struct pending *pending = &state->pending;
    if (!pending->open || awaits_modem(state) != (marker->ins != 0)) {
        if (marker->ins && !argument->bytes.len)
            return;
        end_pending(log, state);
        pending_orphan(log, pending, &argument->here);
    }
    pending_add(pending, &pending->reply, argument->bytes);
    pending_spoil(pending, argument->damage);
    const char *busy = *argument->rest == ',' ? skip_blanks(argument->rest + 1) : "";
    if (marker->ins)
        end_with(log, pending, take_number(&busy) > 0 ? SW_TOOLKIT_BUSY : SW_OK);
    pending_end(log, pending);
}

static void take_proactive(struct log *log, struct at_log *state, const struct marker *marker,
                           const struct argument *argument)
{
    /* It may overtake the OK of the message that prompted it. */
    if (awaits_modem(state))
        end_with(log, &state->pending, SW_OK);
    const size_t size = argument->bytes.len;
    struct buf reply = {.arena = &log->scratch};
    buf_add(&reply, argument->bytes);
    buf_number(&reply, SW_OK, 2);
    struct trace_event fetch = argument->here;
    fetch.synthesised = true;
    fetch.event.apdu = apdu_build(
        &log->scratch, &(struct apdu){.cla = CLASS_UICC, .ins = marker->ins, .le = size > 0xFF ? 0 : size});
    fetch.event.reply = buf_bytes(&reply);
    if (argument->damage)
        log_event(log, &fetch, argument->damage);
    else
        log_exchange(log, &fetch, fetch.event.apdu, fetch.event.reply);
}

static const struct marker markers[] = {
    {"AT+CSIM=", take_command, .numbers = 1},
    {"+CSIM:", take_reply, .numbers = 1},
    {"AT+CGLA=", take_command, .numbers = 2},
    {"+CGLA:", take_reply, .numbers = 1},
    {"+CUSATP:", take_proactive, .ins = INS_FETCH},
    {"AT+CUSATT=", take_command, .ins = INS_TERMINAL_RESPONSE},
    {"AT+CUSATE=", take_command, .ins = INS_ENVELOPE},
    {"+CUSATE:", take_reply, .ins = INS_ENVELOPE},
    {"+CUSATER:", take_reply, .ins = INS_ENVELOPE},
};

/* Loggers that print a line as a string escape its quotes. */
static bool take_quote(const char **at)
{
    const size_t length = text_starts(*at, "\\\"") ? 2 : **at == '"';
    *at += length;
    return length > 0;
}

static struct argument read_argument(struct text_log *text, const struct marker *marker, const char *at)
{
    int64_t digits = 0;
    for (uint32_t i = 0; i < marker->numbers; i++) {
        at = skip_blanks(at);
        digits = take_number(&at);
        at = skip_blanks(at);
        at += *at == ',';
    }
    at = skip_blanks(at);
    const bool quoted = take_quote(&at);
    struct argument argument = {.bytes = take_hex(text, &at)};
    const bool is_wrapped =
        marker->ins == INS_FETCH || (marker->ins == INS_ENVELOPE && marker->take == take_command);
    if (quoted ? !take_quote(&at) : isalnum((uint8_t)*at) || (is_wrapped && !is_whole_object(argument.bytes)))
        argument.damage = "the bytes are cut short or are not hex";
    else if (marker->numbers && digits != (int64_t)argument.bytes.len * 2)
        argument.damage = "the bytes are not as many as their length says";
    argument.rest = at;
    return argument;
}

/* Whether the line ends in this word, but for line endings that a logger has spelt out. */
static bool ends_in_word(const char *line, const char *word)
{
    static const char *const endings[] = {" ", "\t", "\"", "'", "\\r", "\\n", "<CR>", "<LF>"};
    const char *last = NULL;
    for (const char *at = line; (at = strstr(at, word)); at++)
        last = at;
    if (!last || (last > line && (isupper((uint8_t)last[-1]) || last[-1] == '_')))
        return false;
    last += strlen(word);
    for (size_t i = 0; i < COUNT_OF(endings);) {
        const bool found = text_starts(last, endings[i]);
        last += found ? strlen(endings[i]) : 0;
        i = found ? 0 : i + 1;
    }
    return !*last;
}

static void take_result(struct log *log, struct at_log *state, const char *line)
{
    const bool ok = ends_in_word(line, "OK");
    if (!ok && !ends_in_word(line, "ERROR") && !strstr(line, "+CME ERROR"))
        return;
    state->shows_results = true;
    if (awaits_modem(state) && ok)
        end_with(log, &state->pending, SW_OK);
    else if (awaits_modem(state))
        pending_spoil(&state->pending, "the modem refused the message, so the card may not have had it");
    if (!ok)
        pending_end(log, &state->pending);
}

/* One line may hold several, where a logger prints all that one read gave. */
static const struct marker *next_marker(const char **at)
{
    for (; **at; ++*at) {
        for (size_t i = 0; (**at == '+' || toupper((uint8_t) * *at) == 'A') && i < COUNT_OF(markers); i++) {
            const size_t length = strlen(markers[i].text);
            if (strncasecmp(*at, markers[i].text, length) == 0 && (*at)[length] != '?') {
                *at += length;
                return &markers[i];
            }
        }
    }
    return NULL;
}

static enum claim take_line(struct text_log *text, void *opaque, const char *line)
{
    struct at_log *state = opaque;
    const char *at = line, *rest = line;
    struct trace_event here;
    for (const struct marker *marker; (marker = next_marker(&at));) {
        if (rest == line)
            here = text_here(text, line, at);
        struct argument argument = read_argument(text, marker, at);
        argument.here = here;
        text->log->partial = true;
        marker->take(text->log, state, marker, &argument);
        at = rest = argument.rest;
    }
    take_result(text->log, state, rest);
    return rest == line ? CLAIM_NONE : CLAIM_SHARED;
}

static void flush(struct text_log *text, void *opaque)
{
    end_pending(text->log, opaque);
}

const struct text_format at_format = {sizeof(struct at_log), take_line, flush};
