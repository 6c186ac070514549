#include "lib/seq/catalogue/entries.h"

#include "lib/base/build.h"
#include "lib/base/data.h"
#include "lib/base/words.h"

enum {
    FORMAT = 1,
    MOST_ENTRIES = 5000,
};

struct unfolding {
    struct catalogue *catalogue;
    struct expander expander;
    const char *file, *family;
    bool built_in;
    struct entry *first, *last;
    size_t count;
};

static const char *const level_keys[] = {
    "format",  "family", "number",    "title",    "provenance", "source",  "clause", "note",
    "include", "define", "each",      "variants", "requires",   "card",    "files",  "allow",
    "never",   "steps",  "sequences", "variant",  "conditions", "partial", "before", NULL,
};

static bool add_definitions(struct unfolding *unfolding, const struct value *map, const struct names **names);

static bool add_include(struct unfolding *unfolding, const char *name, const struct names **names)
{
    static const char *const keys[] = {"format", "note", "include", "define", NULL};
    struct catalogue *catalogue = unfolding->catalogue;
    struct error *error = unfolding->expander.error;
    if (!name)
        return FAIL(error, "'include' takes a list of names");
    if (!catalogue->includes)
        catalogue->includes = value_add_map(catalogue->arena, NULL, NULL);
    if (!value_get(catalogue->includes, name)) {
        struct value *contents = data_load(catalogue->arena, "common", name, "set of definitions", error);
        if (!contents || !value_check_keys(catalogue->arena, contents, keys, error))
            return FAIL_IN(error, "include '%s'", name);
        value_append(catalogue->includes, name, contents);
    }
    if (!expander_enter(&unfolding->expander))
        return false;
    const bool ok = add_definitions(unfolding, value_get(catalogue->includes, name), names);
    expander_leave(&unfolding->expander);
    return ok;
}

static bool check_type(struct unfolding *unfolding, const struct value *value, enum value_type type)
{
    return !value || value->type == type ||
           FAIL(unfolding->expander.error, "'%s' must be %s", value->key, value_type_words(type));
}

static bool add_definitions(struct unfolding *unfolding, const struct value *map, const struct names **names)
{
    const struct value *format = value_get(map, "format"), *definitions = value_get(map, "define");
    if (format && value_int(format, 0) != FORMAT)
        return FAIL(unfolding->expander.error, "this stk reads sequences of format %d only", FORMAT);
    if (!check_type(unfolding, value_get(map, "include"), VALUE_LIST) ||
        !check_type(unfolding, definitions, VALUE_MAP))
        return false;
    VALUE_EACH (name, value_get(map, "include"))
        if (!add_include(unfolding, value_text(name), names))
            return false;
    if (definitions)
        *names = names_add(unfolding->expander.arena, *names, definitions, false);
    return true;
}

/* From the nearest level that has it. */
static bool read_setting(struct unfolding *unfolding, const struct entry *entry, const char *key,
                         const char **out)
{
    const struct level *level = entry->level;
    while (level && !value_get(level->map, key))
        level = level->outer;
    const struct value *value;
    if (!template_expand(&unfolding->expander, entry->names, level ? value_get(level->map, key) : NULL,
                         &value))
        return FAIL_IN(unfolding->expander.error, "%s", key);
    if (value)
        *out = value_text(value);
    return !value || *out || FAIL(unfolding->expander.error, "'%s' must be text, in quotes", key);
}

static bool add_entry(struct unfolding *unfolding, const struct level *level, const struct names *names,
                      const char *variant)
{
    static const char *const provenances[] = {"published", "adapted", "derived", "imported", "custom", NULL};
    struct arena *arena = unfolding->expander.arena;
    struct error *error = unfolding->expander.error;
    struct entry *entry = ARENA_NEW(arena, struct entry);
    *entry = (struct entry){.variant = variant,
                            .title = "",
                            .provenance = "custom",
                            .source = unfolding->file,
                            .file = unfolding->file,
                            .is_built_in = unfolding->built_in,
                            .level = level,
                            .names = names};
    const char *family = unfolding->family, *number = "1";
    if (!read_setting(unfolding, entry, "family", &family) ||
        !read_setting(unfolding, entry, "number", &number) ||
        (!variant && !read_setting(unfolding, entry, "variant", &entry->variant)))
        return false;
    entry->test = arena_printf(arena, "%s/%s", family, number);
    entry->id = arena_printf(arena, "%s%s", entry->test, entry->variant ? entry->variant : "");
    if (!read_setting(unfolding, entry, "title", &entry->title) ||
        !read_setting(unfolding, entry, "source", &entry->source) ||
        !read_setting(unfolding, entry, "provenance", &entry->provenance) ||
        !read_setting(unfolding, entry, "clause", &entry->clause) ||
        !read_setting(unfolding, entry, "note", &entry->note))
        return FAIL_IN(error, "%s", entry->id);
    size_t known = 0;
    while (provenances[known] && !text_is(provenances[known], entry->provenance))
        known++;
    if (!provenances[known])
        return FAIL(error, "%s: provenance is published, adapted, derived, imported or custom", entry->id);
    for (const struct entry *other = unfolding->first; other; other = other->next)
        if (text_is(other->id, entry->id))
            return FAIL(error, "two sequences are called %s", entry->id);
    if (++unfolding->count > MOST_ENTRIES)
        return FAIL(error, "over the limit of %d sequences in a file", MOST_ENTRIES);
    if (unfolding->last)
        unfolding->last->next = entry;
    else
        unfolding->first = entry;
    unfolding->last = entry;
    return true;
}

/* Rows and variants are taken as written, since they may ask the ICS; a name stands for its definition. */
static bool read_table(struct unfolding *unfolding, const struct names *names, const struct value *table,
                       enum value_type type, const struct value **out)
{
    const char *name = value_text(table);
    *out = name ? template_find(&unfolding->expander, names, name + (name[0] == '$')) : table;
    if (name && !*out)
        return false;
    if (!table)
        return true;
    bool sound = (*out)->type == type && value_count(*out) > 0;
    VALUE_EACH (row, *out)
        sound = sound && row->type == VALUE_MAP;
    return sound ||
           FAIL(unfolding->expander.error, "'%s' must be %s of objects", table->key, value_type_words(type));
}

/* A row or a variant can add a requirement. */
static const struct level *level_of_row(struct arena *arena, const struct level *outer,
                                        const struct value *row)
{
    struct level *level = ARENA_NEW(arena, struct level);
    *level = (struct level){outer, MAP_OF(arena, VALUE("requires", value_get(row, "requires")))};
    return level;
}

static bool add_variants(struct unfolding *unfolding, const struct level *level, const struct names *names)
{
    struct arena *arena = unfolding->expander.arena;
    const struct level *holder = level;
    while (holder->outer && !value_get(holder->map, "variants"))
        holder = holder->outer;
    const struct value *variants;
    if (!read_table(unfolding, names, value_get(holder->map, "variants"), VALUE_MAP, &variants))
        return false;
    VALUE_EACH (variant, variants) {
        const struct value *row = MAP_OF(arena, TEXT("variant", variant->key), ALL_OF(variant));
        if (!add_entry(unfolding, level_of_row(arena, level, variant), names_add(arena, names, row, false),
                       variant->key))
            return false;
    }
    return variants || add_entry(unfolding, level, names, NULL);
}

static bool unfold(struct unfolding *unfolding, const struct level *outer, const struct names *names,
                   const struct value *map);

static bool unfold_row(struct unfolding *unfolding, const struct level *outer, const struct value *map,
                       const struct names *names)
{
    struct level *level = ARENA_NEW(unfolding->expander.arena, struct level);
    *level = (struct level){outer, map};
    const struct value *members = value_get(level->map, "sequences");
    if (!expander_enter(&unfolding->expander))
        return false;
    bool ok = members || add_variants(unfolding, level, names);
    VALUE_EACH (member, members)
        ok = ok && unfold(unfolding, level, names, member);
    expander_leave(&unfolding->expander);
    return ok;
}

static bool unfold(struct unfolding *unfolding, const struct level *outer, const struct names *names,
                   const struct value *map)
{
    struct arena *arena = unfolding->expander.arena;
    struct error *error = unfolding->expander.error;
    const char *number = value_get_text(map, "number");
    if (!value_check_keys(arena, map, level_keys, error))
        return number ? FAIL_IN(error, "sequence %s", number) : false;
    if (!value_get(map, "steps") == !value_get(map, "sequences"))
        return FAIL(error, "%s%sneeds either 'steps' or 'sequences'", number ? number : "",
                    number ? ": " : "");
    const struct value *rows;
    if (!check_type(unfolding, value_get(map, "sequences"), VALUE_LIST) ||
        !add_definitions(unfolding, map, &names) ||
        !read_table(unfolding, names, value_get(map, "each"), VALUE_LIST, &rows))
        return false;
    VALUE_EACH (row, rows)
        if (!unfold_row(unfolding, level_of_row(arena, outer, row), map, names_add(arena, names, row, false)))
            return false;
    return rows || unfold_row(unfolding, outer, map, names);
}

void catalogue_choose(struct catalogue *catalogue, struct test_setting setting)
{
    struct arena *arena = catalogue->arena;
    if (!catalogue->names)
        catalogue->names = value_add_map(arena, NULL, NULL);
    catalogue->setting = setting;
    value_set(arena, catalogue->names, BOOL("pcs_1900", setting.pcs_1900));
    value_set(arena, catalogue->names, TEXT("test_plmn", setting.pcs_1900 ? "001-011" : "001-01"));
    value_set(arena, catalogue->names, BOOL("edition_14", setting.edition_14));
}

const struct entry *entries_read(struct catalogue *catalogue, const char *file, const char *family,
                                 const struct value *contents, bool built_in, struct error *error)
{
    struct unfolding unfolding = {
        catalogue, {.arena = catalogue->arena, .error = error}, file, family, built_in};
    error_set(error, "it holds no sequence");
    if (!catalogue->names)
        catalogue_choose(catalogue, catalogue->setting);
    if (unfold(&unfolding, NULL, names_add(catalogue->arena, NULL, catalogue->names, true), contents) &&
        unfolding.first)
        return unfolding.first;
    error_prefix(error, "%s", file);
    return NULL;
}
