/* A run beside a capture, which sees a network that nobody plays. */
#include "lib/me/reference.h"
#include "lib/seq/play/run.h"
#include "testsuite/support/plans.h"

struct capture {
    struct observer observer;
    const struct run *run;
    const struct event *event; /* It shows this long after the card's command; or NULL. */
    int64_t delay;
};

static const struct event *take(struct observer *observer, struct arena *arena __attribute__((unused)),
                                const struct value *expected __attribute__((unused)),
                                int64_t deadline __attribute__((unused)), bool flush __attribute__((unused)))
{
    struct capture *capture = (struct capture *)observer;
    const struct outcome *command = capture->run->judge.outcomes;
    const struct event *event = capture->event;
    if (command->mark != MARK_PASS || run_now(capture->run) < command->time + capture->delay)
        return NULL;
    capture->event = NULL;
    return event;
}

/* The mark of an optional network step that stands before the user's, in a run that must pass. */
static enum mark mark_of(const char *network, const struct event *seen, bool apdu_only)
{
    static const char format[] = "{'steps': [{'command': {'type': 'DISPLAY TEXT', 'text': 'A', "
                                 "'wait_for_user': true}}, {'display': 'A'},"
                                 "{'network': %s, 'optional': true}, {'user': 'clear'}, {'response': 'ok'}]}";
    struct planner *planner = test_planner();
    struct choices choices = {0};
    struct error error;
    struct run run;
    struct capture capture = {
        {"capture", REACH_NETWORK, .only_sees = true, .take = take}, &run, seen, SECONDS(1.5)};
    assert_true(catalogue_read(&planner->catalogue, "a.json",
                               test_json(arena_printf(&test_arena, format, network)), &choices, &error));
    struct terminal *terminal = reference_open(NULL, &error);
    assert_true(run_start(
        &run, &test_arena, test_plans(planner, &choices), terminal,
        (struct run_options){apdu_only, .timeout = DEFAULT_TIMEOUT, .observer = &capture.observer}));
    while (run_advance(&run))
        continue;
    run_stop(&run);
    terminal->ops->close(terminal);
    assert_int_equal(run.judge.verdict, VERDICT_PASS);
    const struct step *option = run.judge.sequence->steps;
    while (!option->optional)
        option++;
    return run.judge.outcomes[option - run.judge.sequence->steps].mark;
}

TEST(an_option_that_the_network_leaves_out_does_not_hold_back_the_user)
{
    assert_int_equal(mark_of("{'send': 'RRC RELEASE'}", NULL, false), MARK_NOT_TAKEN);
    assert_int_not_equal(mark_of("{'send': 'RRC RELEASE'}", NULL, true), MARK_PASS);
}

TEST(the_user_waits_for_an_option_that_the_capture_shows_late)
{
    const struct event down = {EVENT_FROM_NETWORK, .detail = test_json("{'message': 'RRC RELEASE'}")},
                       up = {EVENT_TO_NETWORK, .detail = test_json("{'message': 'DISCONNECT'}")};
    assert_int_equal(mark_of("{'send': 'RRC RELEASE'}", &down, false), MARK_PASS);
    assert_int_equal(mark_of("{'expect': 'DISCONNECT'}", &up, false), MARK_PASS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_option_that_the_network_leaves_out_does_not_hold_back_the_user),
        cmocka_unit_test(the_user_waits_for_an_option_that_the_capture_shows_late),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
