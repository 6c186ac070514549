/* tshark, as a child that dissects a capture for us. */
#ifndef STK_NETWORK_DISSECT_TSHARK_H
#define STK_NETWORK_DISSECT_TSHARK_H

#include "lib/link/io/child.h"
#include "lib/network/dissect/pdml.h"

/* Besides signalling, it shows a packet whenever this long has passed, so that we know how far the capture
 * goes. */
#define TSHARK_TICK SECONDS(0.1)

/* How long it may take to start on a busy machine, however little patience there is afterwards. */
#define TSHARK_TIME_TO_START SECONDS(10)

/* It must not be moved once it is started. */
struct tshark {
    struct child child;
    struct arena arena, packet_arena;
    struct buf text;
    size_t taken, searched;
    bool from_file, drained;
    bool started;  /* It has shown a packet. */
    bool finished; /* It has closed its document, so it did not break off. */
};

/* `input` is a descriptor with the capture. Without one it reads what tshark_send() gives it, and shows
 * each packet at once; a packet of a single byte is always shown. */
bool tshark_start(struct tshark *tshark, const int *input, struct error *error);
bool tshark_send(struct tshark *tshark, struct bytes bytes, struct error *error);
/* The packet lasts until the next call. It gives LINK_IDLE on an interrupt, and LINK_LOST at the end or after
 * a silence longer than `patience`. The error is then empty if all went well. */
enum link_status tshark_next(struct tshark *tshark, int64_t patience, struct packet *packet,
                             struct error *error);
void tshark_stop(struct tshark *tshark);

#endif
