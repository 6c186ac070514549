#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/link/modem_network.h"
#include "lib/seq/judge/clock.h"
#include "lib/seq/judge/ruling.h"
#include "lib/seq/play/bip.h"
#include "lib/seq/report/wording.h"

void judge_start(struct judge *judge, struct arena *arena, const struct sequence *sequence, struct card *card,
                 struct judge_settings settings)
{
    const size_t slots = sequence->count + 1;
    *judge = (struct judge){
        .arena = arena,
        .sequence = sequence,
        .settings = settings,
        .card = card,
        .channels = -1,
        .outcomes = ARENA_ARRAY(arena, struct outcome, slots),
        .candidates = ARENA_ARRAY(arena, struct candidate, slots),
        .trail = ARENA_ARRAY(arena, struct trail, slots),
        .visited = ARENA_ARRAY(arena, bool, slots),
    };
    judge->settings.reach |= REACH_SERVER;
    selection_reset(&judge->selection);
    cursor_find_candidates(judge);
    judge_settle(judge);
}

void judge_free(struct judge *judge)
{
    arena_free(&judge->scratch);
    arena_free(&judge->screen_arena);
}

static struct mismatch kept(struct judge *judge, struct mismatch mismatch)
{
    return (struct mismatch){arena_strdup(judge->arena, mismatch.field),
                             arena_strdup(judge->arena, mismatch.expected),
                             arena_strdup(judge->arena, mismatch.got)};
}

void judge_doubt(struct judge *judge, size_t index, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    judge->reason = arena_vprintf(judge->arena, format, arguments);
    va_end(arguments);
    judge->verdict = VERDICT_INCONCLUSIVE;
    judge->stopped_at = index;
}

void judge_fail(struct judge *judge, size_t index, struct mismatch mismatch)
{
    /* The wait before a `never` or a `screen` has no number of its own, and the end has no step. */
    const struct step *steps = judge->sequence->steps;
    index += steps[index].kind == STEP_WAIT && !steps[index].number;
    while (index > 0 && !steps[index].number)
        index--;
    judge->verdict = VERDICT_FAIL;
    judge->stopped_at = index;
    judge->failure = kept(judge, mismatch);
    judge->outcomes[index].mark = MARK_FAIL;
}

static bool files_match(struct judge *judge, const struct step *step, struct mismatch *mismatch)
{
    VALUE_EACH (pattern, step->detail) {
        struct error error;
        const struct value *file = card_read(judge->card, &judge->scratch, pattern->key, 0, &error);
        *mismatch = (struct mismatch){pattern->key, "a file", "none"};
        if (!file)
            return false;
        struct value *parts = value_add_map(&judge->scratch, NULL, NULL),
                     *records = value_add_map(&judge->scratch, parts, "records");
        VALUE_EACH (record, value_get(file, "records"))
            value_add_shared(&judge->scratch, records,
                             arena_printf(&judge->scratch, "%zu", value_count(records) + 1), record);
        VALUE_EACH (part, file)
            value_add_shared(&judge->scratch, parts, part->key, part);
        if (!pattern_match(&judge->scratch, pattern, parts, pattern->key, mismatch))
            return false;
    }
    return true;
}

static int64_t time_base(const struct judge *judge, const struct step *step)
{
    return step->since && judge->outcomes[step->since - 1].timed ? judge->outcomes[step->since - 1].time
                                                                 : judge->last_step_time;
}

/* Completes the candidate if it needs no event of its own and its moment has come. */
static bool settle(struct judge *judge, const struct candidate *candidate)
{
    const struct step *step = candidate_step(judge, candidate);
    struct mismatch mismatch;
    struct error error;
    int64_t time = judge->last_step_time;
    if (candidate->gated || !cursor_observes(judge, step))
        return false;
    switch (step->kind) {
    case STEP_WAIT:
        time += step->duration;
        if (judge->now < time)
            return false;
        break;
    case STEP_NEVER:
        if (candidate != judge->candidates)
            return false;
        break;
    case STEP_CARD:
        if (!card_change(judge->card, step->detail, &error))
            judge_doubt(judge, candidate->index, "%s", error.message);
        break;
    case STEP_FILE:
        if (!files_match(judge, step, &mismatch))
            return false;
        time = judge->now;
        break;
    case STEP_POLLS:
        clock_judge_polls(judge, candidate->index);
        break;
    case STEP_SCREEN:
        if (!pattern_match(&judge->scratch, step->detail, judge->screen, "", &mismatch))
            judge_fail(judge, candidate->index, mismatch);
        break;
    default:
        return false;
    }
    if (judge->verdict == VERDICT_OPEN)
        cursor_advance(judge, candidate, MARK_PASS, time);
    return true;
}

void judge_settle(struct judge *judge)
{
    for (size_t i = 0; i < judge->candidate_count && judge->verdict == VERDICT_OPEN;)
        i = settle(judge, &judge->candidates[i]) ? 0 : i + 1;
}

bool judge_tick(struct judge *judge, const struct event *event)
{
    if (judge->verdict != VERDICT_OPEN)
        return false;
    arena_reset(&judge->scratch);
    if (!event->untimed && event->time > judge->now)
        judge->now = event->time;
    if (judge->untimed != event->untimed) {
        judge->untimed = event->untimed;
        cursor_find_candidates(judge);
    }
    judge_settle(judge);
    return judge->verdict == VERDICT_OPEN;
}

static const char *seconds_words(struct judge *judge, const char *lead, int64_t time)
{
    return arena_printf(&judge->scratch, "%s %.6g s", lead, (double)time / 1e6);
}

/* For a step with `every_channel` that has taken its message. */
static void count_channels(struct judge *judge, size_t index)
{
    int listed = 0;
    VALUE_EACH (object, value_get(judge->outcomes[index].happening.detail, "objects"))
        listed += text_is(value_get_text(object, "name"), "channel_status");
    if (judge->channels < 0)
        judge_doubt(judge, index,
                    "step %zu needs the number of channels, but nobody saw the terminal profile",
                    judge->sequence->steps[index].number);
    else if (listed != judge->channels)
        judge_fail(judge, index,
                   (struct mismatch){"channel_status",
                                     arena_printf(&judge->scratch, "%d of them, as in the terminal profile",
                                                  judge->channels),
                                     arena_printf(&judge->scratch, "%d", listed)});
}

static void take(struct judge *judge, const struct candidate *candidate, const struct happening *happening)
{
    const struct step *step = candidate_step(judge, candidate);
    const size_t index = candidate->index;
    const int64_t elapsed = judge->now - time_base(judge, step);
    /* Counted from an operator's action, the time is known only to lie between these. */
    const int64_t least = !step->since && judge_awaits_action(judge, candidate) ? 0 : elapsed,
                  most = elapsed + (step->since ? judge->outcomes[step->since - 1].slack : judge->slack);
    const bool early = step->after && most < step->after, late = step->within && least > step->within;
    const bool certain = early || late || (least >= step->after && (!step->within || most <= step->within));
    /* The time of an unobserved step is not known, so nothing can be counted from it. */
    const bool measurable =
        !judge->untimed && (!step->since || judge->outcomes[step->since - 1].timed) && certain;
    judge->outcomes[index].happening = (struct happening){
        happening->kind, bytes_copy(judge->arena, happening->bytes),
        happening->detail ? value_add_copy(judge->arena, NULL, NULL, happening->detail) : NULL};
    judge->begun |= step->kind == STEP_COMMAND || step->kind == STEP_ENVELOPE;
    cursor_advance(judge, candidate,
                   measurable || !(step->after || step->within || step->counts) ? MARK_PASS : MARK_UNOBSERVED,
                   judge->now);
    if (measurable && (early || late))
        judge_fail(judge, index,
                   (struct mismatch){"time",
                                     early ? seconds_words(judge, "after at least", step->after)
                                           : seconds_words(judge, "within", step->within),
                                     seconds_words(judge, "after", elapsed)});
    else if (measurable && step->counts)
        clock_judge_timer(judge, index, elapsed);
    else if (value_get_true(step->source, "every_channel"))
        count_channels(judge, index);
    judge_settle(judge);
}

static enum match match(struct judge *judge, const struct step *step, const struct happening *happening,
                        struct mismatch *mismatch)
{
    return step_match(&judge->scratch, step, judge->sequence->device, happening, mismatch);
}

/* The cursor may still be on optional or unobserved steps before those that it guards. */
static bool is_guarding(const struct judge *judge, size_t index)
{
    const struct step *guard = &judge->sequence->steps[index];
    if (guard->target <= judge->cursor)
        return judge->cursor <= index || guard->to_the_end;
    const struct candidate *due = cursor_required(judge);
    return !guard->optional && !guard->branch && !due->gated && due->index >= guard->target &&
           due->index <= index;
}

static bool breaks_guard(struct judge *judge, const struct happening *happening)
{
    for (size_t i = 0; i < judge->sequence->count; i++) {
        const struct step *step = &judge->sequence->steps[i];
        struct mismatch ignored;
        if (step->kind == STEP_NEVER && is_guarding(judge, i) && cursor_counts(judge, step) &&
            match(judge, step->forbidden, happening, &ignored) == MATCH_SAME) {
            judge_fail(judge, i,
                       (struct mismatch){"event", "nothing of the kind",
                                         happening_words(&judge->scratch, happening)});
            return true;
        }
    }
    return false;
}

/* A modem may have seen a part of a message that is left to the operator. */
static bool is_half_seen(const struct judge *judge, const struct happening *happening)
{
    if (happening->kind != STEP_TO_NETWORK || !(judge->settings.reach & REACH_MODEM))
        return false;
    for (const struct step *step = judge->sequence->steps; step->kind != STEP_END; step++)
        if (step->kind == STEP_TO_NETWORK && modem_may_mean(step->detail, happening->detail))
            return true;
    return false;
}

static bool is_allowed(struct judge *judge, const struct happening *happening)
{
    struct mismatch ignored;
    for (size_t i = 0; i < judge->sequence->allowed_count; i++)
        if (match(judge, &judge->sequence->allowed[i], happening, &ignored) == MATCH_SAME)
            return true;
    return false;
}

static bool profile_is_ahead(const struct judge *judge)
{
    for (const struct step *step = &judge->sequence->steps[judge->cursor];
         step->kind != STEP_END && step->kind != STEP_COMMAND; step++)
        if (step->kind == STEP_PROFILE)
            return true;
    return false;
}

/* Such a message is no start-up traffic: the terminal has not waited, for call control for instance. */
static bool is_ahead(const struct judge *judge, const struct happening *message)
{
    for (const struct step *step = &judge->sequence->steps[judge->cursor]; step->kind != STEP_END; step++) {
        const struct step *subject = step->forbidden ? step->forbidden : step;
        if (subject->kind == STEP_TO_NETWORK &&
            value_equal(value_get(subject->detail, "message"), value_get(message->detail, "message")))
            return true;
    }
    return false;
}

/* Polls, file access and whatever else is on the screen may come at any time. So may start-up traffic. */
static bool may_be_ignored(const struct judge *judge, const struct happening *happening)
{
    if (happening->kind == STEP_APDU || happening->kind == STEP_DISPLAY || happening->kind == STEP_USER ||
        happening->kind == STEP_FROM_NETWORK)
        return true;
    if (happening->kind == STEP_PROFILE)
        return judge->begun || !profile_is_ahead(judge);
    if (happening->kind == STEP_COMMAND || happening->kind == STEP_RESET)
        return !judge->begun || judge_complete(judge);
    return !judge->begun &&
           (happening->kind != STEP_TO_NETWORK || judge->foreign_command || !is_ahead(judge, happening));
}

/* What was due has not happened. `got` is what came instead. */
static void fail_missing(struct judge *judge, const char *got)
{
    const struct candidate *due = cursor_required(judge);
    const struct step *step = candidate_step(judge, due);
    struct mismatch mismatch = {"event", step_expectation_words(&judge->scratch, step), got};
    if (step->kind == STEP_DISPLAY && judge->near_miss.field)
        mismatch = judge->near_miss;
    else if (step->kind == STEP_FILE)
        files_match(judge, step, &mismatch);
    cursor_approach(judge, due);
    judge_fail(judge, due->index, mismatch);
}

/* The first step before `end` that a user or the network should have done, and nobody is known to have done
 * in its turn. */
static const struct step *undone_stimulus(const struct judge *judge, size_t end)
{
    for (size_t i = 0; i < end; i++) {
        const struct step *step = &judge->sequence->steps[i];
        /* An optional move answers the terminal, which a narrowed judge does not watch. */
        const bool blind =
            step->optional && !cursor_counts(judge, step) && judge->outcomes[i].mark == MARK_PASS;
        if (step_is_stimulus(step) &&
            (blind || (!step->optional && judge->outcomes[i].mark == MARK_UNOBSERVED)))
            return step;
    }
    return NULL;
}

/* A terminal is not to blame for waiting in vain. */
static void excuse_silence(struct judge *judge)
{
    const struct step *undone = undone_stimulus(judge, judge->stopped_at);
    if (!undone)
        return;
    judge->outcomes[judge->stopped_at].mark = MARK_NOT_REACHED;
    judge_doubt(judge, judge->stopped_at,
                "step %zu got %s, but nobody is known to have done step %zu in its turn",
                judge->sequence->steps[judge->stopped_at].number, judge->failure.got, undone->number);
}

static void fail_difference(struct judge *judge, const struct candidate *candidate,
                            const struct happening *happening, struct mismatch mismatch)
{
    cursor_approach(judge, candidate);
    judge->outcomes[candidate->index].happening =
        (struct happening){happening->kind, bytes_copy(judge->arena, happening->bytes),
                           value_add_copy(judge->arena, NULL, NULL, happening->detail)};
    if (happening->kind == STEP_COMMAND) {
        judge_doubt(
            judge, candidate->index, "the card sent another command in step %zu: its %s is %s, not %s",
            candidate_step(judge, candidate)->number, mismatch.field, mismatch.got, mismatch.expected);
        return;
    }
    judge_fail(judge, candidate->index, mismatch);
    if (text_is(value_get_text(cat_object(happening->detail, "result"), "general"), "no_response"))
        excuse_silence(judge);
}

bool judge_happening(struct judge *judge, const struct happening *happening)
{
    if (judge->verdict != VERDICT_OPEN ||
        !cursor_observes(judge, &(struct step){.kind = happening->kind,
                                               .served = bip_serves(judge->sequence, happening->detail)}) ||
        breaks_guard(judge, happening))
        return false;
    const struct candidate *nearest = NULL;
    struct mismatch difference = {0};
    for (const struct candidate *candidate = judge->candidates;
         candidate < judge->candidates + judge->candidate_count; candidate++) {
        struct mismatch mismatch;
        const enum match found = match(judge, candidate_step(judge, candidate), happening, &mismatch);
        if (found == MATCH_SAME) {
            take(judge, candidate, happening);
            return true;
        }
        if (found == MATCH_DIFFERS && (!nearest || candidate_step(judge, nearest)->optional)) {
            nearest = candidate;
            difference = mismatch;
        }
    }
    if (is_allowed(judge, happening) || is_half_seen(judge, happening))
        return false;
    if (nearest && happening->kind == STEP_DISPLAY) {
        if (!judge->near_miss.field || !text_is(value_get_text(happening->detail, "kind"), "idle"))
            judge->near_miss = kept(judge, difference);
    } else if (nearest && step_types[happening->kind].expectation) {
        fail_difference(judge, nearest, happening, difference);
    } else if (happening->kind == STEP_COMMAND && !may_be_ignored(judge, happening)) {
        if (nearest)
            fail_difference(judge, nearest, happening, difference);
        else if (step_types[candidate_step(judge, cursor_required(judge))->kind].expectation)
            fail_missing(judge, "the next command");
        else
            judge_doubt(judge, judge->cursor, "the card sent %s out of turn",
                        happening_words(&judge->scratch, happening));
    } else if (!may_be_ignored(judge, happening)) {
        if (judge->settings.attended && judge_outrun_operator(judge))
            return judge_happening(judge, happening);
        fail_missing(judge, happening_words(&judge->scratch, happening));
    }
    return false;
}

static int64_t time_out(const struct judge *judge)
{
    int64_t latest = 0, latest_option = 0;
    for (size_t i = 0; i < judge->candidate_count; i++) {
        const struct step *step = candidate_step(judge, &judge->candidates[i]);
        const int64_t own = step->within ? time_base(judge, step) + step->within + 1
                                         : judge_quiet_since(judge) + step->after + judge->settings.timeout;
        int64_t *limit = step->optional ? &latest_option : &latest;
        if (step->kind != STEP_NEVER && cursor_observes(judge, step) && own > *limit)
            *limit = own;
    }
    /* Inside an optional group, every step that can come next is marked optional. */
    return latest ? latest : latest_option;
}

int64_t judge_deadline(const struct judge *judge)
{
    const struct step *wait = judge_next(judge, STEP_WAIT);
    if (wait)
        return judge->last_step_time + wait->duration;
    return judge_question(judge) || judge_complete(judge) ? INT64_MAX : time_out(judge);
}

static void judge_time(struct judge *judge)
{
    if (judge->untimed || judge->now < judge_deadline(judge))
        return;
    fail_missing(judge, seconds_words(judge, "nothing in", judge->now - judge->last_step_time));
    excuse_silence(judge);
}

static void judge_detail(struct judge *judge, const struct event *event)
{
    static const enum step_kind kinds[] = {
        [EVENT_DISPLAY] = STEP_DISPLAY,
        [EVENT_USER] = STEP_USER,
        [EVENT_TO_NETWORK] = STEP_TO_NETWORK,
        [EVENT_FROM_NETWORK] = STEP_FROM_NETWORK,
    };
    if (value_get(event->detail, "watching"))
        return;
    if (event->kind == EVENT_DISPLAY && !text_is(value_get_text(event->detail, "kind"), "tone")) {
        arena_reset(&judge->screen_arena);
        judge->screen = value_add_copy(&judge->screen_arena, NULL, NULL, event->detail);
    }
    judge_happening(judge, &(struct happening){kinds[event->kind], .detail = event->detail});
}

void judge_event(struct judge *judge, const struct event *event)
{
    if (event->kind == EVENT_EXCHANGE) {
        judge_command(judge, event);
        judge_reply(judge, event);
    } else if (!judge_tick(judge, event) || event->kind == EVENT_START) {
        return;
    } else if (event->kind == EVENT_TIME) {
        judge_time(judge);
    } else if (event->kind == EVENT_OPERATOR && value_get(event->detail, "intervention")) {
        const char *what = value_get_text(event->detail, "intervention");
        if (!judge->intervention)
            judge->intervention = arena_strdup(judge->arena, what ? what : "somebody intervened");
    } else if (event->kind == EVENT_OPERATOR) {
        judge_operator(judge, event->detail);
    } else if (event->kind == EVENT_RESET) {
        selection_reset(&judge->selection);
        judge->awaiting = 0;
        judge_happening(
            judge, &(struct happening){STEP_RESET, .detail = value_add_map(&judge->scratch, NULL, NULL)});
    } else {
        judge_detail(judge, event);
    }
}

void judge_abandon(struct judge *judge, const char *reason)
{
    if (judge->verdict == VERDICT_OPEN)
        judge_doubt(judge, judge->cursor, "%s", reason);
}

static void conclude(struct judge *judge)
{
    struct buf unobserved = {.arena = judge->arena};
    size_t count = 0, judged = 0;
    for (size_t i = 0; i < judge->sequence->count; i++) {
        const struct step *step = &judge->sequence->steps[i];
        judged += judge->outcomes[i].mark == MARK_PASS &&
                  (step_types[step->kind].expectation || step->kind == STEP_NEVER);
        if (judge->outcomes[i].mark == MARK_UNOBSERVED && step->number && cursor_requires(judge, i) &&
            cursor_counts(judge, step))
            buf_printf(&unobserved, "%s%zu", count++ ? ", " : "", step->number);
    }
    judge->verdict = VERDICT_PASS;
    if (count)
        judge_doubt(judge, judge->sequence->count, "nobody observed step%s %s", count > 1 ? "s" : "",
                    buf_text(&unobserved));
    else if (!judged)
        judge_doubt(judge, judge->sequence->count, "no step that judges the terminal was observed");
    else if (judge->intervention)
        judge_doubt(judge, judge->sequence->count, "the steps matched, but %s", judge->intervention);
}

void judge_end(struct judge *judge, const char *lost)
{
    if (judge->verdict != VERDICT_OPEN)
        return;
    for (size_t i = 0; i < judge->candidate_count; i++) {
        if (candidate_step(judge, &judge->candidates[i])->kind == STEP_END) {
            cursor_approach(judge, &judge->candidates[i]);
            conclude(judge);
            return;
        }
    }
    const struct candidate *due = cursor_required(judge);
    const struct step *step = candidate_step(judge, due);
    if (lost || (step->kind == STEP_DISPLAY && judge->near_miss.field)) {
        fail_missing(judge, lost ? lost : "nothing");
        return;
    }
    cursor_approach(judge, due);
    step += !step->number;
    judge_doubt(judge, due->index, "the log ends before step %zu: %s", step->number,
                step_words(&judge->scratch, step));
}
