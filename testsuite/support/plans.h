/* Sequences, made ready for the reference terminal. All of it is in `test_arena`. */
#ifndef STK_TESTSUITE_SUPPORT_PLANS_H
#define STK_TESTSUITE_SUPPORT_PLANS_H

#include "lib/seq/plan/plan.h"
#include "testsuite/support/support.h"

NEVER_NULL struct planner *test_planner(void);
/* `name` is as for `stk run`. */
struct choices test_choices(struct planner *planner, const char *name);
/* One for each choice. */
NEVER_NULL struct plan *test_plans(struct planner *planner, const struct choices *choices);

#endif
