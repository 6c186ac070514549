/* The packets of a pcapng file. libpcap refuses one whose interfaces differ in link type, as those of merged
 * captures do. */
#ifndef STK_TRACE_CAPTURE_PCAPNG_H
#define STK_TRACE_CAPTURE_PCAPNG_H

#include <stdio.h>
#include <sys/time.h>

#include "lib/base/lines.h"

struct captured {
    struct bytes frame;
    struct timeval time; /* Negative microseconds if the packet has no time. */
    int link_type;
    uint64_t interface; /* Its number in the file. */
};

/* Start one as `{.file = file, .block.arena = arena, .interfaces.arena = arena}`. */
struct pcapng {
    FILE *file;
    bool little_endian;
    struct buf block, interfaces;
};

/* The frame lasts until the next call. After READ_FAILED, `cause` says why nothing more can be read. */
enum read_status pcapng_next(struct pcapng *pcapng, struct captured *out, const char **cause);

#endif
