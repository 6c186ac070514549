/* What `stk run` and `stk shell` share: the terminal or log, the ICS and the operator that their options
 * name. */
#ifndef STK_CMD_COMMON_RUN_SETUP_H
#define STK_CMD_COMMON_RUN_SETUP_H

#include "cmd/common/cli.h"
#include "cmd/common/planning.h"
#include "lib/base/file.h"
#include "lib/link/reader/reader.h"
#include "lib/seq/campaign/campaign.h"
#include "lib/seq/play/read_back.h"
#include "lib/seq/play/replay.h"
#include "lib/seq/report/origin.h"

/* clang-format off */
#define SETUP_OPTIONS \
    {"me", "LINK", "the terminal to test; 'stk seq faults' lists the faults of ref\n" \
                   "(default: ref, the built-in one)", terminal_choices}, \
    {"operator", "WHO", "who handles the steps that the link cannot: ask (you; the default\n" \
                        "for a live link, if standard error is a tty), none or exec:COMMAND"}, \
    {"bip-server", "[ADDR:]PORT", "be the UDP and TCP server for the terminal's channels (on loopback\n" \
                                  "by default); OPEN CHANNEL then names this destination"}, \
    {"ics", "FILE", "the device's options; tests that do not apply to it are skipped"}, \
    CATALOGUE_OPTION, \
    CELL_OPTION, \
    {"background", "NAME", "an APN or DNN that the terminal uses for itself; may be repeated"}, \
    {"overlay", "FILE", "changes to every sequence's card, such as the lab's IMSI and key"}, \
    {"observe", "WHAT", "all (the default), or apdu to judge the card interface alone"}, \
    {"timeout", "SECONDS", "how long the terminal may take for a step (default 60)"}, \
    {"boot-timeout", "SECONDS", "how long the terminal may take to start (default: 180 on vpcd or\n" \
                                "with --keep-card; otherwise the start counts towards --timeout)"}, \
    {"keep-card", NULL, "keep one card in the reader, and change its contents at each restart"}, \
    {"restart", "COMMAND", "a shell command that restarts the terminal; implies --keep-card"}, \
    {"slot", "N", "which card of a log to judge (default: the first with a FETCH)"}
/* clang-format on */

struct run_setup {
    struct planner planner;
    struct run_options options;
    struct campaign_options campaign;
    struct origin origin;
    struct terminal *terminal; /* NULL for a log. */
    struct event_log log;
    bool from_card; /* The log is what a test applet has noted. */
    struct test_files test_files;
    struct reader *provisioned; /* The simulated card of --provisioned, or NULL. */
};

/* Whether the terminal is outside stk, and so on the real clock. */
static inline bool run_setup_is_live(const struct run_setup *setup)
{
    return setup->terminal && !setup->terminal->virtual_time;
}

NEVER_NULL const char *terminal_choices(struct arena *arena);
/* Complains, and returns false, if something cannot be had. run_setup_close() must follow either way. */
bool run_setup_open(struct cli *cli, struct run_setup *setup);
/* run_setup_is_live(), with an error that names the option which needs such a terminal. */
bool run_setup_need_live(const struct run_setup *setup, const char *option, struct error *error);
/* Whether `who` is "ask" or "exec:COMMAND", as operator_open() requires. */
bool names_operator(const char *who);
struct operator_link *operator_open(struct cli *cli, const char *who, struct error *error);
/* The result, with where it comes from. `row` named the sequence, or is NULL. */
NEVER_NULL struct value *run_setup_stamp(const struct run_setup *setup, struct arena *arena,
                                         const struct value *result, const struct entry *entry,
                                         const struct ics_row *row, time_t started);
void run_setup_close(struct run_setup *setup);
/* For judging a log. */
struct judge_settings run_setup_settings(const struct run_setup *setup);
/* Whether writing `output` would destroy the file `input`, where "-" is standard input. Either may be NULL.
 */
bool would_replace(const char *output, const char *input);
/* Reports the mistakes in a sequence that can still run. With JSON output, warnings are only in the result.
 */
void warn_of_slips(struct cli *cli, const struct plan *plan);
enum status status_of_verdict(enum verdict verdict);

#endif
