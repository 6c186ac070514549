#include "lib/coding/key_help.h"

#include <string.h>

#include "lib/base/fold.h"

enum {
    KEY_WIDTH = 30,
    NEED_WIDTH = 12,
    LINE_WIDTH = 110,
};

static void write_wrapped(struct writer *out, const char *text)
{
    const size_t indent = KEY_WIDTH + NEED_WIDTH, room = LINE_WIDTH - indent;
    if (fold_width(out)) {
        fold_text(out, indent, STYLE_PLAIN, text);
        return;
    }
    for (const char *space; strlen(text) > room && (space = memrchr(text, ' ', room)); text = space + 1) {
        writer_printf(out, "%.*s\n", (int)(space - text), text);
        writer_spaces(out, indent);
    }
    writer_printf(out, "%s\n", text);
}

static void write_keys(struct writer *out, struct arena *arena, const struct value *rows, int depth)
{
    VALUE_EACH (row, rows) {
        const char *need = value_get_text(row, "need");
        const char *key =
            arena_printf(arena, "%*s%s%s ", 2 + 2 * depth, "", depth ? "." : "", value_get_text(row, "key"));
        writer_column(out, depth ? STYLE_PLAIN : STYLE_ACCENT, key, KEY_WIDTH);
        const size_t overhang = strlen(key) > KEY_WIDTH ? strlen(key) - KEY_WIDTH : 0;
        writer_column(out, STYLE_BOLD, need ? arena_printf(arena, "%s ", need) : "",
                      overhang < NEED_WIDTH ? NEED_WIDTH - overhang : 0);
        write_wrapped(out, value_get_text(row, "takes"));
        write_keys(out, arena, value_get(row, "fields"), depth + 1);
    }
}

void key_help(struct writer *out, struct arena *arena, const struct value *rows)
{
    write_keys(out, arena, rows, 0);
}
