/* Shared sessions hide no fault. */
#include "lib/me/pretend_network.h"
#include "lib/me/reference.h"
#include "lib/seq/campaign/campaign.h"
#include "testsuite/support/plans.h"

enum {
    RUN_UP = 30, /* So many sequences before the last catch, since the faults of a feature come together. */
};

static struct plan *plans;
static size_t plan_count;

static int make_plans(void **state __attribute__((unused)))
{
    struct planner *planner = test_planner();
    struct choices choices = test_choices(planner, "*");
    sharing_order(planner, &choices, false);
    plans = test_plans(planner, &choices);
    plan_count = choices.count;
    return 0;
}

/* Runs the campaign once round from `first`. Gives the place of its first failure, or `plan_count`. */
static size_t first_failure(const char *terminal_name, size_t first)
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
        if (text_is(value_get_text(campaign_run(&campaign, &arena, &plans[place]), "verdict"), "fail"))
            found = place;
    }
    campaign_close(&campaign);
    terminal->ops->close(terminal);
    arena_free(&arena);
    return found;
}

TEST(every_fault_is_caught_in_shared_sessions)
{
    size_t last_catch = 0;
    assert_int_equal(first_failure("", 0), plan_count);
    assert_int_equal(first_failure("busy", 0), plan_count);
    VALUE_EACH (fault, reference_faults(&test_arena)) {
        for (const char *const *kind = (const char *const[]){"", "busy,", NULL}; *kind; kind++) {
            const char *name = arena_printf(&test_arena, "%sfault=%s", *kind, value_get_text(fault, "name"));
            last_catch = first_failure(name, last_catch > RUN_UP ? last_catch - RUN_UP : 0);
            if (last_catch == plan_count)
                fail_msg("no sequence catches %s", name);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_fault_is_caught_in_shared_sessions),
    };
    return cmocka_run_group_tests(tests, make_plans, NULL);
}
