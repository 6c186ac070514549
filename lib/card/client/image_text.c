#include "lib/card/client/image_text.h"

#include "lib/base/json.h"
#include "lib/base/tree.h"

static void write_contents(struct writer *out, struct arena *arena, const struct value *contents,
                           size_t indent)
{
    const struct value *value = value_get(contents, "value");
    struct value *shown = value_add_map(arena, NULL, NULL);
    if (value_is(value, VALUE_NULL)) {
        writer_spaces(out, indent);
        writer_styled(out, STYLE_DIM, "unused");
        writer_char(out, '\n');
        return;
    }
    if (!value_first(value))
        value_add_shared(arena, shown, "hex", value_get(contents, "hex"));
    tree_write(out, arena, value_first(value) ? value : shown,
               &(struct tree_view){.problems = value_get(contents, "problems"), .indent = indent});
}

/* A run of equal records is shown once. */
static void write_records(struct writer *out, struct arena *arena, const struct value *records)
{
    size_t first = 1, last = 0;
    VALUE_EACH (record, records) {
        last++;
        if (record->next && value_equal(value_get(record, "hex"), value_get(record->next, "hex")))
            continue;
        writer_styled(out, STYLE_ACCENT,
                      first == last ? arena_printf(arena, "  record %zu", first)
                                    : arena_printf(arena, "  records %zu to %zu", first, last));
        const bool unused = value_is(value_get(record, "value"), VALUE_NULL);
        writer_puts(out, unused ? "" : "\n");
        write_contents(out, arena, record, unused ? 2 : 4);
        first = last + 1;
    }
}

void image_write(struct writer *out, struct arena *arena, const struct place *place, const struct value *line)
{
    const char *omitted = value_get_text(line, "omitted"), *error = value_get_text(line, "error");
    writer_styled(out, STYLE_BOLD, place->path);
    writer_styled(out, STYLE_DIM,
                  arena_printf(arena, "  %04X  %s%s", place->fid, place->entry ? place->entry->title : "",
                               value_get_true(line, "deactivated") ? " (deactivated)" : ""));
    writer_char(out, '\n');
    if (omitted || error) {
        writer_styled(
            out, error ? STYLE_WARNING : STYLE_DIM,
            arena_printf(arena, "  %s: %s", error ? "unreadable" : "left out", error ? error : omitted));
        writer_char(out, '\n');
    } else if (value_get(line, "records")) {
        write_records(out, arena, value_get(line, "records"));
    } else {
        write_contents(out, arena, line, 2);
    }
}

static const char *field_name(struct arena *arena, const struct value *difference)
{
    const int64_t record = value_get_int(difference, "record", 0);
    const char *field = value_get_text(difference, "field");
    return record ? arena_printf(arena, "record %d: %s", (int)record, field) : field;
}

static void write_side(struct writer *out, struct arena *arena, const struct value *difference,
                       const char *key, enum style style)
{
    const struct value *value = value_get(difference, key);
    const bool nothing = value_is(value, VALUE_NULL) || (value_is(value, VALUE_LIST) && !value->first);
    writer_column(out, STYLE_DIM, key, strlen("expected  "));
    writer_styled(out, style, nothing ? "nothing" : value_json(arena, value));
    writer_char(out, '\n');
}

void differences_write(struct writer *out, struct arena *arena, const struct value *differences,
                       const char *first_key, const char *second_key)
{
    size_t width = 0;
    VALUE_EACH (difference, differences) {
        const size_t length = strlen(field_name(arena, difference)) + 2;
        width = length > width ? length : width;
    }
    VALUE_EACH (difference, differences) {
        writer_spaces(out, 2);
        writer_column(out, STYLE_PLAIN, field_name(arena, difference), width);
        if (!value_get(difference, first_key)) {
            writer_puts(out, "differs; --keys shows how\n");
            continue;
        }
        write_side(out, arena, difference, first_key, STYLE_PLAIN);
        writer_spaces(out, 2 + width);
        write_side(out, arena, difference, second_key, STYLE_WARNING);
    }
}
