/* The reference terminal. It runs on a virtual clock unless `virtual_time` is cleared, and knows only its
 * options, the card, the user and the network. */
#ifndef STK_ME_REFERENCE_H
#define STK_ME_REFERENCE_H

#include "lib/link/terminal/terminal.h"

/* `fault` names one defect to switch on, or is NULL. Gives NULL for a name that is not a fault. */
struct terminal *reference_open(const char *fault, struct error *error);
/* The same from what follows "ref:" in --me, which may be "". */
struct terminal *reference_open_as(const char *argument, struct error *error);
/* A list of {name, description}. */
NEVER_NULL struct value *reference_faults(struct arena *arena);
/* When it will next act by itself; INT64_MAX for never. */
int64_t reference_wakes_at(const struct terminal *terminal);
/* Whether it has started up, and now only waits for an input or for time to pass. */
bool reference_is_at_rest(const struct terminal *terminal);

#endif
