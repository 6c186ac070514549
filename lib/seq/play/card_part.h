/* What the card does in a sequence, or in a log, as a list of moves that can be compared. */
#ifndef STK_SEQ_PLAY_CARD_PART_H
#define STK_SEQ_PLAY_CARD_PART_H

#include "lib/seq/plan/step.h"

enum move_kind {
    MOVE_COMMAND,
    MOVE_REPLY, /* To an envelope of one type, whatever that holds. */
    MOVE_RESET,
};

struct card_move {
    enum move_kind kind;
    uint64_t digest;
    bool required; /* In a sequence: it does not depend on the terminal. */
    size_t event;  /* In a log. */
};

struct card_part {
    const struct card_move *moves;
    size_t count;
    bool *places; /* Of a sequence's: room for card_part_fit(), one more than the moves. */
};

/* How a sequence's part fits a log's, from one move on. */
struct card_fit {
    size_t end;  /* After the last move that it explains. */
    size_t used; /* How many it explains, resets aside. */
    size_t leading_resets;
    bool whole; /* No required move is left. */
};

struct card_part card_part_of_sequence(struct arena *arena, const struct sequence *sequence);
/* Without call control for the terminal's own connections. */
struct card_part card_part_of_log(struct arena *arena, const struct event_log *log,
                                  const struct value *own_apns);
/* Envelopes that the sequence does not have are passed over: they are for the judge. */
struct card_fit card_part_fit(struct card_part part, struct card_part logged, size_t from);

#endif
