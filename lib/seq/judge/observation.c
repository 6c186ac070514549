/* Whether a step takes what has happened, it may be ignored, or it ends the run. */
#include "lib/base/words.h"
#include "lib/seq/judge/internal.h"
#include "lib/seq/judge/timing.h"
#include "lib/seq/plan/wording.h"

const struct event_type *observation_type(const struct observation *observation)
{
    const struct step step = {observation->kind};
    return step_reach(&step) & ~(uint32_t)REACH_APDU
               ? event_type_of(step_event_kind(&step), observation->detail)
               : NULL;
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

/* What a terminal shows and writes while it starts is no answer to a command that it has yet to fetch. */
static bool is_before_its_command(const struct judge *judge, const struct step *guard)
{
    const struct step *first = &judge->sequence->steps[guard->target];
    if (guard->duration || (guard->forbidden->kind != STEP_DISPLAY && guard->forbidden->kind != STEP_APDU))
        return false;
    if (!guard->to_the_end && first->kind == STEP_COMMAND)
        return judge->cursor <= guard->target;
    return !judge->started && (guard->forbidden->kind == STEP_DISPLAY || judge_next(judge, STEP_COMMAND));
}

const struct step *judge_guard_against(struct judge *judge, const struct observation *observation)
{
    for (size_t i = 0; i < judge->sequence->count; i++) {
        const struct step *step = &judge->sequence->steps[i];
        struct mismatch ignored;
        if (step->kind == STEP_NEVER && step->forbidden->kind == observation->kind && is_guarding(judge, i) &&
            cursor_counts(judge, step) && !is_before_its_command(judge, step) &&
            match(judge, step->forbidden, observation, &ignored) == MATCH_SAME)
            return step;
    }
    return NULL;
}

/* An observer may have seen a part of a message that is left to the operator. */
static bool may_be_unobserved_step(const struct judge *judge, const struct observation *observation)
{
    const struct observers *observers = &judge->settings.observers;
    for (size_t i = 0; i < observers->count && observation->kind == STEP_TO_NETWORK; i++)
        for (const struct step *step = judge->sequence->steps; step->kind != STEP_END; step++)
            if (step->kind == STEP_TO_NETWORK && observers->of[i]->may_mean && !judge_observer(judge, step) &&
                observers->of[i]->may_mean(step->detail, observation->detail))
                return true;
    return observation->kind == STEP_TO_NETWORK && judge->sight.blind;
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
        const struct step *subject = step_subject(step);
        if (subject->kind == STEP_TO_NETWORK &&
            value_equal(value_get(subject->detail, "message"), value_get(message->detail, "message")))
            return true;
    }
    return false;
}

/* Whether it is wrong even before the first command or envelope. */
static bool is_unasked(const struct judge *judge, const struct observation *observation)
{
    const struct event_type *type = observation_type(observation);
    if (observation->kind == STEP_RESPONSE)
        return judge->fresh_card;
    /* TS 102 223 7.5: only the events of SET UP EVENT LIST are reported, and a reset empties that list. */
    if (observation->kind == STEP_ENVELOPE)
        return judge->fresh_card && text_is(value_get_text(observation->detail, "type"), "EVENT DOWNLOAD");
    const bool costs = type && type->role == ROLE_REQUEST &&
                       (type->topic == TOPIC_CALL || type->topic == TOPIC_SUPPLEMENTARY ||
                        type->topic == TOPIC_SHORT_MESSAGE);
    return !judge->foreign_command &&
           ((costs && (judge->settings.exclusive || judge->started)) || is_ahead(judge, observation));
}

/* Polls, file access and whatever else is on the screen may come at any time. So may start-up traffic. */
static bool may_be_ignored(const struct judge *judge, const struct observation *observation)
{
    if (observation->kind == STEP_APDU || observation->kind == STEP_DISPLAY)
        return true;
    if (observation->kind == STEP_PROFILE)
        return judge->toolkit_begun || !profile_is_ahead(judge);
    if (observation->kind == STEP_COMMAND || observation->kind == STEP_RESET)
        return !judge->toolkit_begun || judge_complete(judge);
    return !judge->toolkit_begun && !is_unasked(judge, observation);
}

/* A terminal may try again any number of times after 93 00 (TS 31.111 7.3.1), or where a step lets it. */
static bool is_retry(struct judge *judge, const struct observation *observation)
{
    size_t last = judge->cursor;
    while (last > 0 && judge->outcomes[last - 1].mark != MARK_PASS)
        last--;
    const struct step *reply = last > 1 ? &judge->sequence->steps[last - 1] : NULL;
    struct mismatch ignored;
    if (!reply || reply->kind != STEP_REPLY || (reply->status != SW_TOOLKIT_BUSY && !reply->optional) ||
        match(judge, reply - 1, observation, &ignored) != MATCH_SAME)
        return false;
    judge->retried = reply;
    background_set_aside(judge, observation_words(&judge->scratch, observation), "another try");
    return true;
}

const struct candidate *judge_would_take(struct judge *judge, const struct observation *observation,
                                         const struct candidate **nearest, struct mismatch *difference)
{
    *nearest = NULL;
    for (const struct candidate *candidate = judge->candidates;
         candidate < judge->candidates + judge->candidate_count; candidate++) {
        struct mismatch mismatch;
        enum match found = match(judge, candidate_step(judge, candidate), observation, &mismatch);
        if (found == MATCH_SAME && agreement_holds(judge, observation, &mismatch))
            return candidate;
        if (found != MATCH_OTHER && (!*nearest || candidate_step(judge, *nearest)->optional)) {
            *nearest = candidate;
            *difference = mismatch;
        }
    }
    return NULL;
}

void judge_note_near_miss(struct judge *judge, const struct candidate *candidate, struct mismatch mismatch)
{
    judge->near_miss = judge_keep(judge, mismatch);
    judge->near_miss_kind = candidate_step(judge, candidate)->kind;
}

static void note_screen(struct judge *judge, const struct observation *observation)
{
    if (observation->kind != STEP_DISPLAY || display_is_tone(observation->detail))
        return;
    arena_reset(&judge->screen_arena);
    judge->screen = value_add_copy(&judge->screen_arena, NULL, NULL, observation->detail);
}

/* For what no step has taken, and is no background. Returns whether the steps that could come next have
 * changed. */
static bool object_to(struct judge *judge, const struct observation *observation,
                      const struct candidate *nearest, struct mismatch difference)
{
    if (nearest && observation->kind == STEP_DISPLAY) {
        if (!judge->near_miss.field || !text_is(value_get_text(observation->detail, "kind"), "idle"))
            judge_note_near_miss(judge, nearest, difference);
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
            return true;
        judge_fail_stray(judge, observation);
    }
    return false;
}

/* A log need not start when the test did, so the time before its first step may have passed outside it. */
static bool skip_opening_wait(struct judge *judge, const struct observation *command)
{
    const struct candidate *due = cursor_required(judge);
    const struct step *step = candidate_step(judge, due), *next = step;
    struct mismatch ignored;
    while (next->kind == STEP_WAIT || (step_is_stimulus(next) && !cursor_observes(judge, next)))
        next++;
    if (judge->settings.exclusive || judge->toolkit_begun || judge->started || step->kind != STEP_WAIT ||
        !step->number || match(judge, next, command, &ignored) != MATCH_SAME)
        return false;
    cursor_advance(judge, due, MARK_PASS, judge->now);
    return true;
}

static bool weigh(struct judge *judge, const struct observation *observation)
{
    const struct step *guard = judge_guard_against(judge, observation);
    if (guard) {
        judge_fail(judge, (size_t)(guard - judge->sequence->steps),
                   (struct mismatch){"event", "nothing of the kind",
                                     observation_words(&judge->scratch, observation)});
        return false;
    }
    const struct candidate *nearest;
    struct mismatch difference = {0};
    const struct candidate *taker = judge_would_take(judge, observation, &nearest, &difference);
    if (taker) {
        judge_take(judge, taker, observation);
        return true;
    }
    if (observation->kind == STEP_COMMAND && skip_opening_wait(judge, observation))
        return weigh(judge, observation);
    if (observation->kind == STEP_DISPLAY)
        prompt_note_display(judge, observation, false);
    if (observation->kind == STEP_ENVELOPE && is_retry(judge, observation))
        return true;
    if (judge->verdict != VERDICT_OPEN || is_allowed(judge, observation) ||
        may_be_unobserved_step(judge, observation) ||
        background_after_steps(judge, observation, nearest != NULL))
        return false;
    return object_to(judge, observation, nearest, difference) && judge_observation(judge, observation);
}

bool judge_observation(struct judge *judge, const struct observation *observation)
{
    if (judge->verdict != VERDICT_OPEN || !cursor_observes(judge, &(struct step){.kind = observation->kind}))
        return false;
    timing_note_tone_end(judge, observation);
    if (background_before_steps(judge, observation)) {
        if (observation->kind == STEP_DISPLAY)
            prompt_note_display(judge, observation, true);
        return false;
    }
    note_screen(judge, observation);
    struct observation whole, rest = *observation;
    bool taken = false;
    do {
        const struct observation segment = rest;
        if (!segments_join(judge, &segment, &whole, &rest))
            break;
        taken = weigh(judge, &whole);
    } while (rest.detail && judge->verdict == VERDICT_OPEN);
    return taken;
}
