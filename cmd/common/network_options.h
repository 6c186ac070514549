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

/* False if the other options are there without --network. */
bool network_options_fit(const struct cli *cli, struct error *error);
/* Reads the capture file. `log` is the card's, or NULL. capture_close() must follow either way. */
bool network_read(struct cli *cli, const char *log, int64_t patience, struct capture *capture,
                  struct clocks *clocks, struct error *error);
/* What follows "live:", or NULL if --network names a file. */
const char *network_interface(const struct cli *cli);

#endif
