/* The events that follow registration: location status, access technology change and network rejection
 * (TS 31.111 clauses 7.5.4, 7.5.12 and 7.5.2). */
#ifndef STK_ME_FEATURES_NETWORK_NETWORK_EVENTS_H
#define STK_ME_FEATURES_NETWORK_NETWORK_EVENTS_H

#include "lib/me/core/me.h"

/* Sends an event for each thing that has changed since it was last called. */
void network_events_report(struct me *me);
/* `update_type` is the request's, by its name in TS 31.111 8.92. */
void network_events_report_rejection(struct me *me, const char *update_type, const struct value *rejection);

#endif
