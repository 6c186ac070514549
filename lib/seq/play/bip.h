/* A sequence whose channel ends at our own server, which then does and sees its DATA steps. */
#ifndef STK_SEQ_PLAY_BIP_H
#define STK_SEQ_PLAY_BIP_H

#include "lib/link/server/bip_server.h"
#include "lib/seq/plan/step.h"

/* Gives a copy whose OPEN CHANNEL commands name that address and port, and adds the server to the observers.
 * `server` is NULL for a recording. The sequence itself comes back unless its channels go, one at a time, to
 * one UDP or TCP destination: a server could not tell several apart. */
NEVER_NULL const struct sequence *bip_redirect(struct arena *arena, const struct sequence *sequence,
                                               const struct socket_address *address,
                                               struct bip_server *server, struct observers *observers);

#endif
