/* Speech calls (TS 24.008 clause 5), and the events that they cause (TS 102 223 clauses 7.5.1 to 7.5.3). */
#ifndef STK_ME_FEATURES_CALLS_CALLS_H
#define STK_ME_FEATURES_CALLS_CALLS_H

#include "lib/me/core/me.h"

/* Whether there is any call: being set up, ringing, active or held. */
bool calls_in_progress(struct me *me);
/* Whether one is connected and not held. */
bool calls_active(struct me *me);

enum call_news {
    CALL_CONNECTED,
    CALL_HELD,
    CALL_REFUSED,   /* By the network: the set-up, or the hold. */
    CALL_ABANDONED, /* By the user, before it connected. */
    CALL_ENDED,
};

/* `cause` is the name of the network's cause, or NULL. */
typedef void call_observer(struct me *me, enum call_news news, const char *cause);

/* Sets up a call that has passed call control. The request is {address, capability_configuration,
 * subaddress} in the short form; 112 gives an emergency call. `observer` may be NULL. */
void calls_place(struct me *me, const struct value *request, call_observer *observer);
void calls_place_emergency(struct me *me);
/* Asks the network to hold the active call. */
void calls_hold(struct me *me, call_observer *observer);
void calls_disconnect_all(struct me *me);

#endif
