/* AT commands that carry APDUs or toolkit messages, behind any prefix. at_dialects.c lists them. */
#include <ctype.h>

#include "lib/base/words.h"
#include "lib/trace/text/at_arguments.h"
#include "lib/trace/text/format.h"
#include "lib/trace/text/hex_words.h"

enum {
    LONGEST_PATH = 16,
    /* SIMCom's +STGR, and the general results that they stand for. */
    CHOICE_END = 0x83,
    CHOICE_BACK = 0x84,
    RESULT_USER_ENDED = 0x10,
    RESULT_BACK = 0x11,
    NO_ADDITIONAL = 0xFF, /* u-blox */
    STKPCI_BY_MODEM = 1,
    STKPCI_END = 2,
};

struct at_log {
    struct pending pending;
    enum at_form awaited; /* The form of the reply to it. */
    struct modem_note note;
    uint8_t path[LONGEST_PATH];
    bool shows_results; /* A log may be filtered, so that it has no OK at all. */
    /* Of a modem that parses the messages; 0 if there is none. */
    int open_type, last_answer;
    bool is_wavecom;
};

/* One marker, as it is being read. */
struct step {
    struct log *log;
    struct at_log *state;
    const struct at_marker *marker;
    struct at_cursor cursor;
    struct trace_event here;
};

static const struct modem_note *keep_note(struct log *log, const struct modem_note *note)
{
    if (!note->error && !note->path.len && !note->outline && !note->answers_alone)
        return NULL;
    struct modem_note *kept = arena_copy(&log->scratch, note, sizeof *note);
    kept->path = bytes_copy(&log->scratch, note->path);
    return kept;
}

/* A `status` of 0 adds none. */
static void end_with(struct log *log, struct at_log *state, uint16_t status)
{
    struct pending *pending = &state->pending;
    if (!pending->open)
        return;
    if (status)
        pending_add_status(pending, status);
    pending->at.modem = keep_note(log, &state->note);
    pending_end(log, pending);
    state->note = (struct modem_note){0};
}

static bool awaits_modem(const struct at_log *state)
{
    return state->pending.open && state->pending.at.synthesised;
}

static void end_pending(struct log *log, struct at_log *state)
{
    end_with(log, state, awaits_modem(state) && !state->shows_results ? SW_OK : 0);
}

static void start_command(struct step *step, struct bytes apdu, enum at_form awaited, struct bytes path)
{
    struct at_log *state = step->state;
    struct pending *pending = &state->pending;
    const bool is_echo = pending->open && !step->cursor.damage && bytes_equal(path, state->note.path) &&
                         bytes_equal(apdu, buf_bytes(&pending->apdu));
    if (is_echo)
        return;
    end_pending(step->log, state);
    pending_start(step->log, pending, &step->here);
    state->awaited = awaited;
    pending->at.synthesised = awaited == AT_ENVELOPE_REPLY;
    state->note.path = (struct bytes){state->path, smaller(path.len, LONGEST_PATH)};
    if (path.len)
        memcpy(state->path, path.data, state->note.path.len);
    pending_add(pending, &pending->apdu, apdu);
    pending_spoil(pending, step->cursor.damage);
}

static void start_message(struct step *step, uint8_t ins, struct bytes message, bool outline)
{
    const struct apdu apdu = {.cla = CLASS_UICC, .ins = ins, .data = message};
    start_command(step, apdu_build(step->cursor.text->line_arena, &apdu), AT_ENVELOPE_REPLY,
                  (struct bytes){0});
    step->state->note.outline = outline;
}

static void take_reply(struct step *step, struct bytes reply, uint16_t status)
{
    struct at_log *state = step->state;
    if (!state->pending.open || state->awaited != step->marker->form) {
        if (step->marker->form == AT_ENVELOPE_REPLY && !reply.len)
            return;
        end_pending(step->log, state);
        pending_orphan(step->log, &state->pending, &step->here);
    }
    pending_add(&state->pending, &state->pending.reply, reply);
    pending_spoil(&state->pending, step->cursor.damage);
    end_with(step->log, state, status);
}

static void take_proactive(struct step *step, struct bytes command, struct modem_note note)
{
    /* It may overtake the OK of the message that prompted it. */
    if (awaits_modem(step->state))
        end_with(step->log, step->state, SW_OK);
    struct arena *arena = step->cursor.text->line_arena;
    struct buf reply = {.arena = arena};
    buf_add(&reply, command);
    buf_number(&reply, SW_OK, 2);
    struct trace_event fetch = step->here;
    fetch.synthesised = true;
    fetch.modem = keep_note(step->log, &note);
    fetch.event.apdu = apdu_build(
        arena,
        &(struct apdu){.cla = CLASS_UICC, .ins = INS_FETCH, .le = command.len > 0xFF ? 0 : command.len});
    fetch.event.reply = buf_bytes(&reply);
    if (step->cursor.damage)
        log_event(step->log, &fetch, step->cursor.damage);
    else
        log_exchange(step->log, &fetch, fetch.event.apdu, fetch.event.reply);
}

/* ---- Forms that carry bytes ---- */

static struct bytes take_bytes(struct step *step, int64_t digits)
{
    struct at_cursor *cursor = &step->cursor;
    const struct at_marker *marker = step->marker;
    const bool bare = !strchr("\\\"", *skip_blanks(cursor->at)) || !*skip_blanks(cursor->at);
    const struct bytes bytes = at_hex(cursor);
    const bool is_wrapped = marker->form == AT_PROACTIVE || marker->ins == INS_ENVELOPE;
    if (cursor->damage)
        return bytes;
    if (bare && is_wrapped && !is_whole_object(bytes))
        cursor->damage = DAMAGE_NOT_HEX;
    else if (marker->counted && digits != (int64_t)bytes.len * 2)
        cursor->damage = "the bytes are not as many as their length says";
    else if (!bytes.len && (marker->form == AT_APDU || marker->form == AT_MESSAGE))
        cursor->damage = DAMAGE_NO_BYTES;
    return bytes;
}

/* `numbers` are those before the data. */
static void take_envelope_reply(struct step *step, const int64_t *numbers)
{
    /* Some modems answer with the `busy` of TS 27.007 clause 12.2.5 alone. */
    const bool only_busy = hex_span(skip_blanks(step->cursor.at)) == 1;
    const struct bytes data = only_busy ? (struct bytes){0} : at_hex(&step->cursor);
    const bool busy =
        (only_busy || step->cursor.at[-1] == ',') && at_number(&step->cursor, TYPES_DECIMAL) > 0;
    const bool has_status =
        step->marker->has_status && numbers[0] > 0 && numbers[1] >= 0 && is_status_byte((uint8_t)numbers[0]);
    take_reply(step, data,
               has_status ? (uint16_t)(numbers[0] << 8 | (numbers[1] & 0xFF))
               : busy     ? SW_TOOLKIT_BUSY
                          : SW_OK);
}

/* ---- Forms that carry numbers ---- */

static void take_notice(struct step *step)
{
    const bool one_digit = hex_span(skip_blanks(step->cursor.at)) == 1;
    const int64_t number = at_number(&step->cursor, step->marker->numbering);
    const int type = at_command_type(step->marker, number);
    struct at_log *state = step->state;
    state->is_wavecom |= one_digit && step->marker->numbering == TYPES_HEX_OR_WAVECOM;
    if (type < 0 || (state->is_wavecom && !one_digit))
        return;
    state->open_type = type;
    state->last_answer = 0;
    take_proactive(step, at_outline_command(step->cursor.text->line_arena, (uint8_t)type),
                   (struct modem_note){.outline = true, .answers_alone = true});
}

static void take_menu_choice(struct step *step, int64_t item)
{
    if (item >= 0 && item <= 0xFF)
        start_message(step, INS_ENVELOPE,
                      at_outline_menu_choice(step->cursor.text->line_arena, (uint8_t)item), true);
}

static void take_response(struct step *step, int type, int64_t result, int64_t additional)
{
    if (type <= 0 || result < 0 || result > 0xFF)
        return;
    const int answer = type << 8 | (int)result;
    const bool confirms = step->marker->form == AT_CONFIRMATION;
    if (confirms && answer == step->state->last_answer)
        return;
    step->state->last_answer = confirms ? 0 : answer;
    start_message(
        step, INS_TERMINAL_RESPONSE,
        at_outline_response(step->cursor.text->line_arena, (uint8_t)type, (uint8_t)result, additional), true);
    if (confirms)
        end_with(step->log, step->state, SW_OK);
}

static void take_answer(struct step *step)
{
    const struct at_marker *marker = step->marker;
    const int64_t number = at_number(&step->cursor, marker->numbering);
    const int64_t second = at_number(&step->cursor, TYPES_DECIMAL),
                  third = at_number(&step->cursor, TYPES_DECIMAL);
    const bool from_menu = marker->menu_choice && number == marker->menu_choice;
    if (marker->form != AT_USER_CHOICE && from_menu && third >= 0)
        take_menu_choice(step, third);
    else if (marker->form != AT_USER_CHOICE)
        take_response(step, at_command_type(marker, number), second,
                      marker->form == AT_CONFIRMATION && second && third < NO_ADDITIONAL ? third : -1);
    else if (step->state->is_wavecom)
        return; /* Its answers have numbers of their own. */
    else if (from_menu)
        take_menu_choice(step, second);
    else if (number == CHOICE_END || number == CHOICE_BACK)
        take_response(step, step->state->open_type, number == CHOICE_END ? RESULT_USER_ENDED : RESULT_BACK,
                      -1);
    else
        take_response(step, at_command_type(marker, number), 0, -1);
}

static void take_marker(struct step *step)
{
    const struct at_marker *marker = step->marker;
    int64_t numbers[4] = {0}, last = 0;
    struct bytes path = {0};
    for (size_t i = 0; i < marker->numbers; i++)
        last = numbers[i] = at_number(&step->cursor, TYPES_DECIMAL);
    switch (marker->form) {
    case AT_APDU:
        start_command(step, take_bytes(step, last), AT_APDU_REPLY, path);
        break;
    case AT_APDU_REPLY:
        take_reply(step, take_bytes(step, last), 0);
        break;
    case AT_FILE: {
        const struct bytes apdu = at_file_command(&step->cursor, &path);
        start_command(step, apdu, AT_FILE_REPLY, path);
        break;
    }
    case AT_FILE_REPLY:
        take_reply(step, at_file_reply(&step->cursor), 0);
        break;
    case AT_PROACTIVE:
        if (last != STKPCI_END)
            take_proactive(
                step, take_bytes(step, 0),
                (struct modem_note){.answers_alone = marker->answers_alone || last == STKPCI_BY_MODEM});
        break;
    case AT_MESSAGE:
        start_message(step, marker->ins, take_bytes(step, 0), false);
        break;
    case AT_ENVELOPE_REPLY:
        take_envelope_reply(step, numbers);
        break;
    case AT_NOTICE:
        take_notice(step);
        break;
    case AT_MENU_CHOICE:
        take_menu_choice(step, at_number(&step->cursor, TYPES_DECIMAL));
        break;
    default:
        take_answer(step);
    }
}

/* ---- Lines ---- */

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
    const char *error = ok ? NULL : strstr(line, "+CME ERROR");
    if (!ok && !error && !ends_in_word(line, "ERROR"))
        return;
    state->shows_results = true;
    if (ok && awaits_modem(state)) {
        end_with(log, state, SW_OK);
    } else if (!ok && state->pending.open) {
        state->note.error = at_error_words(&log->scratch, error ? error : "");
        end_with(log, state, 0);
    }
}

/* One line may hold several markers, where a logger prints all that one read gave. */
static enum claim take_line(struct text_log *text, void *opaque, const char *line)
{
    struct step step = {text->log, opaque, .cursor = {text, line}};
    const char *rest = line;
    while ((step.marker = at_next_marker(&step.cursor.at))) {
        if (rest == line)
            step.here = text_here(text, line, step.cursor.at);
        text->log->partial = true;
        step.cursor.damage = NULL;
        take_marker(&step);
        rest = step.cursor.at;
    }
    take_result(text->log, step.state, rest);
    return rest == line ? CLAIM_NONE : CLAIM_WHOLE;
}

static void flush(struct text_log *text, void *opaque)
{
    end_pending(text->log, opaque);
}

const struct text_format at_format = {"at", sizeof(struct at_log), take_line, flush};
