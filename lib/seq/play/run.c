#include "lib/seq/play/run.h"

#include <time.h>

#include "lib/base/build.h"
#include "lib/base/clock.h"
#include "lib/link/modem/network.h"
#include "lib/seq/plan/needs.h"
#include "lib/seq/play/replay.h"
#include "lib/seq/play/run_internal.h"

/* The pauses before the user and the network act, and after the last step. A terminal that does not wait
 * for them, or that adds something, shows it in this time. */
static const struct pace {
    int64_t user, network, tail;
} virtual_pace = {SECONDS(1), SECONDS(0.1), SECONDS(1)},
  real_pace = {SECONDS(0.1), SECONDS(0.05), SECONDS(0.1)};

int64_t run_now(const struct run *run)
{
    return run->terminal->ops->now(run->terminal) - run->paused;
}

/* When the run's clock was at 0, in seconds since 1970. */
static double epoch_of(const struct run *run)
{
    struct timespec wall;
    clock_gettime(CLOCK_REALTIME, &wall);
    return in_seconds(SECONDS(wall.tv_sec) + wall.tv_nsec / 1000 - run_now(run));
}

/* A log is taken to see only the kinds of event that it has. So for each kind that the link can see, a
 * recording begins with a `watching` event. */
static void announce(struct run *run)
{
    static const struct {
        enum reach reach;
        enum event_kind kind;
    } watchers[] = {
        {REACH_DISPLAY, EVENT_DISPLAY}, {REACH_USER, EVENT_USER}, {REACH_NETWORK, EVENT_TO_NETWORK}};
    const bool captured = sight_capture(&run->judge) != NULL;
    const bool is_modem = run->terminal->observer.covers == modem_observer.covers;
    struct value *start = MAP_OF(
        run->arena, TEXT("id", run->judge.sequence->entry->id), INT("format", RECORDING_FORMAT),
        ONLY_IF(!(run->terminal->observer.reach & REACH_APDU), BOOL("apdus", false)),
        ONLY_IF(run->terminal->observer.presumed, BOOL("presumed", true)),
        ONLY_IF(captured, BOOL("capture", true)),
        ONLY_IF(captured && run->terminal->observer.reach & REACH_NETWORK, BOOL("link_network", true)),
        ONLY_IF(is_modem, BOOL("modem", true)), ONLY_IF(run->options.operator_link, BOOL("attended", true)),
        TEXT("bip_server", run->judge.sequence->bip_server));
    value_add_real(run->arena, start, "timeout", in_seconds(run->options.timeout));
    if (!run->terminal->virtual_time)
        value_add_real(run->arena, start, "epoch", epoch_of(run));
    if (run->options.carried)
        value_append(start, "shared",
                     MAP_OF(run->arena, INT("messages_sent", run->options.carried->messages_sent),
                            INT("channels", run->options.carried->channels)));
    run_tell_listener(run, &(struct event){EVENT_START, .detail = start});
    for (size_t i = 0; i < COUNT_OF(watchers); i++)
        if (run->terminal->observer.reach & watchers[i].reach && !is_modem)
            run_tell_listener(
                run, &(struct event){watchers[i].kind, .detail = MAP_OF(run->arena, BOOL("watching", true))});
}

bool run_start(struct run *run, struct arena *arena, const struct plan *plan, struct terminal *terminal,
               struct run_options options)
{
    *run = (struct run){
        .harness = run_harness,
        .arena = arena,
        .options = options,
        .terminal = terminal,
    };
    run->card = options.provisioned ? options.provisioned
                : options.card      ? options.card
                                    : plan_card(plan, arena, &run->error);
    if (options.provisioned && !script_on_card(arena, &plan->sequence, run->card, &run->script, &run->error))
        return false;
    /* With no verdict open yet, the judge ignores what a link does to the card while it starts. */
    run->judge.verdict = VERDICT_SKIPPED;
    run->options.listen = NULL;
    const struct value *answers = ics_as_map(arena, plan->sequence.device->ics);
    const struct value *heading = MAP_OF(
        arena, TEXT("id", plan->entry->id), TEXT("title", plan->entry->title), VALUE("options", answers),
        ONLY_IF(value_count(plan->sequence.conditions), VALUE("conditions", plan->sequence.conditions)),
        VALUE("setup", options.operator_link ? needs_conditions(arena, &plan->sequence, false) : NULL),
        ONLY_IF(options.card_stays, BOOL("card_stays", true)),
        ONLY_IF(options.carried, BOOL("shared", true)));
    struct operator_link *link = options.operator_link;
    struct bip_server *server = options.bip_server;
    if (server)
        bip_server_forget(server);
    if (!run->card || (link && !link->ops->start(link, heading, &run->error)) ||
        !terminal->ops->start(terminal, &run->harness, answers, &run->error))
        return false;
    run->options = options;
    struct judge_settings settings = {{{&terminal->observer}, 1},
                                      .exclusive = true,
                                      .background = options.background,
                                      .apdu_only = options.apdu_only,
                                      .attended = link != NULL,
                                      .timeout = options.timeout,
                                      .non_removable = options.non_removable};
    if (options.observer)
        observers_prefer(&settings.observers, options.observer);
    const struct sequence *sequence =
        server ? bip_redirect(arena, &plan->sequence, &server->address, server, &settings.observers)
               : &plan->sequence;
    sequence = carry_over_renumber(arena, sequence, options.carried ? options.carried->messages_sent : 0);
    judge_start(&run->judge, arena, sequence, run->card, settings);
    if (options.carried)
        carry_over_apply(options.carried, &run->judge);
    /* In a shared session, the terminal learns of the first command only when it next polls. */
    const bool awaits_poll = sequence->steps[needs_first_cell(sequence) != NULL].kind == STEP_COMMAND;
    run->heard = options.carried;
    run->booting = options.boot_timeout && (!options.carried || awaits_poll);
    announce(run);
    return true;
}

void run_give_up(struct run *run)
{
    run->unusable = true;
    judge_abandon(&run->judge, run->error.message);
}

static const struct pace *pace_of(const struct run *run)
{
    return run->terminal->virtual_time ? &virtual_pace : &real_pace;
}

int64_t run_time_to_act(const struct run *run, const struct step *stimulus)
{
    if (run->terminal->starting)
        return run_now(run) + run->options.timeout;
    /* The network is set up before a real terminal has had time to start. */
    if (stimulus->kind == STEP_FROM_NETWORK && !run->terminal->virtual_time && !run->heard)
        return 0;
    if (judge_skips_captured(&run->judge, stimulus))
        return judge_quiet_since(&run->judge) + UPLINK_LAG;
    return judge_quiet_since(&run->judge) +
           (stimulus->kind == STEP_USER ? pace_of(run)->user : pace_of(run)->network);
}

static void lose_terminal(struct run *run)
{
    if (run->heard)
        judge_end(&run->judge, run->error.message);
    else
        run_give_up(run);
}

/* A pattern serves to judge a log, but cannot be played. */
static bool play(struct run *run, const struct step *step, enum event_kind kind)
{
    const struct value *operation = pattern_operator_within(step->detail);
    if (operation)
        return FAIL(&run->error, "it needs a value in place of '%s'", operation->key);
    struct observer *observer = judge_observer(&run->judge, step);
    return observer && observer->play
               ? observer->play(observer, &(struct event){kind, .detail = step->detail}, &run->error)
               : run->terminal->ops->deliver(run->terminal, kind, step->detail, &run->error);
}

static void stimulate(struct run *run, const struct step *step)
{
    const enum event_kind kind = step->kind == STEP_USER ? EVENT_USER : EVENT_FROM_NETWORK;
    if (play(run, step, kind)) {
        run_feed(run, (struct event){kind, .detail = step->detail});
        if (judge_playable(&run->judge) != step)
            return;
        /* Or it would be played for ever. */
        error_set(&run->error, "what it describes does not count as that step");
    }
    judge_abandon(&run->judge, arena_printf(run->arena, "step %zu could not be done: %s", step->number,
                                            run->error.message));
}

static enum link_status let_terminal_act(struct run *run, int64_t deadline)
{
    return run->terminal->ops->run(run->terminal, clock_after(run->paused, deadline), &run->error);
}

static bool is_setting_up_network(const struct run *run)
{
    const struct step *cell = needs_first_cell(run->judge.sequence);
    return cell && (judge_stimulus(&run->judge) == cell || judge_question(&run->judge) == cell);
}

/* Where a step asks for the profile, a terminal that uses the card without sending one is at fault. */
static bool owes_profile(const struct run *run)
{
    const struct step *step = run->judge.sequence->steps;
    while (step->kind != STEP_END && step->kind != STEP_COMMAND && step->kind != STEP_PROFILE)
        step++;
    return step->kind == STEP_PROFILE && run->heard;
}

/* Once. The time limit runs from when the terminal is no longer being started. */
static void switch_on(struct run *run)
{
    if (!run->boot_due && run->options.switch_on)
        run->options.switch_on(run->terminal);
    if (!run->boot_due || run->terminal->starting)
        run->boot_due = run_now(run) + run->options.boot_timeout;
}

static void await_boot(struct run *run, int64_t limit)
{
    switch_on(run);
    if (run_now(run) < run->boot_due) {
        if (let_terminal_act(run, run->boot_due < limit ? run->boot_due : limit) == LINK_LOST)
            lose_terminal(run);
        return;
    }
    run->booting = false;
    run->not_started = !owes_profile(run);
    const char *missing = run->options.carried ? "poll" : run->heard ? "send its profile" : "start";
    const char *reason = arena_printf(run->arena, "the terminal did not %s in %.6g s", missing,
                                      in_seconds(run->options.boot_timeout));
    if (run->not_started) {
        run_intervene(run, reason);
        judge_abandon(&run->judge, reason);
    }
}

static bool advance(struct run *run, int64_t limit)
{
    struct judge *judge = &run->judge;
    if (judge->verdict == VERDICT_OPEN && run->booting && !is_setting_up_network(run)) {
        await_boot(run, limit);
        return judge->verdict == VERDICT_OPEN;
    }
    if (judge->verdict != VERDICT_OPEN || run_consult_operator(run))
        return judge->verdict == VERDICT_OPEN;
    const struct step *stimulus = judge_playable(judge);
    const bool ending = !stimulus && !run->asked && judge_complete(judge) && !judge_next(judge, STEP_COMMAND);
    int64_t deadline = judge_deadline(judge);
    if (stimulus)
        deadline = run_time_to_act(run, stimulus);
    else if (ending)
        deadline = judge_quiet_since(judge) + (sight_guards(judge) ? UPLINK_LAG : pace_of(run)->tail);
    else if (deadline == INT64_MAX && !run->asked)
        deadline = judge_quiet_since(judge) + run->options.timeout;

    if (run_now(run) < deadline) {
        const bool distracted = run->asked || judge->settings.observers.count > 1;
        const int64_t pause =
            distracted && deadline > run_now(run) + SIDE_POLL ? run_now(run) + SIDE_POLL : deadline;
        const enum link_status status = let_terminal_act(run, pause < limit ? pause : limit);
        if (status == LINK_LOST)
            lose_terminal(run);
        else if (status == LINK_IDLE)
            run_hear_observers(run, 0, false);
    } else if (stimulus) {
        stimulate(run, stimulus);
    } else {
        run_hear_observers(run, 0, true);
        const bool complete = judge_complete(judge) && !run->asked;
        run_feed(run, (struct event){EVENT_TIME});
        if (complete)
            judge_end(judge, NULL);
    }
    return judge->verdict == VERDICT_OPEN;
}

bool run_advance(struct run *run)
{
    return advance(run, NO_DEADLINE);
}

bool run_advance_until(struct run *run, int64_t limit)
{
    if (run->judge.verdict == VERDICT_OPEN) {
        advance(run, limit);
        return true;
    }
    if (run->booting)
        switch_on(run);
    return let_terminal_act(run, limit) != LINK_LOST;
}

void run_intervene(struct run *run, const char *what)
{
    if (run->judge.verdict == VERDICT_OPEN)
        run_feed(run,
                 (struct event){EVENT_OPERATOR, .detail = MAP_OF(run->arena, TEXT("intervention", what))});
}

static void break_off(struct run *run, const char *reason)
{
    run_intervene(run, reason);
    judge_abandon(&run->judge, reason);
    run_withdraw_question(run);
}

bool run_deliver(struct run *run, enum event_kind kind, const struct value *detail)
{
    if (!run->terminal->ops->deliver(run->terminal, kind, detail, &run->error))
        return false;
    run_intervene(run, kind == EVENT_USER ? "the user acted out of turn" : "the network acted out of turn");
    run_feed(run, (struct event){kind, .detail = detail});
    return true;
}

void run_send(struct run *run, struct bytes command)
{
    break_off(run, "a command was sent that is not in the sequence");
    run->ad_hoc = bytes_copy(run->arena, command);
}

void run_discount(struct run *run, int64_t span)
{
    const struct judge *judge = &run->judge;
    bool timed = false;
    run->paused += span;
    for (const struct step *step = &judge->sequence->steps[judge->cursor]; step->kind != STEP_END; step++)
        timed |= step->after || step->within || step->duration;
    if (timed && run->heard && !judge->intervention)
        run_intervene(run, "the run was paused where time counts");
    /* A person is asked again, since the question has scrolled away. */
    if (run->question_open && run->options.operator_link->unhurried)
        run_withdraw_question(run);
}

void run_stop(struct run *run)
{
    break_off(run, "the run was interrupted");
    if (run->options.operator_link)
        run->options.operator_link->ops->stop(run->options.operator_link);
    run->terminal->ops->stop(run->terminal);
    judge_free(&run->judge);
    arena_free(&run->scratch);
}
