/* The many tools that print a command and then its reply. The lines of one side's bytes are gathered into a
 * turn here, and conversation.c makes exchanges of the turns. */
#include <string.h>

#include "lib/trace/meaning/atr.h"
#include "lib/trace/text/conversation.h"
#include "lib/trace/text/format.h"
#include "lib/trace/text/hex_words.h"

enum {
    NARROWEST_ROW = 8,
};

struct dialogue {
    struct turn turn;
    struct conversation conversation;
    struct buf skipped; /* The line before, if it has not been read. */
    bool shows_characters;
};

static void end_turn(struct text_log *text, struct dialogue *state)
{
    if (state->turn.open && (state->turn.bytes.len || state->turn.status))
        conversation_take(text, &state->conversation, &state->turn);
    state->turn.open = false;
}

static size_t expected_data(const struct dialogue *state)
{
    return conversation_expected_data(&state->conversation);
}

static bool awaits_reply(const struct dialogue *state)
{
    return state->conversation.exchange.open;
}

/* As far as its own lengths and those of the open command tell. */
static bool is_unfinished(const struct dialogue *state)
{
    const struct turn *turn = &state->turn;
    const struct bytes bytes = buf_bytes(&turn->bytes);
    if (turn->declared >= 0)
        return (int64_t)bytes.len < turn->declared;
    if (!awaits_reply(state) || conversation_side_by_mark(&state->conversation, turn) == SIDE_TERMINAL)
        return !can_be_command(bytes) && !is_known_tpdu(bytes) && !atr_is_plausible(bytes) &&
               (turn->mark != MARK_NONE || starts_known_command(bytes));
    if (turn->status)
        return bytes.len < expected_data(state);
    const uint16_t status = reply_status(bytes);
    return !ends_in_status(bytes)
               ? !is_known_command(bytes)
               : bytes.len < expected_data(state) + 2 && status != SW_OK && status >> 8 != SW1_PROACTIVE;
}

static bool continues_turn(const struct dialogue *state, const char *line, const struct phrase *phrase)
{
    const struct turn *turn = &state->turn;
    const size_t size = turn->bytes.len;
    if (!turn->open || size > LONGEST_APDU)
        return false;
    if (!phrase->bytes.len) /* The status word of the data before it, or that data's own again. */
        return phrase->status && awaits_reply(state) && !turn->status && size &&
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
           (awaits_reply(state) ? phrase->ends_line || ends_in_status(phrase->bytes)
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
    const bool is_idle = !state->conversation.has_exchanges && !awaits_reply(state) &&
                         !(state->turn.open && state->turn.bytes.len);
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
    struct dialogue *state = opaque;
    end_turn(text, state);
    conversation_end_exchange(text, &state->conversation);
}

static void settle(struct text_log *text, void *opaque)
{
    struct dialogue *state = opaque;
    if (state->turn.open && state->turn.bytes.len + state->turn.status && !is_unfinished(state))
        end_turn(text, state);
}

const struct text_format dialogue_format = {"dialogue", sizeof(struct dialogue), take_line, flush, settle};
