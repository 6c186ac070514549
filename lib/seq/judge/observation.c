/* Whether a step takes what has happened, it may be ignored, or it ends the run. */
#include "lib/base/words.h"
#include "lib/seq/judge/internal.h"
#include "lib/seq/judge/timing.h"
#include "lib/seq/plan/wording.h"

/* For a step with `every_channel` that has taken its message. */
static void count_channels(struct judge *judge, size_t index)
{
    int listed = 0;
    VALUE_EACH (object, value_get(judge->outcomes[index].observation.detail, "objects"))
        listed += text_is(value_get_text(object, "name"), "channel_status");
    if (judge->channels < 0)
        judge_inconclusive(judge, index,
                           "step %zu needs the number of channels, but nobody saw the terminal profile",
                           judge->sequence->steps[index].number);
    else if (listed != judge->channels)
        judge_fail(judge, index,
                   (struct mismatch){"channel_status",
                                     arena_printf(&judge->scratch, "%d of them, as in the terminal profile",
                                                  judge->channels),
                                     arena_printf(&judge->scratch, "%d", listed)});
}

static void take(struct judge *judge, const struct candidate *candidate,
                 const struct observation *observation)
{
    const struct step *step = candidate_step(judge, candidate);
    const size_t index = candidate->index;
    const int64_t elapsed = judge->now - timing_base(judge, step);
    /* Counted from an operator's action, the time is known only to lie between these. */
    const int64_t least = !step->since && judge_awaits_action(judge, candidate) ? 0 : elapsed,
                  most = elapsed + (step->since ? judge->outcomes[step->since - 1].slack : judge->slack);
    const bool early = step->after && most < step->after, late = step->within && least > step->within;
    const bool certain = early || late || (least >= step->after && (!step->within || most <= step->within));
    /* The time of an unobserved step is not known, so nothing can be counted from it. */
    const bool measurable =
        !judge->untimed && (!step->since || judge->outcomes[step->since - 1].timed) && certain;
    judge->outcomes[index].observation = (struct observation){
        observation->kind, bytes_copy(judge->arena, observation->bytes),
        observation->detail ? value_add_copy(judge->arena, NULL, NULL, observation->detail) : NULL};
    judge->begun |= step->kind == STEP_COMMAND || step->kind == STEP_ENVELOPE;
    cursor_advance(judge, candidate,
                   measurable || !(step->after || step->within || step->counts) ? MARK_PASS : MARK_UNOBSERVED,
                   judge->now);
    if (measurable && (early || late))
        judge_fail(judge, index,
                   (struct mismatch){"time",
                                     early ? timing_words(judge, "after at least", step->after)
                                           : timing_words(judge, "within", step->within),
                                     timing_words(judge, "after", elapsed)});
    else if (measurable && step->counts)
        timing_judge_timer(judge, index, elapsed);
    else if (value_get_true(step->source, "every_channel"))
        count_channels(judge, index);
    judge_settle(judge);
}

static enum match match(struct judge *judge, const struct step *step, const struct observation *observation,
                        struct mismatch *mismatch)
{
    return step_match(&judge->scratch, step, judge->sequence->device, observation, mismatch);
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

static bool breaks_guard(struct judge *judge, const struct observation *observation)
{
    for (size_t i = 0; i < judge->sequence->count; i++) {
        const struct step *step = &judge->sequence->steps[i];
        struct mismatch ignored;
        if (step->kind == STEP_NEVER && is_guarding(judge, i) && cursor_counts(judge, step) &&
            match(judge, step->forbidden, observation, &ignored) == MATCH_SAME) {
            judge_fail(judge, i,
                       (struct mismatch){"event", "nothing of the kind",
                                         observation_words(&judge->scratch, observation)});
            return true;
        }
    }
    return false;
}

/* An observer may have seen a part of a message that is left to the operator. */
static bool is_half_seen(const struct judge *judge, const struct observation *observation)
{
    const struct observers *observers = &judge->settings.observers;
    for (size_t i = 0; i < observers->count && observation->kind == STEP_TO_NETWORK; i++)
        for (const struct step *step = judge->sequence->steps; step->kind != STEP_END; step++)
            if (step->kind == STEP_TO_NETWORK && observers->of[i]->may_mean && !judge_observer(judge, step) &&
                observers->of[i]->may_mean(step->detail, observation->detail))
                return true;
    return false;
}

static bool is_allowed(struct judge *judge, const struct observation *observation)
{
    struct mismatch ignored;
    for (size_t i = 0; i < judge->sequence->allowed_count; i++)
        if (match(judge, &judge->sequence->allowed[i], observation, &ignored) == MATCH_SAME)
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
static bool is_ahead(const struct judge *judge, const struct observation *message)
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
static bool may_be_ignored(const struct judge *judge, const struct observation *observation)
{
    if (observation->kind == STEP_APDU || observation->kind == STEP_DISPLAY ||
        observation->kind == STEP_USER || observation->kind == STEP_FROM_NETWORK)
        return true;
    if (observation->kind == STEP_PROFILE)
        return judge->begun || !profile_is_ahead(judge);
    if (observation->kind == STEP_COMMAND || observation->kind == STEP_RESET)
        return !judge->begun || judge_complete(judge);
    return !judge->begun &&
           (observation->kind != STEP_TO_NETWORK || judge->foreign_command || !is_ahead(judge, observation));
}

bool judge_observation(struct judge *judge, const struct observation *observation)
{
    if (judge->verdict != VERDICT_OPEN ||
        !cursor_observes(judge, &(struct step){.kind = observation->kind}) ||
        breaks_guard(judge, observation))
        return false;
    const struct candidate *nearest = NULL;
    struct mismatch difference = {0};
    for (const struct candidate *candidate = judge->candidates;
         candidate < judge->candidates + judge->candidate_count; candidate++) {
        struct mismatch mismatch;
        const enum match found = match(judge, candidate_step(judge, candidate), observation, &mismatch);
        if (found == MATCH_SAME) {
            take(judge, candidate, observation);
            return true;
        }
        if (found == MATCH_DIFFERS && (!nearest || candidate_step(judge, nearest)->optional)) {
            nearest = candidate;
            difference = mismatch;
        }
    }
    if (is_allowed(judge, observation) || is_half_seen(judge, observation))
        return false;
    if (nearest && observation->kind == STEP_DISPLAY) {
        if (!judge->near_miss.field || !text_is(value_get_text(observation->detail, "kind"), "idle"))
            judge->near_miss = judge_keep(judge, difference);
    } else if (nearest && step_types[observation->kind].expectation) {
        judge_fail_difference(judge, nearest, observation, difference);
    } else if (observation->kind == STEP_COMMAND && !may_be_ignored(judge, observation)) {
        if (nearest)
            judge_fail_difference(judge, nearest, observation, difference);
        else if (step_types[candidate_step(judge, cursor_required(judge))->kind].expectation)
            judge_fail_missing(judge, "the next command");
        else
            judge_inconclusive(judge, judge->cursor, "the card sent %s out of turn",
                               observation_words(&judge->scratch, observation));
    } else if (!may_be_ignored(judge, observation)) {
        if (cursor_drop_unproven(judge) || (judge->settings.attended && judge_end_overtaken_wait(judge)))
            return judge_observation(judge, observation);
        judge_fail_missing(judge, observation_words(&judge->scratch, observation));
    }
    return false;
}
