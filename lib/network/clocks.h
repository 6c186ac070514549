/* How the clock of a card's log stands to that of a capture. */
#ifndef STK_NETWORK_CLOCKS_H
#define STK_NETWORK_CLOCKS_H

#include "lib/network/capture.h"

enum clock_basis {
    CLOCKS_ASSUMED, /* Nothing says that they differ. */
    CLOCKS_SHARED,  /* One file holds both. */
    CLOCKS_GIVEN,
    CLOCKS_FROM_RAND,
};

struct clocks {
    enum clock_basis basis;
    int64_t offset; /* What to add to a time of the log, to get that of the capture. */
    int64_t doubt;  /* It may be this much more or less. */
};

/* What a log tells of its terminal. Start one with its arena. */
struct clues {
    struct arena *arena;
    struct buf challenges;
    int64_t epoch; /* Of the recording's latest start. */
};

/* "SECONDS" or "SECONDS~DOUBT". With NULL they are assumed to agree. */
bool clocks_parse(const char *text, struct clocks *clocks, struct error *error);
/* Takes each event of the log in turn, and gives its time: on the wall clock, where a recording says so. */
int64_t clues_time(struct clues *clues, const struct event *event);
void clues_take(struct clues *clues, struct capture *capture, const struct event *event);
/* Chooses the subscriber as subscribers_choose() does, with the card's challenges as a further sign. They set
 * the clocks too, if those are only assumed. */
bool clues_conclude(const struct clues *clues, struct capture *capture, const char *imsi,
                    struct clocks *clocks, struct error *error);
/* "assumed", "shared", "given" or "rand". */
NEVER_NULL const char *clock_basis_name(enum clock_basis basis);

#endif
