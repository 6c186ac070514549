/* stk ef list */
#include "cmd/ef/offline.h"
#include "lib/base/json.h"
#include "lib/ef/listing.h"

enum status ef_list(struct cli *cli)
{
    struct error error;
    for (size_t i = 0; i < cli->operand_count; i++)
        if (!ef_find(cli->operands[i], &error))
            return cli_refuse(cli, "%s", error.message);
    if (!cli->json)
        ef_write_table(&cli->out, &cli->arena, cli->operands, cli->operand_count);
    for (const struct ef_file *file = ef_next(NULL); cli->json && file; file = ef_next(file))
        if (ef_is_chosen(file, cli->operands, cli->operand_count))
            value_write_line(&cli->out, ef_describe(&cli->arena, file));
    return STATUS_OK;
}
