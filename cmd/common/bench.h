/* What `stk run` and `stk shell` share: the terminal, the ICS and the recording that their options name. */
#ifndef STK_CMD_COMMON_BENCH_H
#define STK_CMD_COMMON_BENCH_H

#include "cmd/common/cli.h"
#include "lib/base/file.h"
#include "lib/link/reader.h"
#include "lib/seq/play/read_back.h"
#include "lib/seq/play/replay.h"
#include "lib/seq/play/run.h"

/* clang-format off */
#define BENCH_OPTIONS \
    {"me", "LINK", "the terminal: ref[:fault=NAME] (the default), exec:COMMAND,\n" \
                   "vpcd[:HOST:PORT], at:[HOST:]PORT, trace:FILE or card:SPEC"}, \
    {"operator", "WHO", "who sees and does what the link cannot: ask (the default on a\n" \
                        "terminal), none or exec:COMMAND"}, \
    {"bip-server", "[ADDR:]PORT", "be the UDP and TCP peer of the terminal's channels (on loopback\n" \
                                  "by default); OPEN CHANNEL then names this destination"}, \
    {"ics", "FILE", "the device's options; what does not apply to it is skipped"}, \
    {"observe", "WHAT", "all (the default), or apdu to judge the card interface alone"}, \
    {"timeout", "SECONDS", "how long a terminal has for a step (default 60)"}, \
    {"slot", "N", "which card of a log to judge (default: the first with a FETCH)"}
/* clang-format on */

struct test_bench {
    struct planner planner;
    struct run_options options;
    struct terminal *terminal; /* NULL for a log. */
    struct event_log log;
    bool from_card; /* The log is what a test applet has noted. */
    struct test_files test_files;
    struct reader *provisioned; /* The simulated card of --provisioned, or NULL. */
};

/* Complains, and returns false, if something cannot be had. bench_close() must follow either way. */
bool bench_open(struct cli *cli, struct test_bench *bench);
void bench_close(struct test_bench *bench);
enum status status_of_verdict(enum verdict verdict);

#endif
