/* The lab's command that restarts the terminal. It runs beside us, since the card must go on answering. */
#ifndef STK_SEQ_CAMPAIGN_RESTART_H
#define STK_SEQ_CAMPAIGN_RESTART_H

#include "lib/link/io/child.h"
#include "lib/link/terminal/terminal.h"

enum restart_state {
    RESTART_NONE,
    RESTART_RUNNING,
    RESTART_DONE,
    RESTART_FAILED,
};

/* Start one as `{command}`. */
struct restart {
    const char *command;
    struct child child;
    enum restart_state state;
    struct error failure;
};

/* First ends the command's last run, if that is still going on. */
void restart_begin(struct restart *restart);
/* Does not wait. With RESTART_FAILED, the error says how. */
enum restart_state restart_poll(struct restart *restart, struct error *error);
/* Begins it, and waits for its success. */
bool restart_run(struct restart *restart, int64_t patience, struct error *error);
void restart_end(struct restart *restart);

#endif
