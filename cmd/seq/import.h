#ifndef STK_CMD_SEQ_IMPORT_H
#define STK_CMD_SEQ_IMPORT_H

#include "cmd/common/cli.h"

enum status seq_import(struct cli *cli);

#endif
