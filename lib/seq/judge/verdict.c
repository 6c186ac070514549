/* The ways in which the judge comes to a verdict. */
#include "lib/base/words.h"
#include "lib/seq/judge/internal.h"
#include "lib/seq/plan/toolkit.h"
#include "lib/seq/plan/wording.h"

/* A terminal that has waited this long for the user or the network may give up. */
static const int64_t time_to_play = SECONDS(2);

struct mismatch judge_keep(struct judge *judge, struct mismatch mismatch)
{
    return (struct mismatch){arena_strdup(judge->arena, mismatch.field),
                             arena_strdup(judge->arena, mismatch.expected),
                             arena_strdup(judge->arena, mismatch.got)};
}

const struct observation *judge_keep_observation(struct judge *judge, size_t index,
                                                 const struct observation *observation)
{
    struct observation *kept = &judge->outcomes[index].observation;
    *kept = (struct observation){
        observation->kind, bytes_copy(judge->arena, observation->bytes),
        observation->detail ? value_add_copy(judge->arena, NULL, NULL, observation->detail) : NULL};
    return kept;
}

void judge_inconclusive(struct judge *judge, size_t index, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    judge->reason = arena_vprintf(judge->arena, format, arguments);
    va_end(arguments);
    const char *explanation = sight_explanation(judge);
    if (explanation)
        judge->reason = arena_printf(judge->arena, "%s; %s", judge->reason, explanation);
    judge->verdict = VERDICT_INCONCLUSIVE;
    judge->stopped_at = index;
}

void judge_keep_reason(struct judge *judge, const char **reason, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!*reason)
        *reason = arena_vprintf(judge->arena, format, arguments);
    va_end(arguments);
}

void judge_fail(struct judge *judge, size_t index, struct mismatch mismatch)
{
    /* The wait before a `never` or a `screen` has no number of its own, and the end has no step. */
    const struct step *steps = judge->sequence->steps;
    index += steps[index].kind == STEP_WAIT && !steps[index].number;
    while (index > 0 && !steps[index].number)
        index--;
    const char *excuse = judge->misplayed ? judge->misplayed : judge->disturbance;
    excuse = excuse ? excuse : sight_excuse(judge, index);
    if (excuse) {
        judge_inconclusive(judge, index, "%s; then step %zu got %s", excuse, steps[index].number,
                           mismatch.got);
        return;
    }
    const char *doubt = prose_excuse(judge, index);
    if (doubt) {
        judge_inconclusive(judge, index, "step %zu got %s in place of %s, but %s", steps[index].number,
                           mismatch.got, mismatch.expected, doubt);
        return;
    }
    judge->verdict = VERDICT_FAIL;
    judge->stopped_at = index;
    judge->failure = judge_keep(judge, mismatch);
    judge->outcomes[index].mark = MARK_FAIL;
}

void judge_fail_missing(struct judge *judge, const char *got)
{
    const struct candidate *due = cursor_required(judge);
    const struct step *step = candidate_step(judge, due);
    struct mismatch mismatch = {"event", step_expectation_words(&judge->scratch, step), got};
    if (step->kind == judge->near_miss_kind && judge->near_miss.field)
        mismatch = judge->near_miss;
    else if (step->kind == STEP_FILE)
        judge_files_match(judge, step, &mismatch);
    cursor_approach(judge, due);
    judge_fail(judge, due->index, mismatch);
}

static bool reports_failure(const struct observation *observation)
{
    return observation->kind == STEP_RESPONSE &&
           value_int(toolkit_result(observation->detail), 0) >= FIRST_UNSUCCESSFUL_RESULT;
}

void judge_fail_stray(struct judge *judge, const struct observation *observation)
{
    const struct step *due = candidate_step(judge, cursor_required(judge));
    const bool gave_up = reports_failure(observation) && !judge->untimed &&
                         judge->now - judge_quiet_since(judge) > time_to_play;
    if (step_is_stimulus(due) && (gave_up || judge->played_early))
        judge_keep_reason(judge, &judge->misplayed, "the %s did not play step %zu in its turn",
                          step_types[due->kind].from, due->number);
    judge_fail_missing(judge, observation_words(&judge->scratch, observation));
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

void judge_excuse_unplayed_step(struct judge *judge)
{
    const struct step *undone = undone_stimulus(judge, judge->stopped_at);
    if (!undone || judge->verdict != VERDICT_FAIL)
        return;
    judge->outcomes[judge->stopped_at].mark = MARK_NOT_REACHED;
    judge_inconclusive(judge, judge->stopped_at,
                       "step %zu got %s, but nobody is known to have done step %zu in its turn",
                       judge->sequence->steps[judge->stopped_at].number, judge->failure.got, undone->number);
}

void judge_fail_difference(struct judge *judge, const struct candidate *candidate,
                           const struct observation *observation, struct mismatch mismatch)
{
    cursor_approach(judge, candidate);
    judge_keep_observation(judge, candidate->index, observation);
    if (observation->kind == STEP_COMMAND) {
        judge_inconclusive(
            judge, candidate->index, "the card sent another command in step %zu: its %s is %s, not %s",
            candidate_step(judge, candidate)->number, mismatch.field, mismatch.got, mismatch.expected);
        return;
    }
    judge_fail(judge, candidate->index, mismatch);
    if (text_is(value_text(toolkit_result(observation->detail)), "no_response"))
        judge_excuse_unplayed_step(judge);
}

void judge_abandon(struct judge *judge, const char *reason)
{
    if (judge->verdict == VERDICT_OPEN)
        judge_inconclusive(judge, judge->cursor, "%s", reason);
}

static void conclude(struct judge *judge)
{
    struct buf unobserved = {.arena = judge->arena};
    size_t count = 0, judged = 0;
    sight_conclude(judge);
    for (size_t i = 0; i < judge->sequence->count; i++) {
        const struct step *step = &judge->sequence->steps[i];
        if (judge->outcomes[i].mark == MARK_PASS && cursor_is_unproven(judge, step) &&
            !step_is_stimulus(step) && !judge->outcomes[i].observer)
            judge->outcomes[i].mark = MARK_UNOBSERVED;
        judged += judge->outcomes[i].mark == MARK_PASS &&
                  (step_types[step->kind].expectation || step->kind == STEP_NEVER);
        if (judge->outcomes[i].mark == MARK_UNOBSERVED && step->number && cursor_requires(judge, i) &&
            cursor_counts(judge, step))
            buf_printf(&unobserved, "%s%zu", count++ ? ", " : "", step->number);
    }
    procedure_conclude(judge);
    const char *objection = judge->uncertainty            ? judge->uncertainty
                            : judge->sequence->weak_check ? judge->sequence->weak_check
                                                          : judge->intervention;
    judge->verdict = VERDICT_PASS;
    if (count)
        judge_inconclusive(judge, judge->sequence->count, "nobody observed step%s %s", plural(count),
                           buf_text(&unobserved));
    else if (!judged)
        judge_inconclusive(judge, judge->sequence->count, "no step that judges the terminal was observed");
    else if (objection)
        judge_inconclusive(judge, judge->sequence->count, "the steps matched, but %s", objection);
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
    if (lost || (step->kind == judge->near_miss_kind && judge->near_miss.field)) {
        judge_fail_missing(judge, lost ? lost : "nothing");
        return;
    }
    cursor_approach(judge, due);
    step += !step->number;
    judge_inconclusive(judge, due->index, "the log ends before step %zu: %s", step->number,
                       step_words(&judge->scratch, step));
}
