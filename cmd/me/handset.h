/* What the three ways of `stk me` share: the reference terminal on the real clock, and standard input. */
#ifndef STK_CMD_ME_HANDSET_H
#define STK_CMD_ME_HANDSET_H

#include "cmd/me/card_watch.h"
#include "lib/base/lines.h"
#include "lib/link/reader/reader.h"
#include "lib/me/sockets.h"

struct handset {
    struct harness harness; /* First, so that a harness leads back to us. */
    struct cli *cli;
    struct terminal *terminal;
    const struct value *options;
    struct channel_sockets *sockets; /* NULL unless channel data goes over real ones. */
    struct reader *reader;
    struct card_watch *watch; /* Only the phone has one. */
    struct arena exchange_arena, line_arena;
    struct lines input;
    /* Gets each display and network message. */
    void (*observe)(struct handset *handset, enum event_kind kind, const struct value *detail);
    void *context;
    bool card_lost; /* `error` says how. */
    bool ended;
    struct error error;
    enum status status;
};

/* Switches on a new terminal, whose card is in `reader` unless the caller then changes the harness. */
void handset_start(struct handset *handset);
/* Lets it do one thing that is due. False if there was none. */
bool handset_act(struct handset *handset);
/* Until it has something to do, or `deadline` of clock.h, or with `for_input` a line. */
void handset_wait(struct handset *handset, int64_t deadline, bool for_input);
/* The next line, which lasts until the one after it. NULL for a bad one, and at the end, which sets `ended`.
 */
const char *handset_read(struct handset *handset);
/* The same for a JSON object. */
const struct value *handset_parse(struct handset *handset, const char *line);
/* Gives the terminal {"user": …} or {"network": …}. */
bool handset_take_event(struct handset *handset, const struct value *line, struct error *error);
/* Says what is wrong with the latest line, and goes on. */
void handset_complain(struct handset *handset, const char *message);
void handset_write(struct handset *handset, const struct value *line);

/* ---- The three ways ---- */

void handset_serve_link(struct handset *handset);
void handset_serve_user(struct handset *handset, bool pretend_network);
void handset_serve_questions(struct handset *handset, const char *card);

#endif
