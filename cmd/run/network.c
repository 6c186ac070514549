#include "cmd/run/network.h"

#include "cmd/common/network_options.h"
#include "lib/base/build.h"
#include "lib/link/links.h"
#include "lib/network/join.h"
#include "lib/network/live.h"

static bool open_operator(struct cli *cli, struct run_setup *setup, struct error *error)
{
    const char *who = cli_option(cli, "network-operator");
    if (!who)
        return true;
    if (!names_operator(who))
        return FAIL(error, "--network-operator takes ask or exec:COMMAND, not '%s'", who);
    if (!run_setup_need_live(setup, "network-operator", error))
        return false;
    struct operator_link *link = operator_open(cli, who, error);
    if (link)
        setup->options.operator_link = operator_pair(&cli->arena, setup->options.operator_link, link);
    return link != NULL;
}

static bool join_capture(struct cli *cli, struct run_setup *setup, const char *log, struct error *error)
{
    struct capture capture;
    struct clocks clocks;
    const int64_t timeout = setup->options.timeout;
    const bool ok =
        network_read(cli, log, timeout, &capture, &clocks, error) &&
        join_log(&cli->arena, &setup->log, &capture, cli_option(cli, "imsi"), clocks, timeout, error);
    if (ok && capture.problem)
        cli_warn(cli, "%s was not read to its end: %s", capture.name, capture.problem);
    capture_close(&capture);
    return ok;
}

static bool watch(struct cli *cli, struct run_setup *setup, struct error *error)
{
    const char *interface = network_interface(cli);
    if (!interface)
        return FAIL(
            error,
            "a capture file goes with a log (--me trace:FILE); during a run, use --network live:INTERFACE");
    if (!run_setup_need_live(setup, arena_printf(&cli->arena, "network live:%s", interface), error))
        return false;
    if (cli_option(cli, "network-offset"))
        return FAIL(error, "--network-offset is for a capture file; a live one has the clock of the run");
    if (!*interface)
        return FAIL(error, "--network live: needs an interface, such as live:any");
    setup->options.observer =
        live_capture_open(&cli->arena, interface, cli_option(cli, "imsi"), setup->options.timeout, error);
    return setup->options.observer != NULL;
}

static bool open_capture(struct cli *cli, struct run_setup *setup, struct error *error)
{
    if (!cli_option(cli, "network"))
        return network_options_fit(cli, error);
    const char *spec = cli_option(cli, "me"), *log = NULL;
    const struct link *link = spec ? link_find(TO_TERMINAL, spec, &log, error) : NULL;
    return link && link->kind == LINK_LOG ? join_capture(cli, setup, log, error) : watch(cli, setup, error);
}

bool run_network_open(struct cli *cli, struct run_setup *setup)
{
    struct error error;
    const bool ok = open_operator(cli, setup, &error) && open_capture(cli, setup, &error);
    if (!ok)
        cli_warn(cli, "%s", error.message);
    return ok;
}

const struct value *run_network_stamp(const struct run_setup *setup, struct arena *arena,
                                      const struct value *result)
{
    return setup->log.join ? MAP_OF(arena, ALL_OF(result), VALUE("network", setup->log.join->summary))
                           : result;
}

void run_network_close(struct run_setup *setup)
{
    if (setup->options.observer)
        live_capture_close(setup->options.observer);
}
