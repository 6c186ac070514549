/* The real clock, in microseconds from an arbitrary moment. */
#ifndef STK_LINK_CLOCK_H
#define STK_LINK_CLOCK_H

#include <poll.h>

#include "lib/link/event.h"

#define NO_DEADLINE INT64_MAX

int64_t clock_now(void);
/* `start` + `span`, which NO_DEADLINE does not overflow. */
int64_t clock_after(int64_t start, int64_t span);
/* Whether a descriptor became ready before the deadline or a signal. With no descriptors it sleeps. */
bool clock_wait(struct pollfd *descriptors, size_t count, int64_t deadline);

#endif
