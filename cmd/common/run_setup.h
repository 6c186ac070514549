/* What `stk run` and `stk shell` share: the terminal, the ICS and the recording that their options name. */
#ifndef STK_CMD_COMMON_RUN_SETUP_H
#define STK_CMD_COMMON_RUN_SETUP_H

#include "cmd/common/cli.h"
#include "cmd/common/planning.h"
#include "lib/base/file.h"
#include "lib/link/reader/reader.h"
#include "lib/seq/play/read_back.h"
#include "lib/seq/play/replay.h"
#include "lib/seq/play/run.h"
#include "lib/seq/report/origin.h"

/* clang-format off */
#define SETUP_OPTIONS \
    {"me", "LINK", "the terminal (default: ref, the built-in one)", terminal_choices}, \
    {"operator", "WHO", "who sees and does what the link cannot: ask (the default on a\n" \
                        "terminal), none or exec:COMMAND"}, \
    {"bip-server", "[ADDR:]PORT", "be the UDP and TCP peer of the terminal's channels (on loopback\n" \
                                  "by default); OPEN CHANNEL then names this destination"}, \
    {"ics", "FILE", "the device's options; what does not apply to it is skipped"}, \
    CATALOGUE_OPTION, \
    CELL_OPTION, \
    {"background", "NAME", "an APN or DNN that is the terminal's own business; may be repeated"}, \
    {"overlay", "FILE", "a partial card profile to lay over each card: the lab's IMSI and key"}, \
    {"observe", "WHAT", "all (the default), or apdu to judge the card interface alone"}, \
    {"timeout", "SECONDS", "how long a terminal has for a step (default 60)"}, \
    {"slot", "N", "which card of a log to judge (default: the first with a FETCH)"}
/* clang-format on */

struct run_setup {
    struct planner planner;
    struct run_options options;
    struct origin origin;
    struct terminal *terminal; /* NULL for a log. */
    struct event_log log;
    bool from_card; /* The log is what a test applet has noted. */
    struct test_files test_files;
    struct reader *provisioned; /* The simulated card of --provisioned, or NULL. */
};

NEVER_NULL const char *terminal_choices(struct arena *arena);
/* Leaves `time` alone if the option is not given. Complains of a bad one. */
bool read_seconds(struct cli *cli, const char *option, int64_t *time);
/* Complains, and returns false, if something cannot be had. run_setup_close() must follow either way. */
bool run_setup_open(struct cli *cli, struct run_setup *setup);
/* The result, with where it comes from. `row` named the sequence, or is NULL. */
NEVER_NULL struct value *run_setup_stamp(const struct run_setup *setup, struct arena *arena,
                                         const struct value *result, const struct entry *entry,
                                         const struct ics_row *row, time_t started);
void run_setup_close(struct run_setup *setup);
/* For judging a log. */
struct judge_settings run_setup_settings(const struct run_setup *setup);
/* Of what is amiss in a sequence that can run all the same. A script finds mere warnings in the result. */
void warn_of_slips(struct cli *cli, const struct plan *plan);
enum status status_of_verdict(enum verdict verdict);

#endif
