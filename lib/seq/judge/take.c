/* A step takes what has happened: its time is weighed, and the rules that hold across steps hear of it. */
#include "lib/base/words.h"
#include "lib/seq/judge/internal.h"
#include "lib/seq/judge/timing.h"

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

static void note_progress(struct judge *judge, const struct step *step, const struct observation *observation)
{
    const struct event_type *type = observation_type(observation);
    const bool toolkit = step->kind == STEP_COMMAND || step->kind == STEP_ENVELOPE;
    const bool moves = toolkit || (step_is_stimulus(step) &&
                                   !(type && (type->topic == TOPIC_RADIO || type->role == ROLE_ROUTINE)));
    judge->toolkit_begun |= toolkit;
    judge->started |= moves;
    judge->starting_up &= !moves;
    judge->played_early &= !step_is_stimulus(step);
    judge->misplayed = step_is_stimulus(step) ? NULL : judge->misplayed;
    if (value_get_text(step->source, "undecided"))
        judge_keep_reason(judge, &judge->uncertainty, "%s", value_get_text(step->source, "undecided"));
    background_note_own(judge, observation);
    agreement_note(judge, step, observation);
    judge->command = step->kind == STEP_COMMAND ? observation->detail : judge->command;
    judge->command_open = step->kind == STEP_COMMAND ||
                          (judge->command_open && step->kind != STEP_RESPONSE && step->kind != STEP_RESET);
}

void judge_take(struct judge *judge, const struct candidate *candidate, const struct observation *observation)
{
    const struct step *step = candidate_step(judge, candidate);
    const size_t index = candidate->index;
    const int64_t elapsed = judge->now - timing_base(judge, step);
    /* Counted from an operator's action, the time is known only to lie between these. */
    const int64_t least = !step->since && judge_awaits_action(judge, candidate) ? 0 : elapsed,
                  most = elapsed + (step->since ? judge->outcomes[step->since - 1].slack : judge->slack);
    const bool early = step->after && most < step->after,
               late = step->within && !timing_is_within(judge, step, least);
    const bool long_tone = step->within && least > step->within && !late && !judge->untimed;
    const bool certain =
        early || late || long_tone || (least >= step->after && (!step->within || most <= step->within));
    if (long_tone)
        judge_keep_reason(judge, &judge->uncertainty,
                          "the pause before step %zu is too long, unless the tone before it was",
                          step->number);
    /* The time of an unobserved step is not known, so nothing can be counted from it. */
    const bool measurable =
        !judge->untimed && (!step->since || judge->outcomes[step->since - 1].timed) && certain;
    const struct observation *kept = judge_keep_observation(judge, index, observation);
    note_progress(judge, step, kept);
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
    if (judge->verdict == VERDICT_OPEN)
        prompt_note_step(judge, index, kept);
    if (judge->verdict == VERDICT_OPEN)
        procedure_note_step(judge, index, kept);
    judge_settle(judge);
}
