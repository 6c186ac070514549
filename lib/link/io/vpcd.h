/* The card's end of vsmartcard's virtual PC/SC reader. */
#ifndef STK_LINK_IO_VPCD_H
#define STK_LINK_IO_VPCD_H

#include "lib/event/event.h"
#include "lib/link/io/socket.h"
#include "lib/link/io/stream.h"

#define VPCD_DEFAULT_ADDRESS "127.0.0.1:35963"

/* A zeroed struct is a card that is not in the reader. */
struct vpcd {
    struct stream stream;
    uint8_t atr[33];
    size_t atr_len;
};

/* Puts the card in; stream_close() takes it out. The reader asks for the ATR before any reset. */
bool vpcd_insert(struct vpcd *vpcd, const struct socket_address *address, struct bytes atr,
                 struct error *error);
/* Waits for what the card must act on: an EVENT_RESET, or an EVENT_EXCHANGE that vpcd_reply() has to
 * answer. The APDU lasts until the next call. */
enum link_status vpcd_next(struct vpcd *vpcd, int64_t deadline, struct event *request, struct error *error);
bool vpcd_reply(struct vpcd *vpcd, struct bytes reply, struct error *error);
void vpcd_set_atr(struct vpcd *vpcd, struct bytes atr);

#endif
