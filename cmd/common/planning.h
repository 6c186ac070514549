/* The options that say which sequences there are, and for which device. */
#ifndef STK_CMD_COMMON_PLANNING_H
#define STK_CMD_COMMON_PLANNING_H

#include "cmd/common/cli.h"
#include "lib/seq/plan/plan.h"

#define CATALOGUE_OPTION \
    { \
        "catalogue", "DIR", "put the sequences that 'stk seq import' has written there in place of ours" \
    }
#define CELL_OPTION \
    { \
        "cell", "BAND", "the GERAN or UTRAN cell: gsm (001-01, the default) or pcs1900 (001-011)" \
    }

/* planner_start() with what the applet has of --ics and the options above. */
bool planner_from_options(struct cli *cli, struct planner *planner, struct error *error);

#endif
