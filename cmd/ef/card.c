#include "cmd/ef/card.h"

#include <unistd.h>

#include "lib/base/json.h"
#include "lib/base/words.h"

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

bool ef_is_within(const char *path, const struct place *place)
{
    return text_starts(path, place->path) && strchr("/", path[strlen(place->path)]);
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

static const char *field_name(struct arena *arena, const struct value *difference)
{
    const int64_t record = value_get_int(difference, "record", 0);
    const char *field = value_get_text(difference, "field");
    return record ? arena_printf(arena, "record %d: %s", (int)record, field) : field;
}

static void write_side(struct cli *cli, const struct value *difference, const char *key, enum style style)
{
    const struct value *value = value_get(difference, key);
    const bool nothing = value_is(value, VALUE_NULL) || (value_is(value, VALUE_LIST) && !value->first);
    writer_column(&cli->out, STYLE_DIM, key, strlen("expected  "));
    writer_styled(&cli->out, style, nothing ? "nothing" : value_json(&cli->arena, value));
    writer_char(&cli->out, '\n');
}

void ef_write_differences(struct cli *cli, const struct value *differences, const char *first_key,
                          const char *second_key)
{
    size_t width = 0;
    VALUE_EACH (difference, differences) {
        const size_t length = strlen(field_name(&cli->arena, difference)) + 2;
        width = length > width ? length : width;
    }
    VALUE_EACH (difference, differences) {
        writer_spaces(&cli->out, 2);
        writer_column(&cli->out, STYLE_PLAIN, field_name(&cli->arena, difference), width);
        if (!value_get(difference, first_key)) {
            writer_puts(&cli->out, "differs; --keys shows how\n");
            continue;
        }
        write_side(cli, difference, first_key, STYLE_PLAIN);
        writer_spaces(&cli->out, 2 + width);
        write_side(cli, difference, second_key, STYLE_WARNING);
    }
}
