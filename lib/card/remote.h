/* Inside lib/card: secured packets (remote.c), and the file management that they reach (remote_script.c). */
#ifndef STK_CARD_REMOTE_H
#define STK_CARD_REMOTE_H

#include "lib/card/commands.h"

/* Follows a command that the card has carried out. True if it was for remote management, and so is none of
 * the test applet's business; `status` may then change. */
bool remote_react(struct exchange *exchange, uint16_t *status);
/* Makes the first command that remote management has queued pending, if there is one. */
void remote_offer(struct card *card);

struct script_result {
    struct bytes response; /* The additional response data. */
    struct buf actions;    /* Proactive commands, end to end. */
    bool failed;
    bool early; /* The response is to go before the actions. */
};

/* The result lies in `scratch`. */
struct script_result remote_run_script(struct card *card, struct arena *scratch,
                                       const struct remote_application *application, struct bytes script);

#endif
