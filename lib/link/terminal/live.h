/* What the terminals on the real clock have in common. */
#ifndef STK_LINK_TERMINAL_LIVE_H
#define STK_LINK_TERMINAL_LIVE_H

#include "lib/base/clock.h"
#include "lib/link/terminal/terminal.h"

/* The first member of each of them. */
struct live_terminal {
    struct terminal terminal;
    struct arena arena;   /* Holds the terminal itself. */
    struct arena scratch; /* For one call of run(). */
    struct harness *harness;
    int64_t started;
};

NEVER_NULL void *live_new(size_t size, const struct terminal_ops *ops, uint32_t reach);
/* Sets now() to 0. */
void live_begin(struct live_terminal *live, struct harness *harness);
/* Begins a call of run(), and turns its deadline into one of clock.h. False if that has passed, however
 * much the peer has to say. */
bool live_turn(struct live_terminal *live, int64_t *deadline);

/* For struct terminal_ops. */
int64_t live_now(const struct terminal *terminal);
bool live_deliver_nothing(struct terminal *terminal, enum event_kind kind, const struct value *detail,
                          struct error *error);
void live_close(struct terminal *terminal);

#endif
