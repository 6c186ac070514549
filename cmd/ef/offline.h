/* The commands of `stk ef` that need no card. */
#ifndef STK_CMD_EF_OFFLINE_H
#define STK_CMD_EF_OFFLINE_H

#include "cmd/common/cli.h"

enum status ef_list(struct cli *cli);
enum status ef_decode_command(struct cli *cli);
enum status ef_encode_command(struct cli *cli);
bool ef_encode_help(struct cli *cli);

#endif
