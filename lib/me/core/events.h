/* The event list, and event downloads (TS 102 223 clauses 6.4.16 and 7.5). */
#ifndef STK_ME_CORE_EVENTS_H
#define STK_ME_CORE_EVENTS_H

#include "lib/me/core/me.h"

/* If the card asked for the event. `objects`, which may be NULL, is in the short form. */
void event_download(struct me *me, const char *event, const struct value *objects);
/* The same, and the event then leaves the list. */
void event_download_once(struct me *me, const char *event, const struct value *objects);

#endif
