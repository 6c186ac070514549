/* A live capture, as an observer beside the terminal's link. */
#ifndef STK_NETWORK_LIVE_H
#define STK_NETWORK_LIVE_H

#include "lib/event/observer.h"

/* `imsi` is as for subscribers_choose(), and `patience` how long tshark may be silent. NULL on failure. A
 * tshark that starts and then fails is none: the events say so. */
struct observer *live_capture_open(struct arena *arena, const char *interface, const char *imsi,
                                   int64_t patience, struct error *error);
void live_capture_close(struct observer *observer);

#endif
