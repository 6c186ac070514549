/* The chosen subscriber's part of what a capture shows, as the events of a recording. */
#ifndef STK_NETWORK_VIEW_H
#define STK_NETWORK_VIEW_H

#include "lib/network/signalling/signalling.h"

/* A zeroed struct is a view that has seen nothing. */
struct view {
    struct cell cell;
    bool ciphered;
    bool begun; /* The subscriber has been seen, so its temporary identity is known. */
    struct event events[4];
    size_t count, taken;
    size_t packet; /* That those come from. */
};

/* Replaces the events with those that the sighting gives, which are in `arena` or point into the sighting. */
void view_take(struct view *view, struct arena *arena, const struct signalling *signalling,
               const struct sighting *sighting);
const struct event *view_next(struct view *view);
/* {"watching": false, "why": …}, or without a reason {"watching": true}. */
struct event view_watching(struct arena *arena, int64_t time, const char *why);

#endif
