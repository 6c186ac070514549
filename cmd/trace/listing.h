/* What `stk trace` prints for one log: every entry, or the summary; as JSON, or for people. */
#ifndef STK_CMD_TRACE_LISTING_H
#define STK_CMD_TRACE_LISTING_H

#include "cmd/common/cli.h"
#include "cmd/trace/network.h"
#include "lib/ota/opener.h"
#include "lib/trace/summary/summary.h"
#include "lib/trace/timeline.h"
#include "lib/trace/trace.h"
#include "lib/trace/tracker.h"

struct listing {
    struct listener listener; /* First, so that it leads back to the listing. */
    struct report_listener reports;
    struct cli *cli;
    const struct trace *trace;
    const char *source;               /* Set when there are several. */
    struct network_timeline *network; /* Or NULL. */
    struct summary *summary;          /* NULL without --summary. */
    struct opener opener;             /* It has no keys without --keys. */
    struct arena arena;
    struct trace_totals totals;
    enum status status;
};

/* Set `cli`, `trace`, `source`, `network` and the opener's keys first. Then give `listener` to a tracker. */
void listing_start(struct listing *listing);
/* Ends the summary, if there is one; `is_whole` is false if the log could not be read. */
void listing_finish(struct listing *listing, bool is_whole);

#endif
