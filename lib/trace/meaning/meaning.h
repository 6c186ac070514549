/* What is around the toolkit: what a card says about a file, card management, and the eUICC. doc/trace.md
 * lists the kinds. */
#ifndef STK_TRACE_MEANING_MEANING_H
#define STK_TRACE_MEANING_MEANING_H

#include "lib/base/value.h"
#include "lib/coding/apdu.h"

struct meaning {
    struct value *value; /* A map that starts with its `kind`; NULL if there is nothing to say. */
    const char *failure; /* The card's own report of one, which the status word does not show. */
};

/* What a card's earlier exchanges leave for later ones. It starts zeroed. */
struct meaning_state {
    const char *es10_function[LOGICAL_CHANNELS]; /* Whose request goes on in the next block. */
};

/* `reply` has what GET RESPONSE fetched. */
struct meaning meaning_of_exchange(struct arena *arena, struct meaning_state *state,
                                   const struct apdu *command, struct bytes reply);
/* The kind and type of a toolkit message of which only the start can be trusted; NULL if that is lost too. */
struct value *meaning_of_remnant(struct arena *arena, uint8_t ins, struct bytes message);

#endif
