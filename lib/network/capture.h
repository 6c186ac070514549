/* A capture file of a network's signalling. tshark reads it once, and what is found waits in a temporary file
 * until the subscriber has been chosen, so memory does not grow with the capture. */
#ifndef STK_NETWORK_CAPTURE_H
#define STK_NETWORK_CAPTURE_H

#include <stdio.h>

#include "lib/network/view.h"

struct capture {
    const char *name;
    struct signalling signalling;
    size_t packets; /* That tshark has shown. */
    int64_t first, last;
    const char *problem; /* Why it could not be read to its end, or NULL. */
    bool tshark_failed;  /* That is not the file's fault, so nothing of it can be relied on. */

    FILE *spool;
    struct arena scratch;
    struct sighting sighting;
    struct view view;
};

/* "-" is standard input. `patience` is how long tshark may be silent. capture_close() must follow either way.
 */
bool capture_read(struct capture *capture, const char *path, int64_t patience, struct error *error);
/* Marks the subscribers as subscribers_choose() does. */
bool capture_choose(struct capture *capture, const char *imsi, struct error *error);
void capture_rewind(struct capture *capture);
/* Everybody's sightings, or else the chosen subscriber's events. Each lasts until the next call. */
const struct sighting *capture_next_sighting(struct capture *capture);
const struct event *capture_next(struct capture *capture);
void capture_close(struct capture *capture);

#endif
