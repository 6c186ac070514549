#include "lib/seq/play/replay.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/cat/profile.h"
#include "lib/link/modem/network.h"
#include "lib/network/join.h"
#include "lib/seq/judge/cursor.h"
#include "lib/seq/play/bip.h"
#include "lib/seq/play/carry_over.h"
#include "lib/seq/play/instruction.h"
#include "lib/seq/play/joined.h"
#include "lib/seq/report/result.h"

struct part {
    const struct logged_event *first, *end;
    const struct value *start;
};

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
    if (!judge_complete(judge) || judge->awaiting || judge_question(judge))
        return false;
    if (guards_unseen_action(judge))
        return event->kind == EVENT_RESET && judge->toolkit_begun;
    if (event->untimed)
        return instruction_of(event) == INS_FETCH || instruction_of(event) == INS_ENVELOPE;
    return event->time > judge_quiet_since(judge) + REPLAY_TAIL;
}

static bool looks_at_files(const struct sequence *sequence)
{
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++)
        if (step->kind == STEP_FILE)
            return true;
    return false;
}

/* Our card must be where the logged one is, but has the sequence's own contents. */
static void join_session(struct judge *judge, const struct event_log *log, const struct attempt_span *span)
{
    judge->selection = *span->selection;
    judge->channels = span->profile.len ? profile_get(span->profile, "channels") : -1;
    for (size_t i = looks_at_files(judge->sequence) ? span->session : span->first; i < span->first; i++) {
        const struct event *event = &log->events[i].event;
        const uint8_t ins = instruction_of(event);
        if (ins != INS_UPDATE_BINARY && ins != INS_UPDATE_RECORD && ins != INS_INCREASE)
            shadow(judge->card, event);
    }
}

bool replay_start_span(struct replay *replay, struct judge *judge, struct arena *arena,
                       const struct plan *plan, const struct event_log *log, const struct attempt_span *span,
                       struct judge_settings settings, struct error *error)
{
    const struct part part =
        log->count ? (struct part){log->events + span->first, log->events + span->end, span->start}
                   : (struct part){0};
    if (value_get_int(part.start, "format", RECORDING_FORMAT) != RECORDING_FORMAT)
        return FAIL(error, "this stk reads recordings of format %d only", RECORDING_FORMAT);
    struct card *card = plan_card(plan, arena, error);
    if (!card)
        return false;
    const double timeout = value_real(value_get(part.start, "timeout"), 0);
    settings.timeout = timeout > 0 && timeout < 1e9 ? SECONDS(timeout) : settings.timeout;
    const bool captured = log->join || value_get_true(part.start, "capture");
    struct capture_observer *capture = ARENA_NEW(arena, struct capture_observer);
    *capture = log->join ? log->join->observer : capture_observer_live();
    if (captured)
        observers_prefer(&settings.observers, &capture->observer);
    const char *server = value_get_text(part.start, "bip_server");
    struct socket_address address;
    if (server && !bip_address_parse(server, &address, error))
        return FAIL_IN(error, "the recording's bip_server");
    const struct sequence *sequence =
        server ? bip_redirect(arena, &plan->sequence, &address, NULL, &settings.observers) : &plan->sequence;
    sequence = carry_over_renumber(arena, sequence,
                                   (uint8_t)value_int(value_path(part.start, "shared.messages_sent"), 0));
    struct observer *own = log_observer(arena, log, part, &settings.observers);
    own->reach &= captured && (log->join || !value_get_true(part.start, "link_network"))
                      ? ~(uint32_t)REACH_NETWORK
                      : own->reach;
    settings.observers.of[settings.observers.count++] = own;
    settings.exclusive = part.start != NULL;
    settings.attended = value_get_true(part.start, "attended");
    judge_start(judge, arena, sequence, card, settings);
    judge->channels = (int)value_int(value_path(part.start, "shared.channels"), judge->channels);
    if (span->selection)
        join_session(judge, log, span);
    *replay = (struct replay){judge,
                              part.first,
                              part.end,
                              !span->start && span->end < log->count ? part.end : NULL,
                              part.first < part.end ? part.first->event.time : 0,
                              part.start != NULL};
    return true;
}

/* Whether lost events could explain the failure: something is missing, or what came is right for a later
 * step. */
static bool may_come_from_loss(struct judge *judge)
{
    const struct step *step = &judge->sequence->steps[judge->stopped_at];
    const struct observation *seen = &judge->outcomes[judge->stopped_at].observation;
    struct mismatch ignored;
    if (text_is(judge->failure.field, "event") || text_is(judge->failure.field, "procedure") ||
        step->kind == STEP_FILE || step->kind == STEP_POLLS)
        return true;
    while (seen->detail && (++step)->kind != STEP_END)
        if (step_match(&judge->scratch, step, judge->sequence->device, seen, &ignored) == MATCH_SAME)
            return true;
    return false;
}

/* What was lost may have been a stray message, or the one that is missing. Damage before the first step
 * matters only if that step then fails. */
static void weigh_damage(const struct replay *replay)
{
    struct judge *judge = replay->judge;
    const bool first_step_failed = judge->verdict == VERDICT_FAIL && !judge->cursor;
    const char *damage = first_step_failed ? replay->earlier_damage : replay->damage;
    if (!damage || (judge->verdict == VERDICT_FAIL && !may_come_from_loss(judge)))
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
    const char **damage = judge->cursor ? &replay->damage : &replay->earlier_damage;
    *damage = *damage ? *damage : logged->damage;
    if (!replay->recorded && is_past_the_test(judge, &event))
        return false;
    shadow(judge->card, &event);
    judge_event(judge, &event);
    return true;
}

const struct event *replay_advance(struct replay *replay)
{
    const bool taken = replay->next < replay->end && take_event(replay, replay->next);
    /* The log shows that nothing else happened until the next attempt. */
    if (replay->beyond && replay->next == replay->beyond && !replay->beyond->event.untimed && !taken)
        judge_event(replay->judge, &(struct event){EVENT_TIME, replay->beyond->event.time - replay->origin});
    if (!taken)
        judge_end(replay->judge, NULL);
    if (replay->judge->verdict != VERDICT_OPEN)
        weigh_damage(replay);
    return taken ? &replay->next++->event : NULL;
}

static bool judge_span(struct judge *judge, struct arena *arena, const struct plan *plan,
                       const struct event_log *log, const struct attempt_span *span,
                       struct judge_settings settings, struct error *error)
{
    struct replay progress;
    if (log->join)
        return joined_judge(judge, arena, plan, log, span, settings, error);
    if (!replay_start_span(&progress, judge, arena, plan, log, span, settings, error))
        return false;
    while (judge->verdict == VERDICT_OPEN)
        replay_advance(&progress);
    return true;
}

/* Where the card broke off and the terminal is not at fault, it may well have been another test. */
static int badness(const struct judge *judge, const struct attempt_span *span)
{
    return judge->verdict == VERDICT_FAIL ? 4 : judge->verdict == VERDICT_PASS ? 2 : span->cut_short ? 1 : 3;
}

/* `result` gets that attempt's, with the list of all. NULL on failure. */
static const struct attempt_span *worst_span(struct arena *arena, const struct plan *plan,
                                             const struct event_log *log, const struct attempt_span *spans,
                                             struct judge_settings settings, struct value **result,
                                             struct error *error)
{
    const struct attempt_span *worst = NULL;
    struct value *list = value_add_list(arena, NULL, NULL);
    struct arena scratch = {0};
    int highest = 0;
    for (const struct attempt_span *span = spans; span; span = span->next, arena_reset(&scratch)) {
        struct judge judge;
        if (!judge_span(&judge, &scratch, plan, log, span, settings, error)) {
            worst = NULL;
            break;
        }
        judge_free(&judge);
        const struct value *own = result_of_run(&scratch, &judge);
        const size_t position = log->count ? log->events[span->anchor].position : 0;
        value_add_copy(arena, list, NULL,
                       MAP_OF(&scratch, VALUE("verdict", value_get(own, "verdict")),
                              ONLY_IF(position, INT(log->in_packets ? "packet" : "line", position)),
                              VALUE("failure", value_get(own, "failure")),
                              VALUE("reason", value_get(own, "reason"))));
        if (badness(&judge, span) > highest) {
            highest = badness(&judge, span);
            worst = span;
            *result = value_add_copy(arena, NULL, NULL, own);
        }
    }
    arena_free(&scratch);
    /* One part of a recording gives just the result that its run gave. */
    if (worst && (spans->next || (!spans->start && spans->found)))
        value_append(*result, "attempts", list);
    return worst;
}

struct value *replay_result(struct arena *arena, const struct plan *plan, const struct event_log *log,
                            struct attempts *attempts, struct judge_settings settings, struct error *error)
{
    const struct attempt_span *spans = attempts_of(attempts, plan->entry->id);
    struct value *result = NULL;
    if (!spans)
        return result_without_run(arena, plan->entry, VERDICT_INCONCLUSIVE,
                                  "no attempt of it was found in the log");
    return worst_span(arena, plan, log, spans, settings, &result, error) ? result : NULL;
}

bool replay_start(struct replay *replay, struct judge *judge, struct arena *arena, const struct plan *plan,
                  const struct event_log *log, struct judge_settings settings, struct error *error)
{
    struct attempts *attempts = attempts_start(arena, log, settings.background);
    struct value *result;
    attempts_look_for(attempts, &plan->sequence);
    const struct attempt_span *span = attempts_of(attempts, plan->entry->id);
    if (span && span->next && !(span = worst_span(arena, plan, log, span, settings, &result, error)))
        return false;
    return replay_start_span(replay, judge, arena, plan, log,
                             span ? span : &(struct attempt_span){.end = log->count}, settings, error);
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
