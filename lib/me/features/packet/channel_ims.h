/* Channels to IMS (TS 31.111 clause 6.4.27.8), in channel_data.c. What the card sends on one goes out as DATA
 * with `iari` and `data`. */
#ifndef STK_ME_FEATURES_PACKET_CHANNEL_IMS_H
#define STK_ME_FEATURES_PACKET_CHANNEL_IMS_H

#include "lib/me/features/packet/channel.h"

/* The list of the card's IARIs, as texts, that are now registered with IMS; NULL when none is. */
void channel_set_registered_iaris(struct me *me, const struct value *iaris);
bool channel_iari_is_registered(struct me *me, const char *iari);
/* A message for that IARI. False if it has no channel; the message then waits for one to be opened. */
bool channel_receive_from_ims(struct me *me, const char *iari, struct bytes message);
/* Gives a channel that has just been opened the messages that waited for it. */
void channel_take_ims_backlog(struct me *me, struct channel *channel);

#endif
