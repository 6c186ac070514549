/* A capture of several interfaces has a packet once for each that it passed: a container's link and its
 * bridge, or lo and any. A packet that is sent again passes the same place again, and so is no copy. */
#ifndef STK_TRACE_CAPTURE_COPIES_H
#define STK_TRACE_CAPTURE_COPIES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MOST_PLACES = 16,
    REMEMBERED_PACKETS = 256, /* dumpcap writes each interface's packets in bursts. */
};

/* It starts zeroed. */
struct copies {
    uint64_t places[MOST_PLACES];
    size_t place_count, next;
    struct seen_packet {
        uint64_t hash;
        int64_t time;
        uint32_t places; /* A bit for each that it has passed. */
    } seen[REMEMBERED_PACKETS];
};

/* `hash` tells packets apart, and `place` interfaces. */
bool is_copy(struct copies *copies, uint64_t hash, uint64_t place, int64_t time);

#endif
