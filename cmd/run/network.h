/* `stk run --network` and `--network-operator`. */
#ifndef STK_CMD_RUN_NETWORK_H
#define STK_CMD_RUN_NETWORK_H

#include "cmd/common/run_setup.h"

/* Joins the capture to the log, or adds its observer to the run's options. It complains if it returns false.
 * run_network_close() must follow either way. */
bool run_network_open(struct cli *cli, struct run_setup *setup);
/* The result, with the capture that it rests on. */
NEVER_NULL const struct value *run_network_stamp(const struct run_setup *setup, struct arena *arena,
                                                 const struct value *result);
void run_network_close(struct run_setup *setup);

#endif
