/* The options that say which sequences there are, and for which device. */
#ifndef STK_CMD_COMMON_PLANNING_H
#define STK_CMD_COMMON_PLANNING_H

#include "cmd/common/cli.h"
#include "lib/seq/plan/plan.h"

/* clang-format off */
#define CATALOGUE_OPTION \
    {"catalogue", "DIR", "use the sequences that 'stk seq import' has written there"}
#define CELL_OPTION \
    {"cell", "BAND", "on GERAN and UTRAN: gsm (001-01, the default) or pcs1900 (001-011)"}, \
    {"edition", "N", "printed, or 14 for the values of TS 31.124 V14.3.0 where stk has them\n" \
                     "(default: printed; for a log, the edition that its card sent)"}
/* clang-format on */

/* planner_start() with what the applet has of --ics and the options above. */
bool planner_from_options(struct cli *cli, struct planner *planner, struct error *error);

#endif
