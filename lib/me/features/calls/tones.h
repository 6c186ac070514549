/* DTMF in the active call (TS 24.008 clause 5.5.7). */
#ifndef STK_ME_FEATURES_CALLS_TONES_H
#define STK_ME_FEATURES_CALLS_TONES_H

#include "lib/me/core/me.h"

typedef void tones_observer(struct me *me, bool all_sent);

/* Sends the digits after any that are still waiting; 'p' is a pause. `observer` may be NULL. */
void tones_send(struct me *me, const char *digits, tones_observer *observer);
void tones_stop(struct me *me);

#endif
