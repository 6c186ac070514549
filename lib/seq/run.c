#include "lib/seq/run.h"

#include "lib/base/build.h"
#include "lib/coding/apdu.h"
#include "lib/seq/replay.h"
#include "lib/seq/result.h"

/* The pauses before the user and the network act, and after the last step. A terminal that does not wait
 * for them, or that adds something, shows it in this time. */
static const struct pace {
    int64_t user, network, tail;
} virtual_pace = {SECONDS(1), SECONDS(0.1), SECONDS(1)},
  real_pace = {SECONDS(0.1), SECONDS(0.05), SECONDS(0.1)};

static const int64_t operator_poll = SECONDS(0.005);

static int64_t now(const struct run *run)
{
    return run->terminal->ops->now(run->terminal);
}

static void tell_listener(const struct run *run, const struct event *event)
{
    if (run->options.listen)
        run->options.listen(run->options.context, event);
}

static void feed(struct run *run, struct event event)
{
    event.time = now(run);
    judge_event(&run->judge, &event);
    tell_listener(run, &event);
}

static void offer_command(struct run *run)
{
    const struct step *command = judge_next(&run->judge, STEP_COMMAND);
    card_propose(run->card, command ? command->bytes : (struct bytes){0});
}

static struct bytes bench_reset(struct bench *bench)
{
    struct run *run = (struct run *)bench;
    const struct bytes atr = card_reset(run->card);
    feed(run, (struct event){EVENT_RESET, .reply = atr});
    return atr;
}

static struct bytes bench_exchange(struct bench *bench, struct bytes apdu)
{
    struct run *run = (struct run *)bench;
    struct event event = {EVENT_EXCHANGE, now(run), .apdu = apdu};
    run->heard = true;
    judge_command(&run->judge, &event);
    const struct step *reply = judge_next(&run->judge, STEP_REPLY);
    if (reply && run->judge.awaiting == INS_ENVELOPE)
        card_answer_envelope(run->card, reply->bytes, reply->status);
    offer_command(run);
    event.reply = card_exchange(run->card, apdu);
    judge_reply(&run->judge, &event);
    tell_listener(run, &event);
    return event.reply;
}

static void bench_report(struct bench *bench, enum event_kind kind, const struct value *detail)
{
    struct run *run = (struct run *)bench;
    run->heard = true;
    if (kind == EVENT_DISPLAY || kind == EVENT_TO_NETWORK)
        feed(run, (struct event){kind, .detail = detail});
}

static size_t bench_pending(struct bench *bench)
{
    struct run *run = (struct run *)bench;
    run->heard = true;
    offer_command(run);
    return card_pending(run->card);
}

/* A log sees what it has events for, so a recording says so in events of those kinds. */
static void announce(struct run *run)
{
    static const struct {
        enum reach reach;
        enum event_kind kind;
    } watchers[] = {
        {REACH_DISPLAY, EVENT_DISPLAY}, {REACH_USER, EVENT_USER}, {REACH_NETWORK, EVENT_TO_NETWORK}};
    struct value *start =
        MAP_OF(run->arena, TEXT("id", run->judge.sequence->entry->id), INT("format", RECORDING_FORMAT),
               ONLY_IF(!(run->terminal->reach & REACH_APDU), BOOL("apdus", false)),
               ONLY_IF(run->options.operator_link, BOOL("attended", true)));
    value_add_real(run->arena, start, "timeout", (double)run->options.timeout / 1e6);
    tell_listener(run, &(struct event){EVENT_START, .detail = start});
    for (size_t i = 0; i < COUNT_OF(watchers); i++)
        if (run->terminal->reach & watchers[i].reach)
            tell_listener(
                run, &(struct event){watchers[i].kind, .detail = MAP_OF(run->arena, BOOL("watching", true))});
}

bool run_start(struct run *run, struct arena *arena, const struct plan *plan, struct terminal *terminal,
               struct run_options options)
{
    *run = (struct run){
        .bench = {bench_reset, bench_exchange, bench_report, bench_pending},
        .arena = arena,
        .options = options,
        .terminal = terminal,
    };
    run->card = plan_card(plan, arena, &run->error);
    /* With no verdict open yet, the judge ignores what a link does to the card while it starts. */
    run->judge.verdict = VERDICT_SKIPPED;
    run->options.listen = NULL;
    if (!run->card || !terminal->ops->start(terminal, &run->bench,
                                            ics_as_map(arena, plan->sequence.device->ics), &run->error))
        return false;
    run->options = options;
    judge_start(&run->judge, arena, &plan->sequence, run->card,
                (struct judge_settings){terminal->reach, options.apdu_only, options.operator_link != NULL,
                                        options.timeout});
    announce(run);
    return true;
}

static void give_up(struct run *run)
{
    run->unusable = true;
    judge_abandon(&run->judge, run->error.message);
}

static void withdraw_question(struct run *run)
{
    if (run->asked)
        run->options.operator_link->ops->withdraw(run->options.operator_link);
    run->asked = NULL;
}

/* Returns whether the operator has spoken. */
static bool consult_operator(struct run *run)
{
    struct operator_link *link = run->options.operator_link;
    const struct step *question = judge_question(&run->judge);
    const struct value *answer = NULL;
    bool ok = true;
    if (question != run->asked) {
        withdraw_question(run);
        run->asked = question;
        ok = !question || link->ops->ask(link,
                                         MAP_OF(run->arena, TEXT("id", run->judge.sequence->entry->id),
                                                ALL_OF(step_value(run->arena, question))),
                                         &run->error);
    }
    if (!ok || (question && !link->ops->poll(link, run->arena, &answer, &run->error))) {
        give_up(run);
        return true;
    }
    if (answer) {
        run->asked = NULL;
        feed(run, (struct event){EVENT_OPERATOR, .detail = MAP_OF(run->arena, ALL_OF(answer),
                                                                  INT("step", question->number))});
    }
    return answer != NULL;
}

static void lose_terminal(struct run *run)
{
    if (run->heard)
        judge_end(&run->judge, run->error.message);
    else
        give_up(run);
}

static void stimulate(struct run *run, const struct step *step)
{
    const enum event_kind kind = step->kind == STEP_USER ? EVENT_USER : EVENT_FROM_NETWORK;
    if (run->terminal->ops->deliver(run->terminal, kind, step->detail, &run->error))
        feed(run, (struct event){kind, .detail = step->detail});
    else
        judge_abandon(&run->judge, arena_printf(run->arena, "step %zu could not be done: %s", step->number,
                                                run->error.message));
}

bool run_advance(struct run *run)
{
    struct judge *judge = &run->judge;
    if (judge->verdict != VERDICT_OPEN || consult_operator(run))
        return judge->verdict == VERDICT_OPEN;
    const struct pace *pace = run->terminal->virtual_time ? &virtual_pace : &real_pace;
    const struct step *stimulus = judge_stimulus(judge);
    const bool ending = !stimulus && !run->asked && judge_complete(judge) && !judge_next(judge, STEP_COMMAND);
    int64_t deadline = judge_deadline(judge);
    if (stimulus)
        deadline = judge->last_step_time + (stimulus->kind == STEP_USER ? pace->user : pace->network);
    else if (ending)
        deadline = judge->last_step_time + pace->tail;
    else if (deadline == INT64_MAX && !run->asked)
        deadline = judge->last_step_time + run->options.timeout;

    if (now(run) < deadline) {
        const int64_t pause =
            run->asked && deadline > now(run) + operator_poll ? now(run) + operator_poll : deadline;
        if (run->terminal->ops->run(run->terminal, pause, &run->error) == LINK_LOST)
            lose_terminal(run);
    } else if (stimulus) {
        stimulate(run, stimulus);
    } else {
        const bool complete = judge_complete(judge) && !run->asked;
        feed(run, (struct event){EVENT_TIME});
        if (complete)
            judge_end(judge, NULL);
    }
    return judge->verdict == VERDICT_OPEN;
}

void run_stop(struct run *run)
{
    judge_abandon(&run->judge, "the run was interrupted");
    withdraw_question(run);
    run->terminal->ops->stop(run->terminal);
    judge_free(&run->judge);
}
