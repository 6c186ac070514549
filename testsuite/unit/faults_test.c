/* Proof that the tests can fail: every sequence is failed by a fault, and every fault is caught, in shared
 * sessions too. */
#include "lib/me/pretend_network.h"
#include "lib/me/reference.h"
#include "lib/seq/campaign/campaign.h"
#include "testsuite/support/plans.h"

enum {
    RUN_UP = 30, /* So many sequences share sessions before the one that is expected to catch a fault. */
};

static struct planner *planner;
static struct plan *plans;
static size_t plan_count;
static struct value *catches; /* For each fault, the index of a plan that it fails when run alone. */

static int make_plans(void **state __attribute__((unused)))
{
    planner = test_planner();
    catches = value_add_map(&test_arena, NULL, NULL);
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
    size_t last_catch = 0;
    VALUE_EACH (fault, reference_faults(&test_arena)) {
        const char *name = value_get_text(fault, "name");
        if (value_get(catches, name))
            fail_msg("two faults are called %s", name);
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
        value_add_int(&test_arena, catches, name, (int64_t)index);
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

/* The index of each plan, in the order of a campaign that shares sessions. */
static const size_t *shared_order(void)
{
    struct choices choices = test_choices(planner, "*");
    size_t *order = ARENA_ARRAY(&test_arena, size_t, plan_count), *index = order;
    sharing_order(planner, &choices, false);
    for (const struct choice *choice = choices.first; choice; choice = choice->next, index++)
        while (plans[*index].entry != choice->entry)
            ++*index;
    return order;
}

/* Runs the campaign once round from `first`. Gives the place of its first failure, or `plan_count`. */
static size_t first_failure(const size_t *order, const char *terminal_name, size_t first)
{
    struct arena arena = {0};
    struct campaign campaign;
    struct error error;
    struct terminal *terminal = reference_open_as(terminal_name, &error);
    assert_non_null(terminal);
    campaign_open(&campaign, terminal, (struct run_options){.timeout = DEFAULT_TIMEOUT},
                  (struct campaign_options){true, true, .routine_network = pretend_network_reply});
    size_t found = plan_count;
    for (size_t i = 0; i < plan_count && found == plan_count; i++, arena_reset(&arena)) {
        const size_t place = (first + i) % plan_count;
        if (text_is(value_get_text(campaign_run(&campaign, &arena, &plans[order[place]]), "verdict"), "fail"))
            found = place;
    }
    campaign_close(&campaign);
    terminal->ops->close(terminal);
    arena_free(&arena);
    return found;
}

TEST(every_fault_is_caught_in_shared_sessions)
{
    const size_t *order = shared_order();
    assert_int_equal(first_failure(order, "", 0), plan_count);
    assert_int_equal(first_failure(order, "busy", 0), plan_count);
    VALUE_EACH (fault, reference_faults(&test_arena)) {
        const char *name = value_get_text(fault, "name");
        size_t place = 0;
        while (order[place] != (size_t)value_get_int(catches, name, 0))
            place++;
        for (const char *const *kind = (const char *const[]){"", "busy,", NULL}; *kind; kind++) {
            const char *terminal = arena_printf(&test_arena, "%sfault=%s", *kind, name);
            place = first_failure(order, terminal, place > RUN_UP ? place - RUN_UP : 0);
            if (place == plan_count)
                fail_msg("no sequence catches %s", terminal);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sequence_is_failed_by_a_fault),
        cmocka_unit_test(every_fault_is_caught),
        cmocka_unit_test(the_busy_terminal_passes_with_twenty_seeds),
        cmocka_unit_test(every_fault_is_caught_in_shared_sessions),
    };
    return cmocka_run_group_tests(tests, make_plans, NULL);
}
