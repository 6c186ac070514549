/* What the phone does about its card beyond the reference terminal: the PIN, the log, and saying what is
 * wrong. */
#ifndef STK_CMD_ME_CARD_WATCH_H
#define STK_CMD_ME_CARD_WATCH_H

#include "cmd/common/cli.h"
#include "lib/link/reader/request.h"

struct card_watch {
    struct cli *cli;
    struct reader *reader;
    struct request_view view;
    struct apdu pin;    /* The VERIFY that the card has accepted, if it wants one. */
    bool pin_due;       /* An application has been selected since. */
    struct buf command; /* The latest that was fetched. */
};

/* Opens --card and looks it over. False after a complaint, if a phone could not use it. */
bool card_watch_open(struct card_watch *watch, struct cli *cli);
/* Before an APDU of the terminal's: presents the PIN again if a new session needs it. */
bool card_watch_prepare(struct card_watch *watch, struct arena *arena, struct bytes apdu, int64_t now,
                        struct error *error);
/* After each exchange and reset. `arena` is for scratch. */
void card_watch_follow(struct card_watch *watch, struct arena *arena, const struct event *event);

#endif
