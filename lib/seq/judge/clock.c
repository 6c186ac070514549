#include "lib/seq/judge/clock.h"

#include "lib/cat/duration.h"
#include "lib/cat/message.h"
#include "lib/seq/judge/ruling.h"

/* For the time that an exchange takes to reach us. */
#define LATENCY SECONDS(1)
/* TS 102 223 6.4.21 */
#define TIMER_RESOLUTION SECONDS(1)

static int64_t larger(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static int64_t longest_silence(const struct judge *judge, int64_t from, int64_t to)
{
    return judge->last_exchange > from ? larger(judge->longest_silence, to - judge->last_exchange)
                                       : to - from;
}

void clock_note_exchange(struct judge *judge)
{
    judge->longest_silence = longest_silence(judge, judge->last_step_time, judge->now);
    judge->last_exchange = judge->now;
}

static const char *time_words(struct judge *judge, const char *lead, int64_t time)
{
    return arena_printf(&judge->scratch, "%s %.6g s", lead, (double)time / 1e6);
}

void clock_judge_polls(struct judge *judge, size_t index)
{
    const struct step *step = &judge->sequence->steps[index];
    const int64_t end = judge->last_step_time, silence = longest_silence(judge, end - step->duration, end);
    const int64_t interval =
        step->since
            ? cat_microseconds(cat_object(judge->outcomes[step->since - 1].happening.detail, "duration"))
            : step->interval;
    if (interval < 0)
        judge_doubt(judge, index, "no poll interval was stated for step %zu", step->number);
    else if (interval + LATENCY >= step->duration)
        judge_doubt(judge, index, "step %zu is too short to measure %s", step->number,
                    time_words(judge, "a poll interval of", interval));
    else if (silence > interval + LATENCY)
        judge_fail(judge, index,
                   (struct mismatch){"time", time_words(judge, "a poll at least every", interval),
                                     time_words(judge, "silence for", silence)});
}

void clock_judge_timer(struct judge *judge, size_t index, int64_t elapsed)
{
    const struct step *step = &judge->sequence->steps[index];
    const int64_t due =
        cat_microseconds(cat_object(value_first(step->messages), "timer_value")) + step->counts * elapsed;
    const int64_t stated =
        cat_microseconds(cat_object(judge->outcomes[index].happening.detail, "timer_value"));
    if (stated < 0 || larger(stated - due, due - stated) > TIMER_RESOLUTION + LATENCY)
        judge_fail(judge, index,
                   (struct mismatch){"timer_value", time_words(judge, "about", due),
                                     stated < 0 ? "no time" : time_words(judge, "a value of", stated)});
}
