#include "lib/seq/play/replay.h"

#include "lib/base/words.h"
#include "lib/coding/apdu.h"
#include "lib/link/modem/network.h"
#include "lib/seq/judge/cursor.h"
#include "lib/seq/play/bip.h"

/* What the terminal does this long after the last step is no longer part of the test. */
static const int64_t tail = SECONDS(1);

struct part {
    const struct logged_event *first, *end;
    const struct value *start;
};

static struct part find_part(const struct event_log *log, const char *id)
{
    if (!log->count)
        return (struct part){0};
    const struct logged_event *end = log->events + log->count, *first = log->events;
    while (first < end &&
           !(first->event.kind == EVENT_START && text_is(value_get_text(first->event.detail, "id"), id)))
        first++;
    struct part part = {first < end ? first : log->events, end};
    if (part.first == end || part.first->event.kind != EVENT_START)
        return part;
    part.start = part.first->event.detail;
    for (part.end = part.first + 1; part.end < end && part.end->event.kind != EVENT_START;)
        part.end++;
    return part;
}

/* A log sees the kinds of event that it has, apart from those that another observer accounts for. */
static struct observer *log_observer(struct arena *arena, const struct event_log *log, struct part part,
                                     const struct observers *others)
{
    struct observer *observer = ARENA_NEW(arena, struct observer);
    if (value_get_true(part.start, "modem")) {
        *observer = modem_observer;
        return observer;
    }
    const struct value *apdus = value_get(part.start, "apdus");
    observer->reach = log->whole_apdu_layer && (!apdus || value_true(apdus)) ? REACH_APDU : 0;
    observer->presumed = value_get_true(part.start, "presumed");
    for (const struct logged_event *logged = part.first; logged < part.end; logged++) {
        const struct event *event = &logged->event;
        bool own = event->detail != NULL;
        for (size_t i = 0; i < others->count && own; i++)
            own = !observer_covers(others->of[i], event->kind, event->detail);
        observer->reach |= own ? reach_of_event(event->kind) : 0;
    }
    return observer;
}

/* Our card follows the logged one, so that `file` steps see what the terminal wrote. */
static void shadow(struct card *card, const struct event *event)
{
    const uint16_t status = reply_status(event->reply);
    if (event->kind == EVENT_RESET)
        card_reset(card);
    else if (event->kind == EVENT_EXCHANGE && (status_is_success(status) || status_has_more(status)))
        card_exchange(card, event->apdu);
}

/* Whether the sequence ends by forbidding an answer to an action that the log does not show. That action may
 * come at any time, so only the end of the log is the end of the test. */
static bool guards_unseen_action(const struct judge *judge)
{
    bool guarded = false;
    for (size_t i = judge->sequence->count; i > 0 && !judge->outcomes[i - 1].observation.detail; i--) {
        const struct step *step = &judge->sequence->steps[i - 1];
        guarded |= step->kind == STEP_NEVER && !step->duration && cursor_observes(judge, step);
        if (guarded && step_is_stimulus(step) && !cursor_observes(judge, step))
            return true;
    }
    return false;
}

/* In a log of much else, a stray response is still the terminal's fault; what follows that is not. */
static bool is_past_the_test(const struct judge *judge, const struct event *event)
{
    if (!judge_complete(judge) || judge->awaiting || judge_question(judge) || guards_unseen_action(judge))
        return false;
    if (event->untimed)
        return event->kind == EVENT_EXCHANGE && event->apdu.len > 1 &&
               (event->apdu.data[1] == INS_FETCH || event->apdu.data[1] == INS_ENVELOPE);
    return event->time > judge_quiet_since(judge) + tail;
}

bool replay_start(struct replay *replay, struct judge *judge, struct arena *arena, const struct plan *plan,
                  const struct event_log *log, struct judge_settings settings, struct error *error)
{
    const struct part part = find_part(log, plan->entry->id);
    if (value_get_int(part.start, "format", RECORDING_FORMAT) != RECORDING_FORMAT)
        return FAIL(error, "this stk reads recordings of format %d only", RECORDING_FORMAT);
    struct card *card = plan_card(plan, arena, error);
    if (!card)
        return false;
    const double timeout = value_real(value_get(part.start, "timeout"), 0);
    settings.timeout = timeout > 0 && timeout < 1e9 ? SECONDS(timeout) : settings.timeout;
    const char *server = value_get_text(part.start, "bip_server");
    struct socket_address address;
    if (server && !bip_address_parse(server, &address, error))
        return FAIL_IN(error, "the recording's bip_server");
    const struct sequence *sequence =
        server ? bip_redirect(arena, &plan->sequence, &address, NULL, &settings.observers) : &plan->sequence;
    struct observer *own = log_observer(arena, log, part, &settings.observers);
    settings.observers.of[settings.observers.count++] = own;
    settings.attended = value_get_true(part.start, "attended");
    judge_start(judge, arena, sequence, card, settings);
    *replay = (struct replay){judge, part.first, part.end, part.first < part.end ? part.first->event.time : 0,
                              part.start != NULL};
    return true;
}

/* What was lost may have been a stray message, or the one that is missing. */
static void weigh_damage(struct judge *judge, const char *damage)
{
    if (judge->verdict == VERDICT_FAIL && !text_is(judge->failure.field, "event"))
        return;
    if (judge->verdict == VERDICT_FAIL)
        judge->outcomes[judge->stopped_at].mark = MARK_UNOBSERVED;
    judge->verdict = VERDICT_OPEN;
    judge_abandon(judge,
                  arena_printf(judge->arena, "the log is damaged, so something may be missing: %s", damage));
}

static bool take_event(struct replay *replay, const struct logged_event *logged)
{
    struct judge *judge = replay->judge;
    struct event event = logged->event;
    event.time -= replay->origin;
    if (!replay->damage && judge->cursor > 0)
        replay->damage = logged->damage;
    if (!replay->recorded && is_past_the_test(judge, &event))
        return false;
    shadow(judge->card, &event);
    judge_event(judge, &event);
    return true;
}

const struct event *replay_advance(struct replay *replay)
{
    const bool taken = replay->next < replay->end && take_event(replay, replay->next);
    if (!taken)
        judge_end(replay->judge, NULL);
    if (replay->damage && replay->judge->verdict != VERDICT_OPEN)
        weigh_damage(replay->judge, replay->damage);
    return taken ? &replay->next++->event : NULL;
}

bool replay(struct judge *judge, struct arena *arena, const struct plan *plan, const struct event_log *log,
            struct judge_settings settings, struct error *error)
{
    struct replay progress;
    if (!replay_start(&progress, judge, arena, plan, log, settings, error))
        return false;
    while (judge->verdict == VERDICT_OPEN)
        replay_advance(&progress);
    return true;
}
