#include "lib/seq/judge/timing.h"

#include "lib/base/words.h"
#include "lib/cat/duration.h"
#include "lib/cat/message.h"
#include "lib/seq/judge/internal.h"

/* For the time that an exchange takes to reach us. */
#define LATENCY SECONDS(1)
/* TS 102 223 6.4.21 */
#define TIMER_RESOLUTION SECONDS(1)

/* Of a DTMF tone whose end nobody saw. */
#define LONGEST_TONE SECONDS(2)

static int64_t larger(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static int64_t longest_silence(const struct judge *judge, int64_t from, int64_t to)
{
    return judge->last_poll > from ? larger(judge->longest_silence, to - judge->last_poll) : to - from;
}

void timing_note_poll(struct judge *judge)
{
    judge->longest_silence = longest_silence(judge, judge->last_step_time, judge->now);
    judge->last_poll = judge->now;
}

const char *timing_words(struct judge *judge, const char *lead, int64_t time)
{
    return arena_printf(&judge->scratch, "%s %.6g s", lead, in_seconds(time));
}

void timing_judge_polls(struct judge *judge, size_t index)
{
    const struct step *step = &judge->sequence->steps[index];
    const int64_t end = judge->last_step_time, silence = longest_silence(judge, end - step->duration, end);
    const int64_t interval =
        step->since
            ? cat_microseconds(cat_object(judge->outcomes[step->since - 1].observation.detail, "duration"))
            : step->interval;
    if (interval < 0)
        judge_inconclusive(judge, index, "no poll interval was stated for step %zu", step->number);
    else if (interval + LATENCY >= step->duration)
        judge_inconclusive(judge, index, "step %zu is too short to measure %s", step->number,
                           timing_words(judge, "a poll interval of", interval));
    else if (silence > interval + LATENCY)
        judge_fail(judge, index,
                   (struct mismatch){"time", timing_words(judge, "a poll at least every", interval),
                                     timing_words(judge, "silence for", silence)});
}

void timing_judge_timer(struct judge *judge, size_t index, int64_t elapsed)
{
    const struct step *step = &judge->sequence->steps[index];
    const int64_t due =
        cat_microseconds(cat_object(value_first(step->messages), "timer_value")) + step->counts * elapsed;
    const int64_t stated =
        cat_microseconds(cat_object(judge->outcomes[index].observation.detail, "timer_value"));
    if (stated < 0 || larger(stated - due, due - stated) > TIMER_RESOLUTION + LATENCY)
        judge_fail(judge, index,
                   (struct mismatch){"timer_value", timing_words(judge, "about", due),
                                     stated < 0 ? "no time" : timing_words(judge, "a value of", stated)});
}

int64_t timing_base(const struct judge *judge, const struct step *step)
{
    return step->since && judge->outcomes[step->since - 1].timed ? judge->outcomes[step->since - 1].time
                                                                 : judge->last_step_time;
}

/* The pause between two digits is counted from the end of the first tone (TS 51.010-4 27.22.4.24.1). */
static bool is_tone(const struct judge *judge, size_t index)
{
    return text_is(value_get_text(judge->outcomes[index].observation.detail, "message"), "START DTMF");
}

void timing_note_tone_end(struct judge *judge, const struct observation *observation)
{
    if (observation->kind != STEP_TO_NETWORK ||
        !text_is(value_get_text(observation->detail, "message"), "STOP DTMF"))
        return;
    size_t latest = judge->sequence->count;
    while (latest > 0 && !is_tone(judge, latest - 1))
        latest--;
    if (latest && !judge->outcomes[latest - 1].ended) {
        judge->outcomes[latest - 1].ended = true;
        judge->outcomes[latest - 1].time = judge->now;
    }
}

static int64_t unseen_tone(const struct judge *judge, const struct step *step)
{
    return step->since && is_tone(judge, step->since - 1) && !judge->outcomes[step->since - 1].ended
               ? LONGEST_TONE
               : 0;
}

static int64_t time_out(const struct judge *judge)
{
    int64_t latest = 0, latest_option = 0;
    for (size_t i = 0; i < judge->candidate_count; i++) {
        const struct step *step = candidate_step(judge, &judge->candidates[i]);
        const int64_t own = step->within
                                ? timing_base(judge, step) + step->within + unseen_tone(judge, step) + 1
                                : judge_quiet_since(judge) + step->after + judge->settings.timeout;
        int64_t *limit = step->optional ? &latest_option : &latest;
        if (step->kind != STEP_NEVER && cursor_observes(judge, step) && own > *limit)
            *limit = own;
    }
    /* Inside an optional group, every step that can come next is marked optional. */
    return latest ? latest : latest_option;
}

bool timing_is_within(const struct judge *judge, const struct step *step, int64_t elapsed)
{
    return elapsed <= step->within + unseen_tone(judge, step);
}

int64_t judge_deadline(const struct judge *judge)
{
    const struct step *wait = judge_next(judge, STEP_WAIT);
    if (wait)
        return judge->last_step_time + wait->duration;
    return judge_question(judge) || judge_complete(judge) ? INT64_MAX : time_out(judge);
}

void timing_judge_silence(struct judge *judge)
{
    if (judge->untimed || judge->now < judge_deadline(judge) || cursor_drop_unproven(judge))
        return;
    const struct candidate *due = cursor_required(judge);
    const struct step *step = candidate_step(judge, due);
    if (step_is_stimulus(step) || (step->kind == STEP_COMMAND && judge->command_withheld))
        judge_keep_reason(judge, &judge->misplayed, "the %s did not play step %zu",
                          step_is_stimulus(step) ? step_types[step->kind].from : "card", step->number);
    judge_fail_missing(judge, timing_words(judge, "nothing in", judge->now - judge->last_step_time));
    judge_excuse_unplayed_step(judge);
}
