/* A capture as the judge knows it: which steps it can speak for. */
#ifndef STK_NETWORK_OBSERVER_H
#define STK_NETWORK_OBSERVER_H

#include "lib/event/observer.h"

struct capture_observer {
    struct observer observer; /* First, so that it leads back here. */
    uint32_t sight;
    bool card_reader; /* The log beside it has the traffic of an additional card. */
};

/* For a capture whose sight is known. */
struct capture_observer capture_observer(uint32_t sight);
/* For a live one, which waits for any message. Its events say what it has shown so far. */
struct capture_observer capture_observer_live(void);
/* Whether it is a CELL that signalling can tell. */
bool capture_confirms_cell(const struct value *pattern);
/* The `shows` of such an event. */
NEVER_NULL struct value *sight_names(struct arena *arena, uint32_t sight);

#endif
