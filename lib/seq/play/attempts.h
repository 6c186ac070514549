/* Where each test is in a log that may hold many. A recording says so itself. In any other log a test is
 * found by the card's part, since the terminal's may be wrong or missing. */
#ifndef STK_SEQ_PLAY_ATTEMPTS_H
#define STK_SEQ_PLAY_ATTEMPTS_H

#include "lib/ef/selection.h"
#include "lib/seq/plan/plan.h"

struct attempt_span {
    struct attempt_span *next; /* Of the same sequence. */
    size_t first, end;         /* Indexes of the log's events. */
    size_t anchor;             /* The event by which it was found. */
    size_t session;            /* The card's reset before it, or 0. */
    const struct value *start; /* Of a recording's part. */
    bool found;                /* Else it is the whole log, in which none was. */
    bool cut_short;            /* The card's part breaks off. */
    /* For one that begins in the middle of a card session, what came before. */
    const struct selection *selection;
    struct bytes profile;
};

struct attempts;

/* Reads the log once. `own_apns` is as --background gives them, or NULL. */
NEVER_NULL struct attempts *attempts_start(struct arena *arena, const struct event_log *log,
                                           const struct value *own_apns);
/* In the order in which the sequences were run, if they were. The sequence need not outlast the call. */
void attempts_look_for(struct attempts *attempts, const struct sequence *sequence);
/* The attempts of a sequence that was looked for, in order; NULL if the log has none. */
const struct attempt_span *attempts_of(struct attempts *attempts, const char *id);

#endif
