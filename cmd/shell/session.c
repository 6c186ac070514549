/* Moves the run towards the goal, and takes commands whenever it is there. */
#include <string.h>

#include "cmd/common/interrupt.h"
#include "cmd/shell/shell.h"
#include "lib/base/build.h"
#include "lib/base/json.h"
#include "lib/coding/apdu.h"
#include "lib/seq/report/result.h"
#include "lib/trace/run_events.h"

/* A script's commands follow each other faster than this, and its time simply counts. */
static const int64_t shortest_pause = SECONDS(0.05);

bool shell_time_is_virtual(const struct shell *shell)
{
    return !shell->setup.terminal || shell->setup.terminal->virtual_time;
}

struct goal goal_after(const struct shell *shell, double seconds)
{
    return (struct goal){.steps = SIZE_MAX, .until = run_now(&shell->attempt.run) + SECONDS(seconds)};
}

static void shell_add_event(struct shell *shell, const struct event *event)
{
    const struct event copy = event_copy(&shell->arena, event);
    memcpy(buf_extend(&shell->attempt.events, sizeof copy), &copy, sizeof copy);
}

const struct event *shell_events(const struct shell *shell, size_t *count)
{
    *count = shell->attempt.events.len / sizeof(struct event);
    return (const struct event *)(void *)shell->attempt.events.data;
}

void shell_go_ad_hoc(struct shell *shell)
{
    struct attempt *attempt = &shell->attempt;
    if (attempt->ad_hoc || attempt->run.judge.verdict == VERDICT_OPEN)
        return;
    attempt->ad_hoc = true;
    shell_add_event(shell, &(struct event){EVENT_START, run_now(&attempt->run),
                                           .detail = MAP_OF(&shell->arena, TEXT("id", "ad-hoc/1"))});
    shell_events(shell, &attempt->events_shown);
}

static bool is_leaving(const struct shell *shell)
{
    return shell->restarting || shell->quitting;
}

static void report_failure(struct shell *shell)
{
    if (shell->interactive || !shell->script.number)
        cli_warn(shell->cli, "%s", shell->error.message);
    else
        cli_warn(shell->cli, "%s:%zu: %s", shell->script.name, shell->script.number, shell->error.message);
    if (!shell->interactive) {
        shell->status = STATUS_UNUSABLE;
        shell->quitting = true;
    }
}

static void conclude(struct shell *shell)
{
    const struct run *run = &shell->attempt.run;
    const struct value *result = result_of_run(&shell->arena, &run->judge);
    shell->attempt.concluded = true;
    shell->status =
        status_worst(shell->status, run->unusable ? STATUS_UNUSABLE : status_of_verdict(run->judge.verdict));
    write_verdict(shell->out, result);
    if (shell->json && !shell->rewind.active) {
        value_write_line(&shell->cli->out, run_setup_stamp(&shell->setup, &shell->arena, result,
                                                           run->judge.sequence->entry, NULL, time(NULL)));
        writer_flush(&shell->cli->out);
    }
}

/* A step has no mark until the operator has spoken, and nothing is written into their question. */
static bool is_with_operator(const struct shell *shell, const struct step *step)
{
    const struct run *run = &shell->attempt.run;
    if (!run->options.operator_link || run->judge.verdict != VERDICT_OPEN)
        return false;
    const struct step *asked = judge_question(&run->judge);
    return (run->question_open && run->options.operator_link->unhurried) || (asked && step >= asked);
}

/* Shows as many new steps as the goal asks for, then the verdict and what came after it. */
static void show_news(struct shell *shell)
{
    struct attempt *attempt = &shell->attempt;
    for (const struct step *step; (step = step_unshown(shell));) {
        const size_t index = (size_t)(step - attempt->plan.sequence.steps);
        const enum mark mark = attempt->run.judge.outcomes[index].mark;
        if ((!shell->goal.steps && mark != MARK_NOT_TAKEN) || is_with_operator(shell, step))
            return;
        attempt->shown[index] = mark;
        show_step(shell, step);
        if (mark == MARK_NOT_TAKEN)
            continue;
        attempt->position++;
        shell->goal.steps--;
        if (shell->goal.breakpoints && at_breakpoint(shell)) {
            shell->goal.steps = 0;
            show_position(shell, "Stopped");
        }
    }
    if (attempt->run.judge.verdict != VERDICT_OPEN && !attempt->concluded) {
        conclude(shell);
        shell->goal.steps = attempt->ad_hoc ? shell->goal.steps : 0;
    }
    size_t count;
    const struct event *events = shell_events(shell, &count);
    if (attempt->ad_hoc)
        events_write_news(shell->out, events, count, attempt->events_shown);
    attempt->events_shown = count;
}

static bool is_terminals_turn(const struct judge *judge)
{
    return !judge_stimulus(judge) && !judge_next(judge, STEP_WAIT) &&
           (!judge_complete(judge) || judge_next(judge, STEP_COMMAND));
}

static bool must_move(struct shell *shell)
{
    const struct attempt *attempt = &shell->attempt;
    const struct judge *judge = &attempt->run.judge;
    const bool open = judge->verdict == VERDICT_OPEN;
    if (interrupt_seen()) {
        if (attempt->run.question_open) /* The prompt takes its place. */
            run_discount(&shell->attempt.run, 0);
        writer_char(shell->out, '\n');
        show_position(shell, "Interrupted");
        shell->quitting = !shell->interactive || interrupt_is_final();
        shell->status = status_worst(shell->status, shell->quitting ? STATUS_INCONCLUSIVE : STATUS_OK);
        shell->rewind.active = false;
        shell->out = shell->transcript;
        return false;
    }
    /* The verdict is no step, so it comes with the last one. */
    if (open && !step_due(shell))
        return true;
    if (!shell->goal.steps || (!open && !attempt->ad_hoc))
        return false;
    if (shell->goal.until != NO_DEADLINE)
        return run_now(&attempt->run) < shell->goal.until;
    if (!shell->by_hand || !is_terminals_turn(judge))
        return true;
    show_position(shell, "Your turn");
    return false;
}

static void arrive(struct shell *shell)
{
    struct attempt *attempt = &shell->attempt;
    if (shell->goal.fetch && !shell->by_hand)
        writer_puts(shell->out, "The terminal has not fetched it; 'wait' gives it longer.\n");
    shell->goal = (struct goal){0};
    if (!attempt->move_open)
        return;
    struct move *move = (struct move *)(void *)(attempt->moves.data + attempt->moves.len) - 1;
    attempt->position += attempt->position == move->from;
    move->to = attempt->position;
    attempt->move_open = false;
}

/* The next thing to do again on the way to where `back` leads. */
static const char *rewinding_line(struct shell *shell)
{
    const size_t position = shell->attempt.position;
    const bool more = shell->rewind.move_count > 0;
    const size_t stop = more ? shell->rewind.moves->from : shell->rewind.position;
    if (position < stop && position != shell->rewind.reached) {
        shell->rewind.reached = position;
        return arena_printf(&shell->arena, "step %zu", stop - position);
    }
    if (more) {
        shell->rewind.move_count--;
        return shell->rewind.moves++->line;
    }
    shell->rewind.active = false;
    shell->out = shell->transcript;
    show_position(shell, "Back");
    return "";
}

static void take_command(struct shell *shell)
{
    const int64_t before = clock_now();
    const char *line = shell->rewind.active ? rewinding_line(shell) : input_line(shell);
    const int64_t pause = clock_now() - before;
    shell->in_command = true;
    if (shell->attempt.started && !shell_time_is_virtual(shell) && pause > shortest_pause)
        run_discount(&shell->attempt.run, pause);
    if (!line)
        shell->quitting = true;
    else if (!command_execute(shell, line))
        report_failure(shell);
    shell->in_command = false;
}

/* Returns when the run must move, or end. */
static void attend(struct shell *shell)
{
    while (!is_leaving(shell)) {
        if (shell->attempt.started) {
            show_news(shell);
            if (must_move(shell))
                break;
            arrive(shell);
        }
        if (!is_leaving(shell))
            take_command(shell);
    }
    shell->quitting |= !writer_flush(shell->transcript);
}

static void follow_exchange(struct shell *shell, const struct event *event)
{
    struct apdu apdu;
    if (!apdu_parse(event->apdu, &apdu))
        return;
    if (apdu.ins == INS_FETCH && reply_data(event->reply).len)
        shell->attempt.command = bytes_copy(&shell->arena, reply_data(event->reply));
    if (shell->goal.fetch && !shell->attempt.run.ad_hoc.len) {
        shell->goal = goal_after(shell, 1);
        shell->goal.response = true;
    } else if (shell->goal.response && apdu.ins == INS_TERMINAL_RESPONSE) {
        shell->goal = goal_after(shell, 0);
    }
}

/* The reference terminal does several steps in one go, so it is stopped from here. A live one does not, and
 * must not be kept waiting for the card's reply. */
static void listen_to_run(void *context, const struct event *event)
{
    struct shell *shell = context;
    shell_add_event(shell, event);
    if (event->kind == EVENT_EXCHANGE)
        follow_exchange(shell, event);
    if (shell->attempt.started && shell_time_is_virtual(shell) && !shell->in_command &&
        !shell->attempt.ad_hoc)
        attend(shell);
}

static bool make_plan(struct shell *shell, struct arena *arena, const struct choice *choice,
                      struct plan *plan)
{
    const enum plan_status status = plan_make(&shell->setup.planner, arena, choice, plan, &shell->error);
    return status == PLAN_READY || (status != PLAN_BROKEN && FAIL_IN(&shell->error, "%s", choice->entry->id));
}

bool shell_load(struct shell *shell, const char *name)
{
    struct choices choices = {0};
    struct plan plan;
    if (!catalogue_select(&shell->setup.planner.catalogue, name, &choices, &shell->error))
        return false;
    if (choices.count > 1)
        return FAIL(&shell->error, "'%s' names %zu sequences; choose one, such as %s", name, choices.count,
                    choices.first->entry->id);
    if (!make_plan(shell, &shell->cli->arena, choices.first, &plan))
        return false;
    warn_of_slips(shell->cli, &plan);
    shell->choice = *choices.first;
    shell->breakpoints = value_add_map(&shell->cli->arena, NULL, NULL);
    shell->restarting = true;
    return true;
}

static bool start_judging(struct shell *shell)
{
    struct attempt *attempt = &shell->attempt;
    if (!shell->setup.terminal)
        return replay_start(&attempt->replay, &attempt->run.judge, &shell->arena, &attempt->plan,
                            &shell->setup.log, run_setup_settings(&shell->setup), &shell->error);
    if (!campaign_start(&shell->campaign, &shell->arena, &attempt->plan, &attempt->run))
        return FAIL(&shell->error, "%s", attempt->run.error.message);
    if (shell->by_hand)
        run_intervene(&attempt->run, "a person played the terminal");
    return true;
}

static bool start_attempt(struct shell *shell, const struct choice *choice)
{
    struct attempt *attempt = &shell->attempt;
    struct arena *arena = &shell->arena;
    *attempt = (struct attempt){.events = {.arena = arena}, .moves = {.arena = &shell->cli->arena}};
    if (!make_plan(shell, arena, choice, &attempt->plan))
        return false;
    if (shell->choice.entry)
        write_heading(shell->out, result_without_run(arena, attempt->plan.entry, VERDICT_OPEN, NULL));
    writer_flush(shell->transcript);
    if (!start_judging(shell))
        return false;
    /* A BIP server changes the addresses in the steps. */
    attempt->plan.sequence = *attempt->run.judge.sequence;
    attempt->shown = ARENA_ARRAY(arena, enum mark, attempt->plan.sequence.count + 1);
    attempt->started = true;
    return true;
}

bool shell_need_attempt(struct shell *shell)
{
    static const char blank[] = "{\"steps\": [{\"wait\": 1}]}";
    struct choices choices = {0};
    if (shell->attempt.started)
        return true;
    if (shell->choice.entry)
        return FAIL(&shell->error, "the run has not started; try 'restart'");
    if (!shell->setup.terminal)
        return FAIL(&shell->error, "'load' a sequence first");
    const struct value *contents =
        value_parse(&shell->cli->arena, bytes_of_text(blank), "", 1, &shell->error);
    if (!catalogue_read(&shell->setup.planner.catalogue, "ad-hoc", contents, &choices, &shell->error) ||
        !start_attempt(shell, choices.first))
        return false;
    judge_abandon(&shell->attempt.run.judge, "no sequence is loaded");
    shell->attempt.concluded = shell->attempt.ad_hoc = true;
    return true;
}

static void stop_attempt(struct shell *shell)
{
    const bool started = shell->attempt.started;
    shell->attempt.started = false;
    if (started && shell->setup.terminal)
        run_stop(&shell->attempt.run);
    else if (started)
        judge_free(&shell->attempt.run.judge);
    shell->attempt = (struct attempt){0};
    shell->goal = (struct goal){0};
    arena_reset(&shell->arena);
}

static void move(struct shell *shell)
{
    struct attempt *attempt = &shell->attempt;
    if (!shell->setup.terminal) {
        const struct event *event = replay_advance(&attempt->replay);
        if (event)
            shell_add_event(shell, event);
    } else if (!run_advance_until(&attempt->run,
                                  shell->goal.steps && shell->goal.until > run_now(&attempt->run)
                                      ? shell->goal.until
                                      : NO_DEADLINE)) {
        shell->error = attempt->run.error;
        shell->goal = (struct goal){0};
        report_failure(shell);
    }
}

void shell_run(struct shell *shell)
{
    struct run_options options = shell->setup.options;
    options.listen = listen_to_run;
    options.context = shell;
    if (shell->setup.terminal)
        campaign_open(&shell->campaign, shell->setup.terminal, options, shell->setup.campaign);
    shell->silence = writer_to_memory(&shell->cli->arena);
    while (!shell->quitting) {
        if (shell->restarting) {
            stop_attempt(shell);
            shell->restarting = false;
            shell->silence.buf.len = 0;
            if (shell->choice.entry && !start_attempt(shell, &shell->choice))
                report_failure(shell);
        }
        attend(shell);
        if (!is_leaving(shell))
            move(shell);
    }
    /* A script that is cut short, or leaves its sequence unfinished, has not shown a pass. */
    if (!shell->interactive &&
        (shell->transcript->failure || (shell->attempt.started && !shell->attempt.concluded)))
        shell->status = status_worst(shell->status, STATUS_INCONCLUSIVE);
    stop_attempt(shell);
    campaign_close(&shell->campaign);
    arena_free(&shell->arena);
}
