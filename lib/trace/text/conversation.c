#include "lib/trace/text/conversation.h"

#include "lib/trace/meaning/atr.h"

static enum mark opposite(enum mark mark)
{
    return mark < MARK_RIGHT ? MARK_NONE : (enum mark)(MARK_RIGHT + ((mark - MARK_RIGHT) ^ 1));
}

bool can_be_command(struct bytes bytes)
{
    struct apdu apdu;
    return is_known_command(bytes) ||
           (apdu_parse(bytes, &apdu) && is_class_byte(apdu.cla) && !is_status_byte(apdu.ins) &&
            bytes.len > APDU_HEADER_SIZE && !instruction_name(bytes));
}

size_t conversation_expected_data(const struct conversation *state)
{
    struct apdu apdu;
    const struct bytes command = buf_bytes(&state->exchange.apdu);
    const bool asks = state->exchange.open && apdu_parse(command, &apdu) &&
                      (apdu.data.len || header_direction(command) != DIRECTION_TO_CARD);
    return asks ? apdu.le : 0;
}

/* A command that nothing marked as one and nothing answered may have been a mere mention. */
void conversation_end_exchange(struct text_log *text, struct conversation *state)
{
    struct pending *exchange = &state->exchange;
    const struct bytes apdu = buf_bytes(&exchange->apdu);
    const bool is_sure = state->has_exchanges ? state->sides[state->command_mark] == SIDE_TERMINAL
                                              : state->command_mark > MARK_APDU && starts_known_command(apdu);
    exchange->open &= exchange->reply.len || is_sure;
    pending_end(text->log, exchange);
    state->acknowledged = false;
}

enum side conversation_side_by_mark(const struct conversation *state, const struct turn *turn)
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
static enum side side_by_bytes(const struct conversation *state, const struct turn *turn, bool *is_doubtful)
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
    if (bytes.len == conversation_expected_data(state) + 2 || !is_known_command(bytes))
        return SIDE_CARD;
    *is_doubtful = state->command_mark <= MARK_APDU && turn->mark <= MARK_APDU;
    return SIDE_TERMINAL;
}

static void take_command(struct text_log *text, struct conversation *state, const struct turn *turn)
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
        conversation_end_exchange(text, state);
        pending_start(text->log, exchange, &turn->at);
        state->command_mark = turn->mark;
        state->command_column = turn->start_column;
    }
    state->acknowledged = false;
    pending_add(exchange, &exchange->apdu, bytes);
}

static void learn(struct conversation *state, enum mark reply_mark)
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

static void take_reply(struct text_log *text, struct conversation *state, const struct turn *turn)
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
    const size_t expected = conversation_expected_data(state);
    if (repeats_ins && expected && bytes.len == expected + (turn->status ? 1 : 3))
        bytes_take(&bytes, 1);
    pending_add(exchange, &exchange->reply, bytes);
    if (turn->status && (reply_status(bytes) != turn->status || bytes.len == expected))
        pending_add_status(exchange, turn->status);
    if (ends_in_status(buf_bytes(&exchange->reply)) && can_be_command(buf_bytes(&exchange->apdu)))
        learn(state, turn->mark);
}

static bool is_reset(const struct conversation *state, const struct turn *turn)
{
    const struct bytes bytes = buf_bytes(&turn->bytes);
    if (turn->mark == MARK_ATR)
        return atr_has_start(bytes);
    return !state->exchange.open && turn->mark != MARK_NONE && atr_is_plausible(bytes);
}

/* A sniffer prints both halves as one. A header and a status word also make a command with a long Le, but not
 * one that anyone sends. */
static bool is_whole_exchange(const struct conversation *state, struct bytes bytes)
{
    return !state->acknowledged && is_known_tpdu(bytes) &&
           bytes.len != conversation_expected_data(state) + 2 &&
           (!is_known_command(bytes) || (bytes.len == T0_HEADER_SIZE + 2 && !bytes.data[APDU_HEADER_SIZE]));
}

/* The words that are marks are words of prose too, and numbers may follow them. */
static bool suits_side(const struct conversation *state, const struct turn *turn, enum side side)
{
    const struct bytes bytes = buf_bytes(&turn->bytes);
    if (side == SIDE_TERMINAL)
        return state->acknowledged || can_be_command(bytes) || starts_known_command(bytes);
    return turn->status || ends_in_status(bytes) ||
           (state->exchange.open &&
            (bytes.len > 2 || (bytes.len == 1 && is_instruction_of(&state->exchange, bytes))));
}

void conversation_take(struct text_log *text, struct conversation *state, const struct turn *turn)
{
    const struct bytes bytes = buf_bytes(&turn->bytes);
    enum side side = state->acknowledged && turn->mark == state->command_mark
                         ? SIDE_TERMINAL
                         : conversation_side_by_mark(state, turn);
    if (is_reset(state, turn)) {
        conversation_end_exchange(text, state);
        log_reset(text->log, &turn->at, bytes);
        return;
    }
    if (side != SIDE_CARD && is_whole_exchange(state, bytes)) {
        conversation_end_exchange(text, state);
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
        pending_spoil(&state->exchange, DAMAGE_NOT_HEX);
    if (side == SIDE_CARD && state->exchange.reply.len)
        conversation_end_exchange(text, state);
}
