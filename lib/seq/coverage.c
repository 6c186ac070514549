#include "lib/seq/coverage.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/seq/catalogue/history.h"

static const char *const counts[] = {"sequences", "published", "adapted", "derived"};

static struct value *new_family(struct arena *arena, const char *name)
{
    struct value *family = MAP_OF(arena, TEXT("family", name));
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        value_add_int(arena, family, counts[i], 0);
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++) {
        struct value *table = MAP_OF(arena, INT("rows", 0), INT("covered", 0));
        value_add_list(arena, table, "missing");
        value_append(family, ics_spec_name(spec), table);
    }
    return family;
}

static struct value *family_of(struct arena *arena, struct value *families, const char *id)
{
    const char *name = id_family(arena, id);
    for (struct value *family = families->first; family; family = family->next)
        if (text_is(value_get_text(family, "family"), name))
            return family;
    value_append(families, NULL, new_family(arena, name));
    return families->last;
}

static void add(struct value *map, const char *key, int64_t amount)
{
    struct value *count = value_get_mutable(map, key);
    if (count)
        count->number += amount;
}

static bool has_sequence(const struct choices *choices, const char *id)
{
    for (const struct choice *choice = choices->first; choice; choice = choice->next)
        if (text_is(choice->entry->test, id) || text_is(choice->entry->id, id))
            return true;
    return false;
}

struct value *coverage_by_family(struct arena *arena, const struct ics_tables *tables,
                                 const struct choices *choices)
{
    struct value *families = value_add_list(arena, NULL, NULL);
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++) {
        const struct ics_row *row;
        for (size_t i = 0; (row = ics_row_at(tables, spec, i)); i++) {
            struct value *table = value_get_mutable(family_of(arena, families, row->id), ics_spec_name(spec));
            add(table, "rows", 1);
            if (has_sequence(choices, row->id))
                add(table, "covered", 1);
            else
                value_add_text(arena, value_get_mutable(table, "missing"), NULL, row->id);
        }
    }
    const char *previous = NULL;
    for (const struct choice *choice = choices->first; choice; choice = choice->next) {
        struct value *family = family_of(arena, families, choice->entry->id);
        const bool fresh = !text_is(choice->entry->test, previous);
        add(family, "sequences", fresh);
        add(family, choice->entry->provenance, fresh);
        previous = choice->entry->test;
    }
    return families;
}

static void write_row(struct writer *out, struct arena *arena, const struct value *family, int width)
{
    writer_printf(out, "| %-*s |", width, value_get_text(family, "family"));
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        writer_printf(out, " %9d |", (int)value_get_int(family, counts[i], 0));
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++) {
        const struct value *table = value_get(family, ics_spec_name(spec));
        const int rows = (int)value_get_int(table, "rows", 0);
        writer_printf(out, " %14s |",
                      rows ? arena_printf(arena, "%d of %d", (int)value_get_int(table, "covered", 0), rows)
                           : "");
    }
    writer_char(out, '\n');
}

static void add_to_total(struct value *total, const struct value *part)
{
    VALUE_EACH (member, part) {
        if (member->type == VALUE_INT)
            add(total, member->key, member->number);
        else if (member->type == VALUE_MAP)
            add_to_total(value_get_mutable(total, member->key), member);
    }
}

static void write_missing(struct writer *out, const struct value *families, enum ics_spec spec)
{
    bool headed = false;
    VALUE_EACH (family, families) {
        const struct value *missing = value_get(value_get(family, ics_spec_name(spec)), "missing");
        if (!missing->first)
            continue;
        if (!headed)
            writer_printf(out, "\nRows of TS %s without a sequence:\n\n", ics_spec_name(spec));
        headed = true;
        writer_printf(out, "- %s:", value_get_text(family, "family"));
        VALUE_EACH (id, missing)
            writer_printf(out, " %s%s", strrchr(id->text, '/') + 1, id->next ? "," : "\n");
    }
}

void coverage_write_markdown(struct writer *out, struct arena *arena, const struct value *families)
{
    struct value *total = new_family(arena, "**Total**");
    size_t width = strlen(value_get_text(total, "family"));
    VALUE_EACH (family, families) {
        const size_t own = strlen(value_get_text(family, "family"));
        width = own > width ? own : width;
        add_to_total(total, family);
    }
    writer_printf(
        out, "| %-*s | Sequences | Published |   Adapted |   Derived | TS 31.117 rows | TS 31.124 rows |\n|",
        (int)width, "Family");
    memset(writer_extend(out, width + 2), '-', width + 2);
    writer_puts(out, "|----------:|----------:|----------:|----------:|---------------:|---------------:|\n");
    VALUE_EACH (family, families)
        write_row(out, arena, family, (int)width);
    write_row(out, arena, total, (int)width);
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++)
        write_missing(out, families, spec);
}

void coverage_write_history(struct writer *out, struct arena *arena, struct catalogue *catalogue,
                            const struct choices *choices)
{
    writer_puts(out, "\nOfficial tests that we know we lack:\n\n");
    VALUE_EACH (test, history_lacking(catalogue))
        writer_printf(out, "- %s: %s\n", value_get_text(test, "test"), value_get_text(test, "what"));
    writer_puts(out, "\nSequences whose test TS 31.124 no longer has:\n\n");
    for (const struct choice *choice = choices->first; choice; choice = choice->next) {
        const struct value *history = history_of(catalogue, arena, choice->entry);
        if (value_get(history, "today"))
            writer_printf(out, "- %s: %s (%s)\n", choice->entry->id, value_get_text(history, "today"),
                          value_get_text(history, "since"));
    }
}
