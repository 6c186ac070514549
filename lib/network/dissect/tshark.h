/* tshark, as a child that dissects a capture for us. */
#ifndef STK_NETWORK_DISSECT_TSHARK_H
#define STK_NETWORK_DISSECT_TSHARK_H

#include "lib/link/io/child.h"
#include "lib/network/dissect/pdml.h"

/* Besides signalling, it shows a packet whenever this long has passed, so that we know how far the capture
 * goes. */
#define TSHARK_TICK SECONDS(0.1)

/* It must not be moved once it is started. */
struct tshark {
    struct child child;
    struct arena arena, packet_arena;
    struct buf text;
    size_t taken, searched;
    bool finished; /* It has closed its document, so it did not break off. */
};

/* `input` is a descriptor with the capture. Without one it reads what tshark_send() gives it, and shows
 * each packet at once; a packet of a single byte is always shown. */
bool tshark_start(struct tshark *tshark, const int *input, struct error *error);
bool tshark_send(struct tshark *tshark, struct bytes bytes, struct error *error);
/* The packet lasts until the next call. After LINK_LOST, the error is empty if all went well. */
enum link_status tshark_next(struct tshark *tshark, int64_t deadline, struct packet *packet,
                             struct error *error);
void tshark_stop(struct tshark *tshark);

#endif
