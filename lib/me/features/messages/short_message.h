/* Short messages that come to the terminal. */
#ifndef STK_ME_FEATURES_MESSAGES_SHORT_MESSAGE_H
#define STK_ME_FEATURES_MESSAGES_SHORT_MESSAGE_H

#include "lib/me/core/me.h"

/* Passes an SMS-DELIVER, in the short form, to the card if it is a data download and the card has that
 * service (TS 31.111 7.1.1). `service_centre` may be NULL. */
bool short_message_download(struct me *me, const struct value *service_centre, const struct value *tpdu,
                            struct envelope_reply *reply);
/* Shows a short message or a broadcast until the user clears it, unless a command has the screen. */
void short_message_show(struct me *me, const struct value *message);

#endif
