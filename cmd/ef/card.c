#include "cmd/ef/card.h"

#include <unistd.h>

void ef_show_progress(struct cli *cli, const char *path, size_t done, size_t total)
{
    if (!isatty(cli->err.fd))
        return;
    writer_flush(&cli->out);
    writer_puts(&cli->err, "\r\033[K");
    if (path)
        writer_styled(&cli->err, STYLE_DIM,
                      arena_printf(&cli->arena, "%3zu%%  %.60s", 100 * done / total, path));
    writer_flush(&cli->err);
}

const struct place **ef_named_places(struct cli *cli, struct client *client, size_t first)
{
    const struct place **places = ARENA_ARRAY(&cli->arena, const struct place *, cli->operand_count + 2);
    places[0] = place_of(&cli->arena, ef_next(NULL));
    for (size_t i = first; i < cli->operand_count; i++) {
        struct error error;
        places[i - first] = client_find(client, cli->operands[i], &error);
        if (!places[i - first]) {
            cli_warn(cli, "%s", error.message);
            return NULL;
        }
    }
    return places;
}
