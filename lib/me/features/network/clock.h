/* The date and time, as the user or the network has set them (TS 31.111 clause 6.4.15). */
#ifndef STK_ME_FEATURES_NETWORK_CLOCK_H
#define STK_ME_FEATURES_NETWORK_CLOCK_H

#include "lib/me/core/me.h"

/* As the date-time object takes it, with the zone if the network has given one. */
NEVER_NULL const char *clock_date_time(struct me *me);
/* Whether it has been set, and knows its zone. */
bool clock_has_zone(struct me *me);

#endif
