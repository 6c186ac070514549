/* Proof that the tests can fail: every sequence is failed by a fault, and every fault is caught. */
#include "lib/me/reference.h"
#include "lib/seq/play/run.h"
#include "testsuite/support/plans.h"

static struct plan *plans;
static size_t plan_count;

static int make_plans(void **state __attribute__((unused)))
{
    struct planner *planner = test_planner();
    const struct choices choices = test_choices(planner, "*");
    plans = test_plans(planner, &choices);
    plan_count = choices.count;
    return 0;
}

static enum verdict verdict_on(const struct plan *plan, const char *link)
{
    struct arena arena = {0};
    struct run run;
    struct error error;
    struct terminal *terminal = reference_open_as(link, &error);
    assert_non_null(terminal);
    assert_true(run_start(&run, &arena, plan, terminal, (struct run_options){.timeout = DEFAULT_TIMEOUT}));
    while (run_advance(&run))
        continue;
    run_stop(&run);
    terminal->ops->close(terminal);
    arena_free(&arena);
    return run.judge.verdict;
}

static bool fails(const struct plan *plan, const char *fault)
{
    return verdict_on(plan, arena_printf(&test_arena, "fault=%s", fault)) == VERDICT_FAIL;
}

/* A terminal that cannot start would fail them all, and show nothing about any. */
static bool stops_start_up(const char *fault)
{
    return text_is(fault, "profile-not-sent") || text_is(fault, "command-not-fetched");
}

static bool is_shown_to_fail(const struct plan *plan, const struct value *fault)
{
    const char *name = value_get_text(fault, "name");
    return (text_is(plan->entry->id, "profile-download/1") || !stops_start_up(name)) && fails(plan, name);
}

TEST(every_sequence_is_failed_by_a_fault)
{
    const struct value *faults = reference_faults(&test_arena), *fault = faults->first;
    for (const struct plan *plan = plans; plan < plans + plan_count; plan++) {
        /* What failed the sequence before is likely to fail this one. */
        if (is_shown_to_fail(plan, fault))
            continue;
        fault = faults->first;
        while (fault && !is_shown_to_fail(plan, fault))
            fault = fault->next;
        if (!fault)
            fail_msg("no fault fails %s", plan->entry->id);
    }
}

TEST(every_fault_is_caught)
{
    struct value *seen = value_add_map(&test_arena, NULL, NULL);
    size_t last_catch = 0;
    VALUE_EACH (fault, reference_faults(&test_arena)) {
        const char *name = value_get_text(fault, "name");
        if (value_get(seen, name))
            fail_msg("two faults are called %s", name);
        value_add(&test_arena, seen, name, VALUE_NULL);
        /* Outwards from the last catch, since the faults of a feature come together. */
        size_t tried = 0, index = last_catch;
        for (; tried < plan_count && !fails(&plans[index], name); tried++)
            index = (tried % 2 ? index + plan_count - tried - 1 : index + tried + 1) % plan_count;
        if (tried == plan_count)
            fail_msg("no sequence catches %s", name);
        for (int seed = 0; seed < 3; seed++)
            if (verdict_on(&plans[index], arena_printf(&test_arena, "busy,seed=%d,fault=%s", seed, name)) !=
                VERDICT_FAIL)
                fail_msg("%s misses %s on the busy terminal, with seed %d", plans[index].entry->id, name,
                         seed);
        last_catch = index;
    }
}

TEST(the_busy_terminal_passes_with_twenty_seeds)
{
    for (int seed = 0; seed < 20; seed++)
        for (const struct plan *plan = plans; plan < plans + plan_count; plan++)
            if (verdict_on(plan, arena_printf(&test_arena, "busy,seed=%d", seed)) != VERDICT_PASS)
                fail_msg("%s does not pass with seed %d", plan->entry->id, seed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sequence_is_failed_by_a_fault),
        cmocka_unit_test(every_fault_is_caught),
        cmocka_unit_test(the_busy_terminal_passes_with_twenty_seeds),
    };
    return cmocka_run_group_tests(tests, make_plans, NULL);
}
