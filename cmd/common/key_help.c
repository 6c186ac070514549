#include "cmd/common/key_help.h"

#include <string.h>

enum {
    KEY_WIDTH = 30,
    NEED_WIDTH = 12,
    LINE_WIDTH = 110,
};

static void write_wrapped(struct writer *out, const char *text)
{
    const size_t indent = KEY_WIDTH + NEED_WIDTH, room = LINE_WIDTH - indent;
    for (const char *space; strlen(text) > room && (space = memrchr(text, ' ', room)); text = space + 1) {
        writer_printf(out, "%.*s\n", (int)(space - text), text);
        writer_spaces(out, indent);
    }
    writer_printf(out, "%s\n", text);
}

static void write_keys(struct cli *cli, const struct value *rows, int depth)
{
    VALUE_EACH (row, rows) {
        const char *need = value_get_text(row, "need");
        const char *key = arena_printf(&cli->arena, "%*s%s%s ", 2 + 2 * depth, "", depth ? "." : "",
                                       value_get_text(row, "key"));
        writer_column(&cli->out, depth ? STYLE_PLAIN : STYLE_ACCENT, key, KEY_WIDTH);
        const size_t overhang = strlen(key) > KEY_WIDTH ? strlen(key) - KEY_WIDTH : 0;
        writer_column(&cli->out, STYLE_BOLD, need ? arena_printf(&cli->arena, "%s ", need) : "",
                      overhang < NEED_WIDTH ? NEED_WIDTH - overhang : 0);
        write_wrapped(&cli->out, value_get_text(row, "takes"));
        write_keys(cli, value_get(row, "fields"), depth + 1);
    }
}

void key_help(struct cli *cli, const struct value *rows)
{
    write_keys(cli, rows, 0);
}
