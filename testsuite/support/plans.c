#include "testsuite/support/plans.h"

struct planner *test_planner(void)
{
    struct planner *planner = ARENA_NEW(&test_arena, struct planner);
    struct error error;
    if (!planner_start(planner, &test_arena, NULL, &error))
        fail_msg("%s", error.message);
    planner->fill_gaps = true;
    return planner;
}

struct choices test_choices(struct planner *planner, const char *name)
{
    struct choices choices = {0};
    struct error error;
    if (!catalogue_select(&planner->catalogue, name, &choices, &error))
        fail_msg("%s", error.message);
    return choices;
}

struct plan *test_plans(struct planner *planner, const struct choices *choices)
{
    struct plan *plans = ARENA_ARRAY(&test_arena, struct plan, choices->count), *plan = plans;
    struct error error;
    for (const struct choice *choice = choices->first; choice; choice = choice->next)
        if (plan_make(planner, &test_arena, choice, plan++, &error) != PLAN_READY)
            fail_msg("%s", error.message);
    return plans;
}
