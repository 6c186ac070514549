#include <fcntl.h>
#include <unistd.h>

#include "cmd/common/interrupt.h"
#include "cmd/common/network_options.h"
#include "cmd/common/run_setup.h"
#include "cmd/run/network.h"
#include "cmd/run/outputs.h"
#include "cmd/run/progress.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/link/reader/simulated.h"
#include "lib/seq/campaign/campaign.h"
#include "lib/seq/campaign/journal.h"
#include "lib/seq/report/result.h"

enum {
    MOST_TABLES = 3, /* More sequences than this get a line each. */
};

struct session {
    struct cli *cli;
    struct run_setup setup;
    struct attempts *attempts; /* In the log, if one is judged. */
    struct campaign campaign;
    struct journal journal;
    struct outputs outputs;
    struct progress progress;
    size_t counts[VERDICT_SKIPPED + 1];
    size_t earlier; /* So many of those have their verdict from the file of --resume. */
    bool tables, stopped;
    enum status status;
};

static void stop_with(struct session *session, const char *message)
{
    session->status = cli_refuse(session->cli, "%s", message);
    session->stopped = true;
}

static const struct value *run_terminal(struct session *session, struct arena *arena, const struct plan *plan)
{
    struct campaign *campaign = &session->campaign;
    const struct value *result = campaign_run(campaign, arena, plan);
    campaign->unusable |=
        session->setup.provisioned && !sim_save(session->setup.provisioned, &campaign->error);
    if (campaign->unusable)
        stop_with(session, campaign->error.message);
    return campaign->unusable ? NULL : result;
}

static const struct value *run_log(struct session *session, struct arena *arena, const struct plan *plan)
{
    struct run_setup *setup = &session->setup;
    struct error error;
    if (setup->from_card)
        return read_back(arena, plan, setup->test_files, run_setup_settings(setup));
    const struct value *result =
        replay_result(arena, plan, &setup->log, session->attempts, run_setup_settings(setup), &error);
    if (!result)
        stop_with(session, error.message);
    return result;
}

/* Which attempt in a log is whose depends on all the sequences that are named. */
static void look_for_attempts(struct session *session, const struct choices *choices)
{
    struct run_setup *setup = &session->setup;
    struct arena arena = {0};
    session->attempts = attempts_start(&session->cli->arena, &setup->log, setup->options.background);
    for (const struct choice *choice = choices->first; choice; choice = choice->next, arena_reset(&arena)) {
        struct plan plan;
        struct error ignored;
        if (plan_make(&setup->planner, &arena, choice, &plan, &ignored) == PLAN_READY)
            attempts_look_for(session->attempts, &plan.sequence);
    }
    arena_free(&arena);
}

static size_t finished(const struct session *session)
{
    return session->counts[VERDICT_PASS] + session->counts[VERDICT_FAIL] +
           session->counts[VERDICT_INCONCLUSIVE] + session->counts[VERDICT_SKIPPED];
}

static void count(struct session *session, enum verdict verdict)
{
    session->counts[verdict]++;
    session->progress.done++;
    session->status = status_worst(session->status, status_of_verdict(verdict));
}

/* A sequence that was interrupted is left to be run again. */
static void keep_result(struct session *session, const struct value *result, enum verdict verdict)
{
    struct error error;
    if (session->journal.path && !(interrupt_seen() && verdict != VERDICT_PASS) &&
        !journal_add(&session->journal, result, run_setup_is_live(&session->setup), &error))
        stop_with(session, error.message);
}

static void report(struct session *session, const struct value *result)
{
    struct cli *cli = session->cli;
    const enum verdict verdict = verdict_of(value_get_text(result, "verdict"));
    keep_result(session, result, verdict);
    if (!cli->json && session->tables && finished(session) > session->earlier)
        writer_char(&cli->out, '\n');
    if (cli->json)
        value_write_line(&cli->out, result);
    else if (session->tables)
        write_result(&cli->out, result, cli_switch(cli, "bytes"));
    else
        write_result_line(&cli->out, result);
    count(session, verdict);
    session->stopped |= !writer_flush(&cli->out) || (verdict == VERDICT_FAIL && cli_switch(cli, "fail-fast"));
}

static void run_choices(struct session *session, const struct choices *choices)
{
    struct arena arena = {0};
    for (const struct choice *choice = choices->first; choice && !session->stopped && !interrupt_seen();
         choice = choice->next) {
        struct plan plan;
        struct error error;
        const struct value *result = NULL;
        const time_t started = time(NULL);
        arena_reset(&arena);
        const enum plan_status status = plan_make(&session->setup.planner, &arena, choice, &plan, &error);
        const enum verdict earlier = journal_verdict(&session->journal, plan.entry);
        if (earlier != VERDICT_OPEN) {
            count(session, earlier);
            session->earlier++;
        } else if (status == PLAN_BROKEN) {
            session->status = cli_refuse(session->cli, "%s", error.message);
        } else if (status == PLAN_READY) {
            warn_of_slips(session->cli, &plan);
            progress_begin(&session->progress, plan.entry->id);
            result = (session->setup.terminal ? run_terminal : run_log)(session, &arena, &plan);
            progress_end(&session->progress);
        } else {
            result = result_without_run(&arena, plan.entry,
                                        status == PLAN_SKIPPED ? VERDICT_SKIPPED : VERDICT_INCONCLUSIVE,
                                        error.message);
        }
        if (result)
            report(session, run_setup_stamp(&session->setup, &arena,
                                            run_network_stamp(&session->setup, &arena, result), plan.entry,
                                            choice->row, started));
    }
    arena_free(&arena);
}

/* Runs each line as it comes; or with `gathered`, only adds its sequences to those. */
static void read_standard_input(struct session *session, struct choices *gathered)
{
    struct lines lines;
    struct error error;
    struct bytes line;
    lines_start(&lines, &session->cli->arena, file_name("-"), STDIN_FILENO, (struct bytes){0});
    lines.output = &session->cli->out;
    for (enum read_status status; !session->stopped && interrupt_await_input(&lines) &&
                                  (status = lines_next(&lines, &line, &error)) != READ_END;) {
        struct choices choices = {0};
        if (status != READ_OK || !catalogue_select_line(&session->setup.planner.catalogue, &lines, line,
                                                        gathered ? gathered : &choices, &error))
            session->status = cli_refuse(session->cli, "%s", error.message);
        else
            run_choices(session, &choices);
        session->stopped |= status == READ_FAILED;
    }
}

static bool open_journal(struct session *session, struct error *error)
{
    struct cli *cli = session->cli;
    struct journal *journal = &session->journal;
    const char *path = cli_option(cli, "resume");
    if (path && !journal_open(journal, &cli->arena, path, &session->setup.origin, error))
        return FAIL_IN(error, "--resume");
    if (journal->mended)
        cli_warn(cli, "%s: its last line was cut short, so that sequence is run again", path);
    if (journal->foreign)
        cli_warn(cli, "%s: %zu result%s in it had another link or ICS, and will stand", path,
                 journal->foreign, plural(journal->foreign));
    return true;
}

/* `option` names a file that the run will replace, so the run must not need that file for anything else. */
static bool check_output(const struct cli *cli, const char *option, struct error *error)
{
    static const char *const files[] = {"record",  "pcap",   "provisioned", "ics",
                                        "overlay", "resume", "network"};
    const char *path = cli_option(cli, option);
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (!text_is(files[i], option) && new_file_collides(path, cli_option(cli, files[i])))
            return FAIL(error, "--%s and --%s name the same file", option, files[i]);
    for (size_t i = 0; i < cli->operand_count; i++)
        if (would_replace(path, cli->operands[i]))
            return FAIL(error, "--%s would replace the sequences in %s", option, path);
    return true;
}

static bool open_outputs(struct session *session, struct error *error)
{
    struct cli *cli = session->cli;
    const char *record = cli_option(cli, "record"), *pcap = cli_option(cli, "pcap");
    if (!record && !pcap)
        return true;
    if (!check_output(cli, "record", error) || !check_output(cli, "pcap", error))
        return false;
    if (!session->setup.terminal)
        return FAIL(error, "a log is not run, so there is nothing to record");
    session->setup.options.listen = outputs_listen;
    session->setup.options.context = &session->outputs;
    return outputs_open(&session->outputs, &cli->arena, record, pcap,
                        value_count(session->journal.verdicts) > 0, error);
}

static void open_progress(struct session *session, size_t planned)
{
    const struct run_setup *setup = &session->setup;
    const bool long_run = run_setup_is_live(setup) && session->campaign.options.keep_card;
    struct progress *progress = &session->progress;
    *progress = (struct progress){&session->cli->err, .planned = planned};
    if (planned != 1 && (long_run || isatty(STDERR_FILENO)))
        progress->style =
            isatty(STDERR_FILENO) && !setup->options.operator_link ? PROGRESS_IN_PLACE : PROGRESS_LINES;
    if (long_run && setup->terminal->fresh_start == FRESH_BY_RESET && !session->campaign.options.restart &&
        !setup->options.operator_link)
        cli_warn(session->cli, "there is no --restart and no operator, so each start-up waits for the "
                               "terminal to reset the card");
}

static void write_totals(const struct session *session)
{
    static const char *const words[] = {[VERDICT_PASS] = "passed",
                                        [VERDICT_FAIL] = "failed",
                                        [VERDICT_INCONCLUSIVE] = "inconclusive",
                                        [VERDICT_SKIPPED] = "skipped"};
    for (size_t verdict = VERDICT_PASS; verdict < COUNT_OF(words); verdict++)
        if (session->counts[verdict] || verdict <= VERDICT_FAIL)
            writer_printf(&session->cli->out, "%s%zu %s", verdict == VERDICT_PASS ? "\n" : ", ",
                          session->counts[verdict], words[verdict]);
    if (session->earlier)
        writer_printf(&session->cli->out, ", %zu of them before this run", session->earlier);
    if (session->campaign.options.share_sessions)
        writer_printf(&session->cli->out, ", with %zu start-up%s", session->campaign.start_ups,
                      plural(session->campaign.start_ups));
    writer_puts(&session->cli->out,
                session->setup.options.apdu_only ? ", on the card interface only\n" : "\n");
}

static void run_session(struct session *session)
{
    const struct campaign_options options = session->setup.campaign;
    struct cli *cli = session->cli;
    struct catalogue *catalogue = &session->setup.planner.catalogue;
    struct choices choices = {0};
    struct error error;
    bool from_input = false,
         ok = !cli_switch(cli, "all") || catalogue_select(catalogue, "*", &choices, &error);
    for (size_t i = 0; ok && i < cli->operand_count; i++) {
        from_input |= text_is(cli->operands[i], "-");
        ok =
            text_is(cli->operands[i], "-") || catalogue_select(catalogue, cli->operands[i], &choices, &error);
    }
    if (!ok || !open_journal(session, &error) || !open_outputs(session, &error)) {
        stop_with(session, error.message);
        return;
    }
    session->tables =
        cli_switch(cli, "steps") || cli_switch(cli, "bytes") || (!from_input && choices.count <= MOST_TABLES);
    if (session->setup.terminal)
        campaign_open(&session->campaign, session->setup.terminal, session->setup.options, options);
    interrupt_catch();
    /* A card that stays in the reader must not fall silent while we wait for a line. */
    const bool from_log = !session->setup.terminal && !session->setup.from_card;
    if (from_input && (options.keep_card || from_log)) {
        read_standard_input(session, &choices);
        from_input = false;
    }
    if (from_log)
        look_for_attempts(session, &choices);
    if (options.share_sessions)
        campaign_order(&session->campaign, &session->setup.planner, &choices);
    open_progress(session, from_input ? 0 : choices.count);
    run_choices(session, &choices);
    if (from_input)
        read_standard_input(session, NULL);
    if (!cli->json && finished(session) > 1)
        write_totals(session);
    if (interrupt_seen()) {
        cli_warn(cli, "interrupted; the results so far are complete");
        session->status = status_worst(session->status, STATUS_INCONCLUSIVE);
    } else if (cli->out.failure) {
        session->status = status_worst(session->status, STATUS_INCONCLUSIVE); /* The rest has not run. */
    } else if (!finished(session) && session->status == STATUS_OK) {
        stop_with(session, "standard input named no sequence");
    }
}

static enum status run_sequences(struct cli *cli)
{
    if (!cli->operand_count && !cli_switch(cli, "all"))
        return cli_refuse(cli,
                          "name a sequence, such as display-text/1.1, or give --all; see 'stk seq list'");
    struct session session = {.cli = cli, .status = STATUS_UNUSABLE};
    struct error error;
    /* Or a closed standard error would be the next pipe or file that we open, and get the progress. */
    if (fcntl(STDERR_FILENO, F_GETFD) < 0)
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    if (run_setup_open(cli, &session.setup) && run_network_open(cli, &session.setup)) {
        session.status = STATUS_OK;
        run_session(&session);
    }
    if (!outputs_close(&session.outputs, finished(&session) > session.earlier, &error))
        session.status = cli_refuse(cli, "%s", error.message);
    journal_close(&session.journal);
    campaign_close(&session.campaign);
    run_network_close(&session.setup);
    run_setup_close(&session.setup);
    return session.status;
}

const struct applet run_applet = {
    .name = "run",
    .summary = "run test sequences against a terminal, or judge its log",
    .operands = "SEQUENCE…",
    .about = "Plays the card, the user and the network, and judges the terminal. A SEQUENCE is an id\n"
             "(display-text/1.1), a family, a glob, a reference or clause (27.22.4.27.2/2.1), or a file.\n"
             "With -, names or the lines of 'stk ics eval' are read from standard input. The exit status\n"
             "is 1 if a sequence failed, and otherwise 3 if one was inconclusive.",
    .options =
        (const struct cli_option[]){
            {"all", NULL, "run every sequence"},
            SETUP_OPTIONS,
            NETWORK_OPTIONS("judge the network's steps from a capture: a file, with --me trace:LOG,\n"
                            "or live:INTERFACE during the run (needs tshark)"),
            {"network-operator", "WHO", "a second operator, for the network's steps: ask or exec:COMMAND"},
            {"device", "NAME", "the name of the device under test, for results and reports"},
            {"share-sessions", NULL,
             "restart the terminal only where a sequence needs it; reorders the\n"
             "sequences, and implies --keep-card"},
            {"resume", "FILE", "add each result to FILE, and leave out sequences with a verdict there"},
            {"non-removable", NULL, "let the card choose its timer identifiers (TS 31.117 10.4.21)"},
            {"provisioned", "FILE",
             "let the test applet play the card's part; FILE is a simulated card\n"
             "from 'stk provision --state'"},
            {"record", "FILE", "write the events as JSON Lines, which --me trace:FILE judges again"},
            {"pcap", "FILE", "write the APDUs as a GSMTAP capture"},
            {"fail-fast", NULL, "stop at the first failure"},
            {"steps", NULL, "show every step (the default for up to three sequences as arguments)"},
            {"bytes", NULL, "show every step, with the bytes of each toolkit message"},
            {0},
        },
    .example = "stk run open-channel/2.1 --record r.jsonl\n"
               "stk ics eval smartphone --applicable | stk run - --ics smartphone",
    .run = run_sequences,
};
