/* `stk trace --network`: a capture's signalling, alone or between the lines of a log. */
#ifndef STK_CMD_TRACE_NETWORK_H
#define STK_CMD_TRACE_NETWORK_H

#include "cmd/common/cli.h"
#include "lib/network/clocks.h"

struct network_timeline {
    struct cli *cli;
    struct capture capture;
    struct clocks clocks;
    struct clues clues;
    const struct event *next;
    size_t losses;
    struct arena scratch;
    enum status status;
};

/* `log` may be NULL. It complains if it returns false. network_timeline_close() must follow either way. */
bool network_timeline_open(struct network_timeline *timeline, struct cli *cli, const char *log);
/* Puts an event of the log on the capture's clock, and writes the signalling that came before it. */
void network_timeline_reach(struct network_timeline *timeline, struct event *event);
/* Writes the rest. */
enum status network_timeline_close(struct network_timeline *timeline);

#endif
