/* Packets from a network interface, dissected as they come. We capture them and pass them to tshark, with a
 * mark after each batch: when the mark comes back, all before it has. */
#ifndef STK_NETWORK_DISSECT_TAP_H
#define STK_NETWORK_DISSECT_TAP_H

#include "lib/network/dissect/tshark.h"

struct tap;

/* `patience` is how long tshark may take over a batch. NULL on failure. */
struct tap *tap_open(struct arena *arena, const char *interface, int64_t patience, struct error *error);
/* The next packet of those that have been captured by now. If there is none, it waits until the deadline and
 * gives LINK_IDLE; with `probe` it first makes sure that tshark still answers. */
enum link_status tap_next(struct tap *tap, int64_t deadline, bool probe, struct packet *packet,
                          struct error *error);
/* Whether the kernel has dropped packets since the last call. */
bool tap_dropped(struct tap *tap);
void tap_close(struct tap *tap);

#endif
