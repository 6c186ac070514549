/* The table of keys that an encoder's --help shows. */
#ifndef STK_CMD_COMMON_KEY_HELP_H
#define STK_CMD_COMMON_KEY_HELP_H

#include "cmd/common/cli.h"

/* Rows of {key, need, takes, fields}, as field_describe() makes them. */
void key_help(struct cli *cli, const struct value *rows);

#endif
