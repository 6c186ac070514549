/* The commands of `stk ef` that need no card. */
#ifndef STK_CMD_EF_OFFLINE_H
#define STK_CMD_EF_OFFLINE_H

#include "cmd/common/cli.h"
#include "lib/ef/catalogue.h"

enum status ef_list(struct cli *cli);
enum status ef_decode_command(struct cli *cli);
enum status ef_encode_command(struct cli *cli);
bool ef_encode_help(struct cli *cli);

/* Adds KEY=VALUE to `map` as `stk encode` would, but the items of a list may also stand between commas. */
bool ef_assign(struct arena *arena, const struct ef_file *file, const char *word, struct value *map,
               struct error *error);

#endif
