/* A sequence whose channel ends at our own server, which then does and sees its DATA steps. */
#ifndef STK_SEQ_PLAY_BIP_H
#define STK_SEQ_PLAY_BIP_H

#include "lib/link/server/bip_server.h"
#include "lib/seq/judge/judge.h"

/* A copy whose OPEN CHANNEL commands name that address and port. The sequence itself comes back unless its
 * channels go, one at a time, to one UDP or TCP destination: a server could not tell several apart. */
NEVER_NULL const struct sequence *bip_redirect(struct arena *arena, const struct sequence *sequence,
                                               const struct socket_address *address);
/* Whether this network message is the server's business in that sequence. */
bool bip_serves(const struct sequence *sequence, const struct value *message);
/* The DATA step that the terminal could do next, or NULL. */
const struct step *bip_expected(const struct judge *judge);
/* The next DATA message out of what the server has received, or NULL. A stream is cut as the expected step
 * asks. Unless `flush`, what is incomplete or unexpected is held back for a moment. */
const struct value *bip_take(struct bip_server *server, struct arena *arena, const struct step *expected,
                             bool flush);

#endif
