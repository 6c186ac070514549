/* GBA_U bootstrapping (TS 31.102 clause 5.2.20, TS 33.220 clause 5.3.2). */
#ifndef STK_ME_FEATURES_CARD_BOOTSTRAPPING_H
#define STK_ME_FEATURES_CARD_BOOTSTRAPPING_H

#include "lib/me/core/me.h"

/* Sends the first request to the BSF. The rest follows from its answers. */
void bootstrapping_start(struct me *me);

#endif
