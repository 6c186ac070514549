/* The real clock, in microseconds from an arbitrary moment, and the one way to wait on it. */
#ifndef STK_BASE_CLOCK_H
#define STK_BASE_CLOCK_H

#include <poll.h>
#include <stdbool.h>
#include <stddef.h>

#include "lib/base/seconds.h"

#define NO_DEADLINE INT64_MAX

/* The program defines this: a descriptor that stays readable from a request to stop until the program has
 * dealt with it, or -1. A flag would be missed by a wait that begins just after the signal. */
int interrupt_descriptor(void);

int64_t clock_now(void);
/* `start` + `span`, which NO_DEADLINE does not overflow. */
int64_t clock_after(int64_t start, int64_t span);
/* Whether a descriptor became ready before the deadline or an interrupt. With no descriptors it sleeps. An
 * interrupt wins over input, so that a peer which never pauses cannot hide it. */
bool clock_wait(struct pollfd *descriptors, size_t count, int64_t deadline);
/* The same for what must be finished after an interrupt too: a card's reply, or the end of a child. */
bool clock_wait_through(struct pollfd *descriptors, size_t count, int64_t deadline);
bool clock_interrupted(void);

#endif
