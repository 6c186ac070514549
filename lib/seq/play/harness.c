/* Takes what the terminal and the other observers do in a run to the card, the judge and the listener. */
#include "lib/base/clock.h"
#include "lib/coding/apdu.h"
#include "lib/link/modem/network.h"
#include "lib/seq/play/run_internal.h"

void run_tell_listener(const struct run *run, const struct event *event)
{
    if (run->options.observer && run->options.observer->follow)
        run->options.observer->follow(run->options.observer, event);
    if (run->options.listen)
        run->options.listen(run->options.context, event);
}

void run_feed(struct run *run, struct event event)
{
    event.time = run_now(run);
    judge_event(&run->judge, &event);
    run_tell_listener(run, &event);
}

static void offer_command(struct run *run)
{
    const struct step *command = judge_next(&run->judge, STEP_COMMAND);
    const struct script *script = &run->script;
    if (!run->options.provisioned)
        card_propose(run->card, command ? command->bytes : run->ad_hoc);
    else if (run->cues_given < script->cue_count && script->cues[run->cues_given].step == command)
        applet_cue(run->card, script->cue_path, script->cues[run->cues_given++].byte);
}

/* A terminal that takes network events from its link has no radio, so it is told what the capture saw. */
static void pass_on(struct run *run, const struct event *event)
{
    const struct observer *link = &run->terminal->observer;
    struct error ignored; /* A terminal that has gone is noticed when it is to act. */
    if (event->kind == EVENT_FROM_NETWORK && link->reach & REACH_NETWORK && !link->covers &&
        !link->presumed && !value_get(event->detail, "observed"))
        run->terminal->ops->deliver(run->terminal, event->kind, event->detail, &ignored);
}

/* Gives the judge what the observer has seen, and waits for so long for anything that is due from it. */
static void hear_observer(struct run *run, struct observer *observer, int64_t patience, bool flush)
{
    const int64_t deadline = clock_now() + patience;
    while (run->judge.verdict == VERDICT_OPEN) {
        const struct step *expected = judge_expected_by(&run->judge, observer);
        const bool waits = expected && !expected->optional && clock_now() < deadline && !clock_interrupted();
        arena_reset(&run->scratch);
        const struct event *event =
            observer->take(observer, &run->scratch, expected ? expected->detail : NULL,
                           waits ? clock_now() + SIDE_POLL : 0, flush && !waits);
        if (event)
            run_feed(run, *event);
        if (event && observer->only_sees)
            pass_on(run, event);
        else if (!waits && (!event || !expected))
            return;
    }
}

void run_hear_observers(struct run *run, int64_t patience, bool flush)
{
    const struct observers *observers = &run->judge.settings.observers;
    for (size_t i = 0; i < observers->count; i++)
        if (observers->of[i]->take)
            hear_observer(run, observers->of[i], patience, flush);
}

/* The time for the first step counts from here. */
static void finish_booting(struct run *run)
{
    if (run->booting)
        run->judge.last_word_time = run_now(run);
    run->booting = false;
}

static struct bytes harness_reset(struct harness *harness)
{
    struct run *run = (struct run *)harness;
    const struct bytes atr = card_reset(run->card);
    run_feed(run, (struct event){EVENT_RESET, .reply = atr});
    return atr;
}

static struct bytes harness_exchange(struct harness *harness, struct bytes apdu)
{
    struct run *run = (struct run *)harness;
    const bool responds = apdu.len > 1 && apdu.data[1] == INS_TERMINAL_RESPONSE;
    run_hear_observers(run, responds ? UPLINK_LAG : 0, responds);
    struct event event = {EVENT_EXCHANGE, run_now(run), .apdu = apdu};
    run->heard = true;
    if (run->options.carried || (apdu.len > 1 && apdu.data[1] == INS_TERMINAL_PROFILE))
        finish_booting(run);
    /* After its profile, a phone goes on reading files for a while before it turns to the toolkit. */
    if (apdu.len && !(apdu.data[0] & CLASS_UICC) && !run->judge.started && !run->options.carried &&
        event.time < run->boot_due)
        run->judge.last_word_time = event.time;
    judge_command(&run->judge, &event);
    const struct step *reply = judge_next(&run->judge, STEP_REPLY);
    if (reply && run->judge.awaiting == INS_ENVELOPE && !run->options.provisioned)
        card_answer_envelope(run->card, reply->bytes, reply->status);
    offer_command(run);
    event.reply = card_exchange(run->card, apdu);
    if (bytes_equal(reply_data(event.reply), run->ad_hoc))
        run->ad_hoc = (struct bytes){0};
    judge_reply(&run->judge, &event);
    run_tell_listener(run, &event);
    return event.reply;
}

static void harness_report(struct harness *harness, enum event_kind kind, const struct value *detail)
{
    struct run *run = (struct run *)harness;
    run->heard = true;
    /* What another observer covers counts only as that one sees it. */
    const struct observers *observers = &run->judge.settings.observers;
    for (size_t i = 0; i + 1 < observers->count && run->judge.verdict == VERDICT_OPEN; i++)
        if (observer_covers(observers->of[i], kind, detail))
            return;
    if (kind == EVENT_DISPLAY || kind == EVENT_TO_NETWORK || kind == EVENT_FROM_NETWORK)
        run_feed(run, (struct event){kind, .detail = detail});
}

static size_t harness_pending(struct harness *harness)
{
    struct run *run = (struct run *)harness;
    run->heard = true;
    if (run->options.carried)
        finish_booting(run);
    offer_command(run);
    return card_pending(run->card);
}

const struct harness run_harness = {harness_reset, harness_exchange, harness_report, harness_pending};
