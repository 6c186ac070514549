#include <unistd.h>

#include "cmd/common/interrupt.h"
#include "cmd/common/run_setup.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/link/reader/simulated.h"
#include "lib/seq/report/result.h"
#include "lib/trace/gsmtap.h"

enum {
    MOST_TABLES = 3, /* More sequences than this get a line each. */
};

struct session {
    struct cli *cli;
    struct run_setup setup;
    struct new_file record, pcap;
    struct attempts *attempts; /* In the log, if one is judged. */
    struct arena event_arena;
    int64_t earlier_runs, latest; /* A capture's time goes on from one run to the next. */
    size_t counts[VERDICT_SKIPPED + 1], planned;
    bool tables, stopped;
    enum status status;
};

static void listen_to_run(void *context, const struct event *event)
{
    struct session *session = context;
    if (session->record.path) {
        arena_reset(&session->event_arena);
        value_write_line(&session->record.writer, event_to_value(&session->event_arena, event));
        if (!session->record.temporary) /* It may share its descriptor with the results. */
            writer_flush(&session->record.writer);
    }
    if (event->kind == EVENT_START)
        session->earlier_runs = session->latest;
    struct event shifted = *event;
    session->latest = shifted.time += session->earlier_runs;
    if (session->pcap.path)
        gsmtap_write_event(&session->pcap.writer, &shifted);
}

static void stop_with(struct session *session, const char *message)
{
    session->status = cli_refuse(session->cli, "%s", message);
    session->stopped = true;
}

static const struct value *run_live(struct session *session, struct arena *arena, const struct plan *plan)
{
    struct run run;
    if (!run_start(&run, arena, plan, session->setup.terminal, session->setup.options)) {
        if (!interrupt_seen())
            stop_with(session, run.error.message);
        return NULL;
    }
    while (!interrupt_seen() && run_advance(&run))
        continue;
    run_stop(&run);
    run.unusable |= session->setup.provisioned && !sim_save(session->setup.provisioned, &run.error);
    if (run.unusable)
        stop_with(session, run.error.message);
    return run.unusable ? NULL : result_of_run(arena, &run.judge);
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

/* A line on a terminal's standard error that the next one replaces; NULL clears it. With an operator it
 * stays, since questions come below it. */
static void show_progress(struct session *session, const struct entry *entry)
{
    struct writer *err = &session->cli->err;
    const bool stays = session->setup.options.operator_link != NULL;
    if (!isatty(STDERR_FILENO) || session->planned == 1)
        return;
    writer_puts(err, stays ? "" : "\r\033[K");
    if (entry) {
        writer_printf(err, "%zu", finished(session) + 1);
        if (session->planned)
            writer_printf(err, " of %zu", session->planned);
        writer_puts(err, ": ");
        writer_styled(err, STYLE_PLAIN, entry->id);
        writer_puts(err, stays ? "\n" : "");
    }
    writer_flush(err);
}

static void report(struct session *session, const struct value *result)
{
    struct cli *cli = session->cli;
    const enum verdict verdict = verdict_of(value_get_text(result, "verdict"));
    if (!cli->json && session->tables && finished(session))
        writer_char(&cli->out, '\n');
    (cli->json ? value_write_line : session->tables ? write_result : write_result_line)(&cli->out, result);
    session->counts[verdict]++;
    session->status = status_worst(session->status, status_of_verdict(verdict));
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
        if (status == PLAN_BROKEN) {
            session->status = cli_refuse(session->cli, "%s", error.message);
        } else if (status == PLAN_READY) {
            warn_of_slips(session->cli, &plan);
            show_progress(session, plan.entry);
            result = (session->setup.terminal ? run_live : run_log)(session, &arena, &plan);
            show_progress(session, NULL);
        } else {
            result = result_without_run(&arena, plan.entry,
                                        status == PLAN_SKIPPED ? VERDICT_SKIPPED : VERDICT_INCONCLUSIVE,
                                        error.message);
        }
        if (result)
            report(session,
                   run_setup_stamp(&session->setup, &arena, result, plan.entry, choice->row, started));
    }
    arena_free(&arena);
}

/* With `later`, the sequences are only added to that list. */
static void run_standard_input(struct session *session, struct choices *later)
{
    struct lines lines;
    struct error error;
    struct bytes line;
    lines_start(&lines, &session->cli->arena, file_name("-"), STDIN_FILENO, (struct bytes){0});
    lines.output = &session->cli->out;
    for (enum read_status status; !session->stopped && interrupt_await_input(&lines) &&
                                  (status = lines_next(&lines, &line, &error)) != READ_END;) {
        struct choices choices = {0};
        if (status == READ_OK && catalogue_select_line(&session->setup.planner.catalogue, &lines, line,
                                                       later ? later : &choices, &error))
            run_choices(session, &choices);
        else
            session->status = cli_refuse(session->cli, "%s", error.message);
        session->stopped |= status == READ_FAILED;
    }
}

static bool open_outputs(struct session *session, struct error *error)
{
    struct cli *cli = session->cli;
    const char *record = cli_option(cli, "record"), *pcap = cli_option(cli, "pcap");
    if (!record && !pcap)
        return true;
    static const char *const files[] = {"record",  "pcap",   "provisioned", "ics",
                                        "overlay", "resume", "network"};
    for (size_t output = 0; output < 2; output++)
        for (size_t other = output + 1; other < COUNT_OF(files); other++)
            if (new_file_collides(cli_option(cli, files[output]), cli_option(cli, files[other])))
                return FAIL(error, "--%s and --%s name the same file", files[output], files[other]);
    if (!session->setup.terminal)
        return FAIL(error, "a log is not run, so there is nothing to record");
    session->setup.options.listen = listen_to_run;
    session->setup.options.context = session;
    if ((record && !new_file_open(&session->record, &cli->arena, record, error)) ||
        (pcap && !new_file_open(&session->pcap, &cli->arena, pcap, error)))
        return false;
    if (pcap)
        gsmtap_write_start(&session->pcap.writer);
    return true;
}

/* A run that never began leaves the old file alone. */
static void close_output(struct session *session, struct new_file *file)
{
    struct error error;
    if (file->path && !finished(session))
        new_file_discard(file);
    else if (file->path && !new_file_commit(file, &error))
        session->status = cli_refuse(session->cli, "%s", error.message);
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
    writer_puts(&session->cli->out,
                session->setup.options.apdu_only ? ", on the card interface only\n" : "\n");
}

static void run_session(struct session *session)
{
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
    if (!ok || !open_outputs(session, &error)) {
        stop_with(session, error.message);
        return;
    }
    session->planned = from_input ? 0 : choices.count;
    session->tables = cli_switch(cli, "steps") || (!from_input && choices.count <= MOST_TABLES);
    interrupt_catch();
    const bool from_log = !session->setup.terminal && !session->setup.from_card;
    if (from_log && from_input)
        run_standard_input(session, &choices);
    if (from_log)
        look_for_attempts(session, &choices);
    run_choices(session, &choices);
    if (from_input && !from_log)
        run_standard_input(session, NULL);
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
    if (run_setup_open(cli, &session.setup)) {
        session.status = STATUS_OK;
        run_session(&session);
    }
    close_output(&session, &session.record);
    close_output(&session, &session.pcap);
    run_setup_close(&session.setup);
    arena_free(&session.event_arena);
    return session.status;
}

const struct applet run_applet = {
    .name = "run",
    .summary = "run test sequences against a terminal, or judge its log",
    .operands = "SEQUENCE…",
    .about = "Plays the card, the user and the network, and judges the terminal. A SEQUENCE is an id, a\n"
             "reference (27.22.4.27.2/2.1), a glob, a family, a file, or - for ids or the lines of\n"
             "'stk ics eval' on standard input.",
    .options =
        (const struct cli_option[]){
            {"all", NULL, "run every sequence"},
            SETUP_OPTIONS,
            {"device", "NAME", "what is under test, for results and reports"},
            {"non-removable", NULL, "apply the exceptions of TS 31.117: the card chooses its timers"},
            {"provisioned", "FILE", "let the test applet of this simulated card play the card's part"},
            {"record", "FILE", "write the events as JSON Lines"},
            {"pcap", "FILE", "write the APDUs as a GSMTAP capture"},
            {"fail-fast", NULL, "stop at the first failure"},
            {"steps", NULL, "show every step, also of many sequences"},
            {0},
        },
    .example = "stk run open-channel/2.1 --record r.jsonl\nstk ics eval device.json --applicable | stk run - "
               "--ics device.json",
    .run = run_sequences,
};
