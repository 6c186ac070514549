#include "testsuite/support/recording.h"

#include "lib/coding/apdu.h"
#include "testsuite/support/support.h"

static void note_event(void *context, const struct event *event)
{
    struct recording *recording = context;
    const struct sequence *sequence = &recording->plan.sequence;
    assert_true(recording->count < EVENT_LIMIT);
    recording->steps[recording->count] = NULL;
    for (size_t i = 0; i < sequence->count; i++) {
        if (!recording->taken[i] && recording->run.judge.outcomes[i].observation.detail) {
            recording->taken[i] = true;
            recording->steps[recording->count] = &sequence->steps[i];
        }
    }
    recording->events[recording->count++] = (struct logged_event){event_copy(&recording->arena, event)};
}

static bool is_about_the_card_interface(const struct sequence *sequence)
{
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++)
        if (step_subject(step)->kind == STEP_APDU || step->kind == STEP_FILE || step->kind == STEP_POLLS)
            return true;
    return false;
}

/* Most of a recording is the reading of files at start-up, which would take most of the time. */
static void leave_out_start_up(struct recording *recording)
{
    size_t kept = 0;
    bool starting = !is_about_the_card_interface(&recording->plan.sequence);
    for (size_t i = 0; i < recording->count; i++) {
        const struct event *event = &recording->events[i].event;
        starting &= !recording->steps[i] || step_is_stimulus(recording->steps[i]);
        if (starting && event->kind == EVENT_EXCHANGE && event->apdu.data[0] != CLASS_UICC)
            continue;
        recording->steps[kept] = recording->steps[i];
        recording->events[kept++] = recording->events[i];
    }
    recording->count = kept;
}

void recording_make(struct recording *recording, struct terminal *terminal)
{
    recording->count = 0;
    recording->taken = ARENA_ARRAY(&recording->arena, bool, recording->plan.sequence.count + 1);
    assert_true(run_start(
        &recording->run, &recording->arena, &recording->plan, terminal,
        (struct run_options){.timeout = DEFAULT_TIMEOUT, .listen = note_event, .context = recording}));
    while (run_advance(&recording->run))
        continue;
    run_stop(&recording->run);
    leave_out_start_up(recording);
}

enum verdict recording_verdict(struct recording *recording, const struct logged_event *events, size_t count)
{
    struct arena arena = {0};
    struct judge judge;
    struct error error;
    assert_true(replay(&judge, &arena, &recording->plan, &(struct event_log){events, count, true},
                       (struct judge_settings){.timeout = DEFAULT_TIMEOUT}, &error));
    recording->failed = &recording->plan.sequence.steps[judge.stopped_at];
    judge_free(&judge);
    arena_free(&arena);
    return judge.verdict;
}
