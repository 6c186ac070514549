#include "cmd/common/run_setup.h"

#include <unistd.h>

#include "cmd/common/card_session.h"
#include "cmd/common/operator_ask.h"
#include "cmd/common/planning.h"
#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/link/links.h"
#include "lib/link/reader/simulated.h"
#include "lib/me/pretend_network.h"
#include "lib/me/reference.h"
#include "lib/seq/play/edition.h"
#include "lib/trace/event_log.h"

enum {
    LONGEST_TIMEOUT = 24 * 3600,
};

/* Leaves `time` alone if the option is not given. */
static bool read_seconds(struct cli *cli, const char *option, int64_t *time)
{
    const char *text = cli_option(cli, option);
    double seconds = 0;
    if (text && (!text_real(text, &seconds) || !(seconds >= 0.001 && seconds <= LONGEST_TIMEOUT))) {
        cli_warn(cli, "--%s takes seconds, from 0.001 to %d, not '%s'", option, LONGEST_TIMEOUT, text);
        return false;
    }
    *time = text ? SECONDS(seconds) : *time;
    return true;
}

static bool read_options(struct cli *cli, struct run_options *options)
{
    const int observe = cli_choice(cli, "observe", (const char *const[]){"all", "apdu", NULL});
    struct value *background = value_add_list(&cli->arena, NULL, NULL);
    VALUE_EACH (option, cli->options)
        if (text_is(option->key, "background"))
            value_add_text(&cli->arena, background, NULL, option->text);
    *options = (struct run_options){.background = background,
                                    .apdu_only = observe == 1,
                                    .non_removable = cli_switch(cli, "non-removable"),
                                    .timeout = DEFAULT_TIMEOUT};
    return read_seconds(cli, "timeout", &options->timeout) && observe >= 0;
}

const char *terminal_choices(struct arena *arena)
{
    return link_choices(arena, TO_TERMINAL);
}

static bool read_log(struct cli *cli, struct run_setup *setup, const char *path, struct error *error)
{
    const char *text = cli_option(cli, "slot");
    int64_t slot = 0;
    if (text && (!text_number(text, &slot) || slot < 1 || slot > TRACE_SLOTS))
        return FAIL(error, "--slot takes a number from 1 to %d, not '%s'", TRACE_SLOTS, text);
    if (!event_log_read(&cli->arena, path, (uint32_t)slot, &setup->log, error))
        return false;
    if (!cli_option(cli, "edition"))
        edition_choose_for_log(&setup->planner, &setup->log);
    return true;
}

static bool open_link(struct cli *cli, struct run_setup *setup, const struct link *link, const char *argument,
                      struct error *error)
{
    if (link->kind == LINK_LOG)
        return read_log(cli, setup, argument, error);
    if (link->kind == LINK_APPLET_NOTES)
        return true;
    setup->planner.fill_gaps = link->kind == LINK_BUILT_IN;
    setup->terminal =
        (link->kind == LINK_BUILT_IN ? reference_open_as : link->open_terminal)(argument, error);
    return setup->terminal != NULL;
}

bool run_setup_need_live(const struct run_setup *setup, const char *option, struct error *error)
{
    return run_setup_is_live(setup) ||
           FAIL(error, "--%s is for a live terminal: --me exec:COMMAND, vpcd or at:PORT", option);
}

static const char exec_prefix[] = "exec:";

bool names_operator(const char *who)
{
    return text_is(who, "ask") || text_starts(who, exec_prefix);
}

struct operator_link *operator_open(struct cli *cli, const char *who, struct error *error)
{
    return text_is(who, "ask") ? ask_operator_open(&cli->arena, cli->err.colour, error)
                               : exec_operator_open(who + strlen(exec_prefix), error);
}

static bool open_operator(struct cli *cli, struct run_setup *setup, struct error *error)
{
    const char *who = cli_option(cli, "operator");
    if (text_is(who, "none") || (!who && !(run_setup_is_live(setup) && isatty(STDERR_FILENO))))
        return true;
    if (who && !names_operator(who))
        return FAIL(error, "--operator takes ask, none or exec:COMMAND, not '%s'", who);
    if (!run_setup_need_live(setup, "operator", error))
        return false;
    setup->options.operator_link = operator_open(cli, who ? who : "ask", error);
    return setup->options.operator_link || !who; /* By default, a run goes on with nobody to ask. */
}

static bool open_server(struct cli *cli, struct run_setup *setup, struct error *error)
{
    const char *address = cli_option(cli, "bip-server");
    if (!address)
        return true;
    if (!run_setup_need_live(setup, "bip-server", error))
        return false;
    struct bip_server *server = ARENA_NEW(&cli->arena, struct bip_server);
    if (!bip_server_open(server, address, error))
        return FAIL_IN(error, "--bip-server");
    setup->options.bip_server = server;
    return true;
}

static bool read_test_files(struct cli *cli, struct run_setup *setup, const char *spec)
{
    struct card_session session;
    struct error error;
    if (!card_session_open_on(cli, &session, spec, SESSION_DUMP))
        return false;
    setup->from_card = test_files_read(&session.client, &setup->test_files, &error);
    if (!setup->from_card)
        cli_warn(cli, "%s", error.message);
    card_session_close(&session);
    return setup->from_card;
}

static bool open_provisioned(struct cli *cli, struct run_setup *setup, struct error *error)
{
    const char *path = cli_option(cli, "provisioned");
    if (!path)
        return true;
    if (!setup->terminal || setup->options.bip_server)
        return FAIL(error, "--provisioned goes with neither a log nor --bip-server");
    if (!file_exists(path))
        return FAIL(error, "there is no %s; 'stk provision --state' makes it", path);
    setup->provisioned = sim_open(&cli->arena, NULL, path, error);
    setup->options.provisioned = setup->provisioned ? sim_card(setup->provisioned) : NULL;
    return setup->provisioned != NULL;
}

static bool name_origin(struct cli *cli, struct run_setup *setup, const struct link *link,
                        struct error *error)
{
    const char *device = cli_option(cli, "device"), *spec = cli_option(cli, "me");
    const struct ics *ics = setup->planner.declared;
    if (device && (!*device || text_is(device, BUILT_IN_TERMINAL)))
        return FAIL(error, "--device takes the name of what is under test, not '%s'", device);
    setup->origin =
        (struct origin){link->kind == LINK_BUILT_IN ? BUILT_IN_TERMINAL
                        : device                    ? device
                                                    : spec,
                        text_is(spec, "ref") ? NULL : spec, cli_option(cli, "ics"),
                        ics ? origin_ics_hash(&cli->arena, ics) : NULL, cli_option(cli, "overlay")};
    return true;
}

static bool open_overlay(struct cli *cli, struct run_setup *setup, struct error *error)
{
    const char *path = cli_option(cli, "overlay");
    if (path && cli_option(cli, "provisioned"))
        return FAIL(error, "--overlay does not go with --provisioned, whose card has its own contents");
    return !path || planner_set_overlay(&setup->planner, path, error) || FAIL_IN(error, "--overlay");
}

static bool read_campaign_options(struct cli *cli, struct run_setup *setup)
{
    struct campaign_options *options = &setup->campaign;
    *options = (struct campaign_options){.share_sessions = cli_switch(cli, "share-sessions"),
                                         .restart = cli_option(cli, "restart"),
                                         .routine_network = pretend_network_reply};
    options->keep_card = cli_switch(cli, "keep-card") || options->share_sessions || options->restart;
    if (!read_seconds(cli, "boot-timeout", &options->boot_timeout))
        return false;
    if (!setup->terminal && (options->keep_card || options->boot_timeout))
        cli_warn(cli, "a log is not run, so it has no card to keep and no terminal to start");
    else if (options->restart && !*options->restart)
        cli_warn(cli, "--restart needs a command");
    else if (options->share_sessions && setup->provisioned)
        cli_warn(cli, "--share-sessions does not go with --provisioned, whose card holds one test");
    else
        return true;
    return false;
}

bool run_setup_open(struct cli *cli, struct run_setup *setup)
{
    struct error error;
    const char *spec = cli_option(cli, "me"), *argument;
    const struct link *link = link_find(TO_TERMINAL, spec ? spec : "ref", &argument, &error);
    *setup = (struct run_setup){0};
    if (!link) {
        cli_warn(cli, "%s", error.message);
        return false;
    }
    if (cli_option(cli, "slot") && link->kind != LINK_LOG) {
        cli_warn(cli, "--slot is for a log: --me trace:FILE");
        return false;
    }
    if (!read_options(cli, &setup->options) ||
        (link->kind == LINK_APPLET_NOTES && !read_test_files(cli, setup, argument)))
        return false;
    if (planner_from_options(cli, &setup->planner, &error) && open_overlay(cli, setup, &error) &&
        open_link(cli, setup, link, argument, &error) && name_origin(cli, setup, link, &error) &&
        open_server(cli, setup, &error) && open_provisioned(cli, setup, &error) &&
        open_operator(cli, setup, &error))
        return read_campaign_options(cli, setup);
    cli_warn(cli, "%s", error.message);
    return false;
}

struct value *run_setup_stamp(const struct run_setup *setup, struct arena *arena, const struct value *result,
                              const struct entry *entry, const struct ics_row *row, time_t started)
{
    struct value *stamped = MAP_OF(arena, ALL_OF(result));
    const struct value *refs = value_get(entry_value(&setup->planner.catalogue, arena, entry), "refs");
    value_set(arena, stamped, ONLY_IF(setup->planner.catalogue.setting.edition_14, TEXT("edition", "14")));
    value_set(arena, stamped, ONLY_IF(setup->planner.catalogue.setting.pcs_1900, TEXT("cell", "pcs1900")));
    origin_stamp(arena, stamped, &setup->origin, refs, row, started);
    return stamped;
}

void run_setup_close(struct run_setup *setup)
{
    if (setup->terminal)
        setup->terminal->ops->close(setup->terminal);
    if (setup->options.bip_server)
        bip_server_close(setup->options.bip_server);
    if (setup->options.operator_link)
        setup->options.operator_link->ops->close(setup->options.operator_link);
}

struct judge_settings run_setup_settings(const struct run_setup *setup)
{
    const struct run_options *options = &setup->options;
    return (struct judge_settings){.apdu_only = options->apdu_only,
                                   .timeout = options->timeout,
                                   .non_removable = options->non_removable,
                                   .background = options->background};
}

bool would_replace(const char *output, const char *input)
{
    const char *path = text_is(input, "-") ? "/dev/stdin" : input;
    return path && file_is_regular(path) && new_file_collides(output, path);
}

void warn_of_slips(struct cli *cli, const struct plan *plan)
{
    VALUE_EACH (slip, plan->sequence.slips)
        if (!cli->json || text_is(value_get_text(slip, "severity"), "error"))
            cli_warn(cli, "%s: %s: %s", plan->entry->file, plan->entry->id, value_get_text(slip, "message"));
}

enum status status_of_verdict(enum verdict verdict)
{
    if (verdict == VERDICT_FAIL)
        return STATUS_FAILED;
    return verdict == VERDICT_PASS || verdict == VERDICT_SKIPPED ? STATUS_OK : STATUS_INCONCLUSIVE;
}
