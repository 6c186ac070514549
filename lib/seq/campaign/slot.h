/* A card slot that outlasts the sequences. To a run it is the terminal; to the terminal, a card that is never
 * taken out, and that has other contents after a reset. */
#ifndef STK_SEQ_CAMPAIGN_SLOT_H
#define STK_SEQ_CAMPAIGN_SLOT_H

#include "lib/card/card.h"
#include "lib/link/operator/operator.h"
#include "lib/seq/campaign/restart.h"

/* How a network answers by routine; NULL where it does not. */
typedef const struct value *network_reply(struct arena *arena, const struct value *message);

enum slot_phase {
    SLOT_SERVING,    /* The terminal has the run's card. */
    SLOT_WAITING,    /* For the network to be set up. Until its reset, the terminal has the card before. */
    SLOT_RESTARTING, /* For the terminal to be restarted. */
};

struct slot {
    struct terminal terminal; /* First, so that a terminal leads back to its slot. */
    struct harness contacts;  /* What the link is given. */
    struct terminal *link;
    struct restart restart;
    struct operator_link *operator_link; /* Who restarts the terminal if no command does; or NULL. */
    int64_t boot_timeout;

    /* Set before each run. */
    struct card *next_card;     /* NULL goes on in the same session. */
    network_reply *answer_with; /* The slot plays a routine network, and the run hears none; or NULL. */

    struct harness *run; /* NULL between runs. */
    struct card *card;
    enum slot_phase phase;
    bool connected, asking;
    bool not_restarted; /* The command failed, or no host came. */
    int64_t origin, restarted_at;
    struct value options; /* The link keeps this address, while each run has its own answers. */
    struct arena scratch;
    struct value *replies; /* For the terminal, from `answer_with`. */
};

/* `command` restarts the terminal, or is NULL. The slot's own close() leaves the link open. */
void slot_open(struct slot *slot, struct terminal *link, const char *command,
               struct operator_link *operator_link, int64_t boot_timeout);
/* For `switch_on` in struct run_options. */
void slot_switch_on(struct terminal *terminal);

#endif
