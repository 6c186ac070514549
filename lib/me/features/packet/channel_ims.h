/* What IMS needs of the channels (TS 31.111 clause 6.4.27.8). OPEN CHANNEL for IMS, and the channel's data,
 * are handled there; SEND DATA goes out as DATA with `iari` and `data`. */
#ifndef STK_ME_FEATURES_PACKET_CHANNEL_IMS_H
#define STK_ME_FEATURES_PACKET_CHANNEL_IMS_H

#include "lib/me/core/me.h"

/* The list of the card's IARIs, as texts, that are now registered with IMS; NULL when none is. */
void channel_set_registered_iaris(struct me *me, const struct value *iaris);
/* A message for that IARI. False if it has no channel; the message then waits for one to be opened. */
bool channel_receive_from_ims(struct me *me, const char *iari, struct bytes message);

#endif
