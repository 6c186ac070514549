/* The options that name a capture of the network, for `stk trace` and `stk run`. */
#ifndef STK_CMD_COMMON_NETWORK_OPTIONS_H
#define STK_CMD_COMMON_NETWORK_OPTIONS_H

#include "cmd/common/cli.h"
#include "lib/network/clocks.h"

/* How long tshark may be silent, where no --timeout says. */
#define CAPTURE_PATIENCE SECONDS(60)

/* clang-format off */
#define NETWORK_OPTIONS(help) \
    {"network", "CAPTURE", help}, \
    {"imsi", "IMSI", "whose signalling to take from it (default: the only\n" \
                     "subscriber's, or the card's)"}, \
    {"network-offset", "SECONDS", "how far its clock is ahead of the log's; 12.5~0.1 also says how\n" \
                                  "exact that is (default: found from an authentication, or 0~1)"}
/* clang-format on */

/* Complains, and returns false, if the other options are there without --network. */
bool network_options_fit(struct cli *cli);
/* Reads the capture file. `log` is the card's, or NULL. It complains if it returns false. capture_close()
 * must follow either way. */
bool network_options_read(struct cli *cli, const char *log, int64_t patience, struct capture *capture,
                          struct clocks *clocks);

#endif
