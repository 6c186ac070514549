/* A card's log and a capture of the network, as one log to judge. */
#ifndef STK_NETWORK_JOIN_H
#define STK_NETWORK_JOIN_H

#include "lib/network/clocks.h"
#include "lib/network/observer.h"

/* What the capture has to say at one event of the joined log. */
struct join_note {
    bool captured;                       /* The event is the capture's. */
    bool overtime;                       /* The card's log, or its part of a recording, has ended. */
    const struct value *cell, *watching; /* The latest such events before it, or NULL. */
};

struct join {
    struct capture_observer observer;
    struct clocks clocks;
    const struct join_note *notes; /* One for each event. */
    const struct value *summary;   /* For results: the capture, the subscribers and the clocks. */
};

/* Puts the capture's events in place of the log's own network events, and sets `log->join`. `patience` is how
 * long after the log's end a step may still come. */
bool join_log(struct arena *arena, struct event_log *log, struct capture *capture, const char *imsi,
              struct clocks clocks, int64_t patience, struct error *error);

#endif
