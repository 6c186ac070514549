/* Someone who sees, or plays, a part of what happens: the terminal's link, the server at the far end of its
 * channels, a capture of the network. A run has a list of them, and the judge knows them only by this. */
#ifndef STK_EVENT_OBSERVER_H
#define STK_EVENT_OBSERVER_H

#include "lib/event/event.h"

/* The kinds of event besides toolkit messages. What no observer reaches goes to an operator. */
enum reach {
    REACH_APDU = 1 << 0, /* Resets, TERMINAL PROFILE, FETCH and file access as the terminal does them. */
    REACH_DISPLAY = 1 << 1,
    REACH_USER = 1 << 2,
    REACH_NETWORK = 1 << 3,
    REACH_OPERATOR = 1 << 4, /* Steps in words, which no observer reaches. */
    REACH_ALL = REACH_APDU | REACH_DISPLAY | REACH_USER | REACH_NETWORK,
    REACH_REPORTED = REACH_DISPLAY | REACH_NETWORK, /* What a terminal tells of by itself. */
};

enum {
    MOST_OBSERVERS = 4,
};

/* How much later than the terminal sent it a message may be seen in a network. */
#define UPLINK_LAG SECONDS(2)

struct observer {
    const char *name; /* As results give it. NULL for the terminal's link. */
    uint32_t reach;
    bool presumed; /* Nobody stated the reach, so it may well report no display or network at all. */
    /* Narrows the reach: whether it sees all that this pattern asks for, or can play all of this event. */
    bool (*covers)(const struct observer *observer, enum event_kind kind, const struct value *pattern);
    /* Whether a message that it reports may be a part of what a pattern beyond it asks for. */
    bool (*may_mean)(const struct value *pattern, const struct value *message);

    /* It sees a real network, which nobody plays. Its events say when it is blind (doc/recordings.md). */
    bool only_sees;
    /* For one that covers more than it may turn out to see: whether the `shows` of its latest event bears
     * that out. */
    bool (*proves)(const struct value *shows, enum event_kind kind, const struct value *pattern);

    /* The rest is for a live observer beside the terminal's link. */

    /* Its next event, in `arena`, or NULL; it waits for one until the deadline of clock.h. `expected` is the
     * pattern of its that the terminal could meet next, or NULL. Unless `flush`, it may hold back what is
     * incomplete or may have overtaken the link. */
    const struct event *(*take)(struct observer *observer, struct arena *arena, const struct value *expected,
                                int64_t deadline, bool flush);
    /* It is told every event of the run. */
    void (*follow)(struct observer *observer, const struct event *event);
    /* Does the network's or the user's part. Without it, others do that, and it only sees them. */
    bool (*play)(struct observer *observer, const struct event *event, struct error *error);
};

/* In the order in which they are asked. */
struct observers {
    struct observer *of[MOST_OBSERVERS];
    size_t count;
};

/* Puts it before the others, so that what it covers is its business alone. */
void observers_prefer(struct observers *observers, struct observer *observer);
/* Whether it reaches that kind of event, and covers the pattern, which may be NULL for any. */
bool observer_covers(const struct observer *observer, enum event_kind kind, const struct value *pattern);
uint32_t reach_of_event(enum event_kind kind);

#endif
