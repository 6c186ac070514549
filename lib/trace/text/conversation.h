/* Exchanges from the turns in which the terminal and the card speak. The bytes tell whose turn it was, and
 * so teach what the log's marks mean, for the turns whose bytes could be either side's. */
#ifndef STK_TRACE_TEXT_CONVERSATION_H
#define STK_TRACE_TEXT_CONVERSATION_H

#include "lib/trace/text/phrase.h"
#include "lib/trace/text/scan.h"

enum side {
    SIDE_UNKNOWN,
    SIDE_TERMINAL,
    SIDE_CARD,
};

/* What one side says at once, in any number of lines. */
struct turn {
    bool open;
    struct trace_event at;
    enum mark mark;
    struct buf bytes;
    uint16_t status;     /* One that is given apart from the bytes, or 0. */
    int64_t declared;    /* The count of bytes that the log gives, or -1. */
    size_t start_column; /* Where its first row starts in the line. */
    bool is_terse;       /* Few words stand between its mark and its bytes. */
    size_t column;       /* Where its last row starts in the line. */
    size_t width;        /* Of its first row. */
    bool may_wrap;       /* The last row was full. */
    bool is_cut, has_gap;
};

/* It starts zeroed. */
struct conversation {
    struct pending exchange;
    enum mark command_mark; /* Of the open exchange. */
    size_t command_column;
    bool acknowledged;           /* The card has asked for its data, as T=0 does. */
    enum side sides[MARK_COUNT]; /* What each mark has stood for in the exchanges so far. */
    bool has_exchanges;
};

/* The turn is complete, and has bytes or a status word. */
void conversation_take(struct text_log *text, struct conversation *state, const struct turn *turn);
void conversation_end_exchange(struct text_log *text, struct conversation *state);
enum side conversation_side_by_mark(const struct conversation *state, const struct turn *turn);
/* How many bytes the open command asks the card for. */
size_t conversation_expected_data(const struct conversation *state);
/* A known command, or an unknown one whose lengths add up. */
bool can_be_command(struct bytes bytes);

#endif
