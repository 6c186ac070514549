#include "cmd/common/bench.h"

#include <unistd.h>

#include "cmd/common/card_session.h"
#include "cmd/common/open_card.h"
#include "cmd/common/operator_ask.h"
#include "lib/base/words.h"
#include "lib/link/open.h"
#include "lib/me/reference.h"
#include "lib/trace/event_log.h"

enum {
    LONGEST_TIMEOUT = 24 * 3600,
};

static bool read_options(struct cli *cli, struct run_options *options)
{
    const int observe = cli_choice(cli, "observe", (const char *const[]){"all", "apdu", NULL});
    const char *timeout = cli_option(cli, "timeout");
    double seconds = 0;
    if (timeout && (!text_real(timeout, &seconds) || !(seconds >= 0.001 && seconds <= LONGEST_TIMEOUT))) {
        cli_warn(cli, "--timeout takes seconds, from 0.001 to %d, not '%s'", LONGEST_TIMEOUT, timeout);
        return false;
    }
    *options = (struct run_options){.apdu_only = observe == 1,
                                    .non_removable = cli_switch(cli, "non-removable"),
                                    .timeout = timeout ? SECONDS(seconds) : DEFAULT_TIMEOUT};
    return observe >= 0;
}

static bool open_terminal(struct cli *cli, struct test_bench *bench, const char *link, struct error *error)
{
    static const char faulty[] = "ref:fault=", trace[] = "trace:";
    if (text_starts(link, trace)) {
        const char *text = cli_option(cli, "slot");
        int64_t slot = 0;
        if (text && (!text_number(text, &slot) || slot < 1 || slot > TRACE_SLOTS))
            return FAIL(error, "--slot takes a number from 1 to %d, not '%s'", TRACE_SLOTS, text);
        return event_log_read(&cli->arena, link + strlen(trace), (uint32_t)slot, &bench->log, error);
    }
    bench->planner.fill_gaps = text_is(link, "ref") || text_starts(link, faulty);
    if (bench->planner.fill_gaps)
        bench->terminal = reference_open(text_is(link, "ref") ? NULL : link + strlen(faulty), error);
    else if (text_starts(link, "exec:") || text_starts(link, "vpcd") || text_starts(link, "at:"))
        bench->terminal = terminal_open(link, error);
    else
        error_set(
            error,
            "--me takes ref, ref:fault=NAME, exec:COMMAND, vpcd, at:PORT, trace:FILE or card:SPEC, not '%s'",
            link);
    return bench->terminal != NULL;
}

static bool is_live(const struct test_bench *bench)
{
    return bench->terminal && !bench->terminal->virtual_time;
}

static bool open_operator(struct cli *cli, struct test_bench *bench, struct error *error)
{
    static const char exec[] = "exec:";
    const char *who = cli_option(cli, "operator");
    const bool live = is_live(bench);
    struct operator_link **link = &bench->options.operator_link;
    if (text_is(who, "none") || (!who && !(live && isatty(STDERR_FILENO))))
        return true;
    if (who && !text_is(who, "ask") && !text_starts(who, exec))
        return FAIL(error, "--operator takes ask, none or exec:COMMAND, not '%s'", who);
    if (!live)
        return FAIL(error, "--operator is for a live terminal: --me exec:COMMAND, vpcd or at:PORT");
    *link = who && text_starts(who, exec) ? exec_operator_open(who + strlen(exec), error)
                                          : ask_operator_open(&cli->arena, cli->err.colour, error);
    return *link || !who;
}

static bool open_server(struct cli *cli, struct test_bench *bench, struct error *error)
{
    const char *address = cli_option(cli, "bip-server");
    if (!address)
        return true;
    if (!is_live(bench))
        return FAIL(error, "--bip-server is for a live terminal: --me exec:COMMAND, vpcd or at:PORT");
    struct bip_server *server = ARENA_NEW(&cli->arena, struct bip_server);
    if (!bip_server_open(server, address, error))
        return FAIL_IN(error, "--bip-server");
    bench->options.bip_server = server;
    return true;
}

static bool read_test_files(struct cli *cli, struct test_bench *bench, const char *spec)
{
    struct card_session session;
    struct error error;
    if (!card_session_open_on(cli, &session, spec, SESSION_DUMP))
        return false;
    bench->from_card = test_files_read(&session.client, &bench->test_files, &error);
    if (!bench->from_card)
        cli_warn(cli, "%s", error.message);
    card_session_close(&session);
    return bench->from_card;
}

static bool open_provisioned(struct cli *cli, struct test_bench *bench, struct error *error)
{
    const char *path = cli_option(cli, "provisioned");
    if (!path)
        return true;
    if (!bench->terminal || bench->options.bip_server)
        return FAIL(error, "--provisioned goes with neither a log nor --bip-server");
    if (!file_exists(path))
        return FAIL(error, "there is no %s; 'stk provision --state' makes it", path);
    bench->provisioned = sim_open(&cli->arena, NULL, path, error);
    bench->options.provisioned = bench->provisioned ? sim_card(bench->provisioned) : NULL;
    return bench->provisioned != NULL;
}

bool bench_open(struct cli *cli, struct test_bench *bench)
{
    struct error error;
    const char *link = cli_option(cli, "me");
    *bench = (struct test_bench){0};
    if (cli_option(cli, "slot") && !(link && text_starts(link, "trace:"))) {
        cli_warn(cli, "--slot is for a log: --me trace:FILE");
        return false;
    }
    if (!read_options(cli, &bench->options) ||
        (link && text_starts(link, "card:") && !read_test_files(cli, bench, link + strlen("card:"))))
        return false;
    if (planner_start(&bench->planner, &cli->arena, cli_option(cli, "ics"), &error) &&
        (bench->from_card || open_terminal(cli, bench, link ? link : "ref", &error)) &&
        open_server(cli, bench, &error) && open_provisioned(cli, bench, &error) &&
        open_operator(cli, bench, &error))
        return true;
    cli_warn(cli, "%s", error.message);
    return false;
}

void bench_close(struct test_bench *bench)
{
    if (bench->terminal)
        bench->terminal->ops->close(bench->terminal);
    if (bench->options.bip_server)
        bip_server_close(bench->options.bip_server);
    if (bench->options.operator_link)
        bench->options.operator_link->ops->close(bench->options.operator_link);
}

enum status status_of_verdict(enum verdict verdict)
{
    if (verdict == VERDICT_FAIL)
        return STATUS_FAILED;
    return verdict == VERDICT_PASS || verdict == VERDICT_SKIPPED ? STATUS_OK : STATUS_INCONCLUSIVE;
}
