/* The many tools that print a command and then its reply. The lines of one side's bytes are gathered into a
 * turn. The bytes tell whose turn it was, and teach what the log's marks mean for when they do not. */
#include <string.h>

#include "lib/trace/meaning/atr.h"
#include "lib/trace/text/format.h"
#include "lib/trace/text/hex_words.h"
#include "lib/trace/text/phrase.h"

enum {
    NARROWEST_ROW = 8,
    LONGEST_TURN = 65536 + 9,
};

enum side {
    SIDE_UNKNOWN,
    SIDE_TERMINAL,
    SIDE_CARD,
};

struct turn {
    bool open;
    struct trace_event at;
    enum mark mark;
    struct buf bytes;
    uint16_t status;
    int64_t declared;
    size_t start_column;
    bool is_terse; /* Few words stand between its mark and its bytes. */
    size_t column; /* Where its last row starts in the line. */
    size_t width;  /* Of its first row. */
    bool may_wrap; /* The last row was full. */
    bool is_cut, has_gap;
};

struct dialogue {
    struct turn turn;
    struct pending exchange;
    enum mark command_mark; /* Of the open exchange. */
    size_t command_column;
    bool acknowledged; /* The card has asked for its data, as T=0 does. */
    /* What each mark has stood for in the exchanges so far. */
    enum side sides[MARK_COUNT];
    struct buf skipped; /* The line before, if it has not been read. */
    bool has_exchanges, shows_characters;
};

static enum mark opposite(enum mark mark)
{
    return mark < MARK_RIGHT ? MARK_NONE : (enum mark)(MARK_RIGHT + ((mark - MARK_RIGHT) ^ 1));
}

static bool can_be_command(struct bytes bytes)
{
    struct apdu apdu;
    return is_known_command(bytes) ||
           (apdu_parse(bytes, &apdu) && is_class_byte(apdu.cla) && !is_status_byte(apdu.ins) &&
            bytes.len > APDU_HEADER_SIZE && !instruction_name(bytes));
}

static size_t expected_data(const struct dialogue *state)
{
    struct apdu apdu;
    const struct bytes command = buf_bytes(&state->exchange.apdu);
    const bool asks = state->exchange.open && apdu_parse(command, &apdu) &&
                      (apdu.data.len || header_direction(command) != DIRECTION_TO_CARD);
    return asks ? apdu.le : 0;
}

/* A command that nothing marked as one and nothing answered may have been a mere mention. */
static void end_exchange(struct text_log *text, struct dialogue *state)
{
    struct pending *exchange = &state->exchange;
    const struct bytes apdu = buf_bytes(&exchange->apdu);
    const bool is_sure = state->has_exchanges ? state->sides[state->command_mark] == SIDE_TERMINAL
                                              : state->command_mark > MARK_APDU && starts_known_command(apdu);
    exchange->open &= exchange->reply.len || is_sure;
    pending_end(text->log, exchange);
    state->acknowledged = false;
}

static enum side side_by_mark(const struct dialogue *state, const struct turn *turn)
{
    if (turn->mark == MARK_COMMAND)
        return SIDE_TERMINAL;
    if (turn->status || turn->mark == MARK_REPLY)
        return SIDE_CARD;
    if (turn->mark >= MARK_RIGHT && state->sides[turn->mark] != SIDE_UNKNOWN)
        return state->sides[turn->mark];
    if (turn->mark >= MARK_RIGHT && state->exchange.open && turn->mark == opposite(state->command_mark))
        return SIDE_CARD;
    return SIDE_UNKNOWN;
}

/* `is_doubtful` is set where they could be either, and the exchange does not settle it. */
static enum side side_by_bytes(const struct dialogue *state, const struct turn *turn, bool *is_doubtful)
{
    const struct bytes bytes = buf_bytes(&turn->bytes);
    const bool marked = turn->mark != MARK_NONE;
    const bool command =
        marked ? can_be_command(bytes) || (starts_known_command(bytes) && !ends_in_status(bytes))
               : is_known_command(bytes);
    /* Unmarked numbers amid a log whose replies are marked are no reply. */
    const bool reply = state->exchange.open && ends_in_status(bytes) &&
                       (marked || state->command_mark <= MARK_APDU || bytes.len > 2);
    if (!command || !reply)
        return command ? SIDE_TERMINAL : reply ? SIDE_CARD : SIDE_UNKNOWN;
    if (turn->mark >= MARK_RIGHT && turn->mark == state->command_mark)
        return SIDE_TERMINAL;
    if (bytes.len == expected_data(state) + 2 || !is_known_command(bytes))
        return SIDE_CARD;
    *is_doubtful = state->command_mark <= MARK_APDU && turn->mark <= MARK_APDU;
    return SIDE_TERMINAL;
}

static void take_command(struct text_log *text, struct dialogue *state, const struct turn *turn)
{
    const struct bytes bytes = buf_bytes(&turn->bytes);
    struct pending *exchange = &state->exchange;
    const bool is_data = exchange->open && state->acknowledged;
    /* A tool may print the command as it was typed, and again, in a line of another shape, as it is sent. */
    const bool is_echo =
        exchange->open && !is_data &&
        (turn->mark != state->command_mark || turn->start_column != state->command_column) &&
        bytes_equal(bytes_slice(bytes, 1, 3), bytes_slice(buf_bytes(&exchange->apdu), 1, 3)) &&
        (bytes_equal(bytes, buf_bytes(&exchange->apdu)) || bytes.data[0] != exchange->apdu.data[0]);
    if (is_echo) {
        state->command_mark = turn->mark == MARK_NONE ? state->command_mark : turn->mark;
        unread_note_used(&text->unread, &(struct event){.apdu = buf_bytes(&exchange->apdu)});
        exchange->apdu.len = 0;
    }
    if (!is_data && !is_echo) {
        end_exchange(text, state);
        pending_start(text->log, exchange, &turn->at);
        state->command_mark = turn->mark;
        state->command_column = turn->start_column;
    }
    state->acknowledged = false;
    pending_add(exchange, &exchange->apdu, bytes);
}

static void learn(struct dialogue *state, enum mark reply_mark)
{
    state->has_exchanges = true;
    const bool differ = reply_mark != state->command_mark;
    state->sides[state->command_mark] = differ || reply_mark < MARK_RIGHT ? SIDE_TERMINAL : SIDE_UNKNOWN;
    if (differ)
        state->sides[reply_mark] = SIDE_CARD;
}

/* Whether they start with the procedure byte that asks for all the data (ISO/IEC 7816-3 clause 10.3.3). */
static bool is_instruction_of(const struct pending *exchange, struct bytes bytes)
{
    return exchange->apdu.len == T0_HEADER_SIZE && bytes.len && bytes.data[0] == exchange->apdu.data[1];
}

static void take_reply(struct text_log *text, struct dialogue *state, const struct turn *turn)
{
    struct pending *exchange = &state->exchange;
    struct bytes bytes = buf_bytes(&turn->bytes);
    if (!exchange->open) {
        /* Tools print a status word again when they explain it. */
        const bool has_data = bytes.len > (turn->status ? 0 : 2) && (turn->status || ends_in_status(bytes));
        if (state->has_exchanges ? state->sides[turn->mark] != SIDE_CARD || turn->mark == MARK_NONE
                                 : !has_data)
            return;
        if (!turn->is_terse)
            return;
        pending_orphan(text->log, exchange, &turn->at);
    }
    const bool repeats_ins = is_instruction_of(exchange, bytes);
    if (repeats_ins && bytes.len == 1 && !turn->status) {
        state->acknowledged = header_direction(buf_bytes(&exchange->apdu)) != DIRECTION_FROM_CARD;
        return;
    }
    const size_t expected = expected_data(state);
    if (repeats_ins && expected && bytes.len == expected + (turn->status ? 1 : 3))
        bytes_take(&bytes, 1);
    pending_add(exchange, &exchange->reply, bytes);
    if (turn->status && (reply_status(bytes) != turn->status || bytes.len == expected))
        pending_add(exchange, &exchange->reply, BYTES((uint8_t)(turn->status >> 8), (uint8_t)turn->status));
    if (ends_in_status(buf_bytes(&exchange->reply)) && can_be_command(buf_bytes(&exchange->apdu)))
        learn(state, turn->mark);
}

static bool is_reset(const struct dialogue *state, const struct turn *turn)
{
    const struct bytes bytes = buf_bytes(&turn->bytes);
    if (turn->mark == MARK_ATR)
        return atr_has_start(bytes);
    return !state->exchange.open && turn->mark != MARK_NONE && atr_is_plausible(bytes);
}

/* A sniffer prints both halves as one. A header and a status word also make a command with a long Le, but not
 * one that anyone sends. */
static bool is_whole_exchange(const struct dialogue *state, struct bytes bytes)
{
    return !state->acknowledged && is_known_tpdu(bytes) && bytes.len != expected_data(state) + 2 &&
           (!is_known_command(bytes) || (bytes.len == T0_HEADER_SIZE + 2 && !bytes.data[APDU_HEADER_SIZE]));
}

/* The words that are marks are words of prose too, and numbers may follow them. */
static bool suits_side(const struct dialogue *state, const struct turn *turn, enum side side)
{
    const struct bytes bytes = buf_bytes(&turn->bytes);
    if (side == SIDE_TERMINAL)
        return state->acknowledged || can_be_command(bytes) || starts_known_command(bytes);
    return turn->status || ends_in_status(bytes) ||
           (state->exchange.open &&
            (bytes.len > 2 || (bytes.len == 1 && is_instruction_of(&state->exchange, bytes))));
}

static void end_turn(struct text_log *text, struct dialogue *state)
{
    struct turn *turn = &state->turn;
    const struct bytes bytes = buf_bytes(&turn->bytes);
    const bool was_open = turn->open;
    turn->open = false;
    if (!was_open || (!bytes.len && !turn->status))
        return;
    enum side side =
        state->acknowledged && turn->mark == state->command_mark ? SIDE_TERMINAL : side_by_mark(state, turn);
    if (is_reset(state, turn)) {
        end_exchange(text, state);
        log_reset(text->log, &turn->at, bytes);
        return;
    }
    if (side != SIDE_CARD && is_whole_exchange(state, bytes)) {
        end_exchange(text, state);
        log_tpdu(text->log, &turn->at, bytes, NULL);
        return;
    }
    bool is_doubtful = false;
    side = side == SIDE_UNKNOWN ? side_by_bytes(state, turn, &is_doubtful) : side;
    if (side == SIDE_UNKNOWN || !suits_side(state, turn, side))
        return;
    if (is_doubtful) {
        pending_spoil(&state->exchange,
                      "the next bytes could be its reply or another command, and nothing marks which");
        pending_end(text->log, &state->exchange);
    }
    (side == SIDE_TERMINAL ? take_command : take_reply)(text, state, turn);
    if (turn->has_gap && turn->mark != MARK_NONE)
        pending_spoil(&state->exchange, "a row of the dump is missing or cut");
    if (turn->is_cut || (turn->declared > (int64_t)bytes.len + 2 && bytes.len))
        pending_spoil(&state->exchange, "the bytes are cut short or are not hex");
    if (side == SIDE_CARD && state->exchange.reply.len)
        end_exchange(text, state);
}

/* As far as its own lengths and those of the open command tell. */
static bool is_unfinished(const struct dialogue *state)
{
    const struct turn *turn = &state->turn;
    const struct bytes bytes = buf_bytes(&turn->bytes);
    if (turn->declared >= 0)
        return (int64_t)bytes.len < turn->declared;
    if (!state->exchange.open || side_by_mark(state, turn) == SIDE_TERMINAL)
        return !can_be_command(bytes) && !is_known_tpdu(bytes) && !atr_is_plausible(bytes) &&
               (turn->mark != MARK_NONE || starts_known_command(bytes));
    const uint16_t status = turn->status ? turn->status : reply_status(bytes);
    if (turn->status)
        return bytes.len < expected_data(state);
    return !ends_in_status(bytes)
               ? !is_known_command(bytes)
               : bytes.len < expected_data(state) + 2 && status != SW_OK && status >> 8 != SW1_PROACTIVE;
}

static bool continues_turn(const struct dialogue *state, const char *line, const struct phrase *phrase)
{
    const struct turn *turn = &state->turn;
    const size_t size = turn->bytes.len;
    if (!turn->open || size > LONGEST_TURN)
        return false;
    if (!phrase->bytes.len) /* The status word of the data before it, or that data's own again. */
        return phrase->status && state->exchange.open && !turn->status && size &&
               !is_known_command(buf_bytes(&turn->bytes));
    if (phrase->mark != MARK_NONE && phrase->mark != turn->mark && !(phrase->mark == MARK_APDU && !size))
        return false;
    if (phrase->offset >= 0 && (size_t)phrase->offset == size)
        return true;
    if (!size && turn->status && status_is_refusal(turn->status))
        return false;
    if (!size)
        return (phrase->ends_line || phrase->is_cut) &&
               !(turn->status && is_known_command(phrase->bytes) && !expected_data(state));
    if (!turn->may_wrap || phrase->bytes.len > turn->width + T0_HEADER_SIZE ||
        (turn->declared >= 0 && !is_unfinished(state)))
        return false;
    if (is_unfinished(state))
        return true;
    /* A row may end in what only looks like a status word, or just before an Le. */
    const bool is_aligned =
        (size_t)(phrase->start - line) == turn->column || skip_blanks(line) == phrase->start;
    return is_aligned && (!expected_data(state) || size != expected_data(state) + 2) &&
           turn->mark != MARK_NONE && phrase->mark == MARK_NONE && size % NARROWEST_ROW == 0 &&
           !is_known_command(phrase->bytes) &&
           (state->exchange.open ? phrase->ends_line || ends_in_status(phrase->bytes)
                                 : phrase->ends_line && phrase->bytes.len == 1);
}

/* Whether the row is too long with the bytes that may be its characters. */
static bool ends_in_characters(const struct dialogue *state, const struct phrase *phrase)
{
    const struct turn *turn = &state->turn;
    const size_t size = turn->bytes.len + phrase->bytes.len;
    if (turn->declared >= 0)
        return (int64_t)size > turn->declared;
    return state->shows_characters || (turn->status && size - phrase->doubtful == expected_data(state));
}

static void add_row(struct dialogue *state, const char *line, const struct phrase *phrase)
{
    struct turn *turn = &state->turn;
    turn->has_gap |= phrase->mark == MARK_NONE && phrase->offset > 0 && phrase->offset % NARROWEST_ROW == 0 &&
                     phrase->offset <= LONGEST_LE && (size_t)phrase->offset != turn->bytes.len;
    state->shows_characters |= phrase->has_characters;
    turn->column = (size_t)(phrase->start - line);
    turn->start_column = turn->bytes.len ? turn->start_column : turn->column;
    turn->width = turn->bytes.len ? turn->width : phrase->bytes.len;
    const size_t characters = phrase->doubtful && ends_in_characters(state, phrase) ? phrase->doubtful : 0;
    buf_add(&turn->bytes, bytes_slice(phrase->bytes, 0, phrase->bytes.len - characters));
    if (phrase->status_is_last)
        buf_number(&turn->bytes, phrase->status, 2);
    else if (phrase->status)
        turn->status = phrase->status;
    turn->may_wrap = phrase->ends_line && phrase->bytes.len >= NARROWEST_ROW &&
                     phrase->bytes.len + T0_HEADER_SIZE >= turn->width;
    turn->is_cut |= phrase->is_cut;
}

/* Returns whether it went on with a turn that had bytes. */
static bool take_phrase(struct text_log *text, struct dialogue *state, const char *line,
                        const struct phrase *phrase)
{
    struct turn *turn = &state->turn;
    if (continues_turn(state, line, phrase)) {
        const bool had_bytes = turn->bytes.len > 0;
        add_row(state, line, phrase);
        return had_bytes;
    }
    end_turn(text, state);
    const bool has_bytes =
        phrase->bytes.len && (phrase->mark != MARK_NONE || phrase->ends_line || phrase->status);
    if (!has_bytes && !phrase->status && !phrase->is_caption)
        return false;
    *turn = (struct turn){.open = true,
                          .at = text_here(text, line, phrase->start),
                          .mark = phrase->mark,
                          .bytes = {&text->log->lasting, turn->bytes.data, 0, turn->bytes.capacity},
                          .is_terse = phrase->is_caption,
                          .declared = phrase->declared};
    add_row(state, line, phrase);
    return false;
}

static enum claim read_line(struct text_log *text, struct dialogue *state, const char *line)
{
    bool is_later_row = false;
    struct phrase phrase;
    const char *rest = line;
    do {
        phrase = phrase_read(text->line_arena, rest, &rest);
        is_later_row = take_phrase(text, state, line, &phrase);
    } while (rest);
    /* What will become of a first row is not known yet. An exchange that has its bytes clears it. */
    if (is_later_row || !phrase.has_characters)
        return is_later_row ? CLAIM_SHARED : CLAIM_NONE;
    if (is_known_command(phrase.bytes)) /* Its characters are no APDU, even if they spell one. */
        unread_suspect(&text->unread, text->number, phrase.bytes);
    return CLAIM_SHARED;
}

/* Until a command has been seen, a line without the start of one matters only as the caption of the next.
 * This spares the long logs of other formats. */
static enum claim take_line(struct text_log *text, void *opaque, const char *line)
{
    struct dialogue *state = opaque;
    const size_t length = strlen(line);
    const bool is_idle =
        !state->has_exchanges && !state->exchange.open && !(state->turn.open && state->turn.bytes.len);
    if (is_idle && !find_likely_start(line, line, line + length) && !strstr(line, "CLA")) {
        state->turn.open = false;
        state->skipped.arena = &text->log->lasting;
        state->skipped.len = 0;
        buf_add(&state->skipped, (struct bytes){(const uint8_t *)line, length});
        return CLAIM_NONE;
    }
    if (state->skipped.len) {
        text->number--;
        read_line(text, state, buf_text(&state->skipped));
        text->number++;
        state->skipped.len = 0;
    }
    return read_line(text, state, line);
}

static void flush(struct text_log *text, void *opaque)
{
    end_turn(text, opaque);
    end_exchange(text, opaque);
}

static void settle(struct text_log *text, void *opaque)
{
    struct dialogue *state = opaque;
    if (state->turn.open && state->turn.bytes.len + state->turn.status && !is_unfinished(state))
        end_turn(text, state);
}

const struct text_format dialogue_format = {"dialogue", sizeof(struct dialogue), take_line, flush, settle};
