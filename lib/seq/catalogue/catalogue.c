#include "lib/seq/catalogue/catalogue.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>

#include "lib/base/build.h"
#include "lib/base/data.h"
#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/seq/catalogue/entries.h"

static const char folder[] = "sequences";

struct loaded_file {
    struct loaded_file *next;
    const struct data_file *file;
    const struct entry *entries;
};

struct selection {
    const char *name;
    bool (*test)(const struct selection *selection, const struct entry *entry, bool *any_variant);
    const struct catalogue *catalogue;
};

const char *id_family(struct arena *arena, const char *id)
{
    return arena_copy(arena, id, strcspn(id, "/"));
}

/* FAMILY.json, or any file in the folder FAMILY. */
static const char *family_of(struct arena *arena, const struct data_file *file)
{
    return id_family(arena, data_name(arena, folder, file));
}

static const struct entry *load(struct catalogue *catalogue, const struct data_file *file,
                                struct error *error)
{
    for (const struct loaded_file *loaded = catalogue->files; loaded; loaded = loaded->next)
        if (loaded->file == file)
            return loaded->entries;
    const struct value *contents = data_parse(catalogue->arena, file, error);
    const struct entry *entries =
        contents
            ? entries_read(catalogue, file->path, family_of(catalogue->arena, file), contents, true, error)
            : NULL;
    if (entries) {
        struct loaded_file *loaded = ARENA_NEW(catalogue->arena, struct loaded_file);
        *loaded = (struct loaded_file){catalogue->files, file, entries};
        catalogue->files = loaded;
    }
    return entries;
}

const struct entry *catalogue_find(struct catalogue *catalogue, const char *id, struct error *error)
{
    const char *family = id_family(catalogue->arena, id);
    for (const struct data_file *file = NULL; (file = data_next(folder, file));) {
        const bool of_family = text_starts(file->path + sizeof folder, family) &&
                               text_is(family, family_of(catalogue->arena, file));
        for (const struct entry *entry = of_family ? load(catalogue, file, error) : NULL; entry;
             entry = entry->next)
            if (text_is(entry->id, id))
                return entry;
    }
    return NULL;
}

static void choose(struct arena *arena, struct choices *choices, const struct entry *entry, bool any_variant)
{
    struct choice *choice = ARENA_NEW(arena, struct choice);
    *choice = (struct choice){entry, any_variant};
    *(choices->last ? &choices->last->next : &choices->first) = choice;
    choices->last = choice;
    choices->count++;
}

bool catalogue_read(struct catalogue *catalogue, const char *file, const struct value *contents,
                    struct choices *choices, struct error *error)
{
    const char *slash = strrchr(file, '/');
    const char *name = slash ? slash + 1 : file;
    const struct entry *entries = entries_read(
        catalogue, file, arena_copy(catalogue->arena, name, strcspn(name, ".")), contents, false, error);
    for (const struct entry *entry = entries; entry; entry = entry->next)
        choose(catalogue->arena, choices, entry, false);
    return entries != NULL;
}

static const char *own_ref(struct arena *arena, const struct entry *entry)
{
    return entry->clause ? arena_printf(arena, "%s%s", entry->clause, strrchr(entry->test, '/')) : NULL;
}

/* Its references in TS 31.124 and TS 31.117. */
static struct value *entry_refs(const struct catalogue *catalogue, struct arena *arena,
                                const struct entry *entry)
{
    struct value *refs = value_add_list(arena, NULL, NULL), *listed = value_add_list(arena, NULL, NULL);
    const char *own = own_ref(arena, entry);
    if (own)
        value_add_text(arena, refs, NULL, own);
    ics_add_refs(arena, catalogue->tables, entry->test, listed);
    if (entry->variant)
        ics_add_refs(arena, catalogue->tables, entry->id, listed);
    VALUE_EACH (ref, listed)
        if (!text_is(ref->text, own))
            value_add_shared(arena, refs, NULL, ref);
    return refs;
}

bool entry_requirements(struct arena *arena, const struct entry *entry, const char **out, struct error *error)
{
    struct expander expander = {.arena = arena, .error = error};
    *out = NULL;
    for (const struct level *level = entry->level; level; level = level->outer) {
        const struct value *value;
        if (!template_expand(&expander, entry->names, value_get(level->map, "requires"), &value))
            return false;
        if (value && value->type != VALUE_TEXT)
            return FAIL(error, "'requires' takes an ICS expression");
        if (value)
            *out = *out ? arena_printf(arena, "(%s) AND (%s)", value->text, *out) : value->text;
    }
    return true;
}

struct value *entry_value(const struct catalogue *catalogue, struct arena *arena, const struct entry *entry)
{
    return MAP_OF(arena, TEXT("id", entry->id), VALUE("refs", entry_refs(catalogue, arena, entry)),
                  TEXT("title", entry->title), TEXT("provenance", entry->provenance),
                  TEXT("source", entry->source));
}

static bool by_id(const struct selection *selection, const struct entry *entry, bool *any_variant)
{
    *any_variant = entry->variant && text_like(selection->name, entry->test);
    return *any_variant || text_like(selection->name, entry->id);
}

static bool by_glob(const struct selection *selection, const struct entry *entry, bool *any_variant)
{
    *any_variant = false;
    return fnmatch(selection->name, entry->id, FNM_CASEFOLD) == 0 ||
           fnmatch(selection->name, entry->test, FNM_CASEFOLD) == 0;
}

/* A reference, with or without the variant's letter; or a clause, for all that it holds. */
static bool has_ref(const struct value *refs, const char *name, const struct entry *entry, bool *any_variant)
{
    VALUE_EACH (ref, refs) {
        *any_variant = entry->variant && text_is(name, ref->text);
        if (text_is(name, ref->text))
            return true;
        if (entry->variant && text_starts(name, ref->text) && text_like(name + ref->text_len, entry->variant))
            return true;
        if (!strchr(name, '/') && text_starts(ref->text, name) && strchr("./", ref->text[strlen(name)]))
            return true;
    }
    return false;
}

static bool by_ref(const struct selection *selection, const struct entry *entry, bool *any_variant)
{
    struct arena scratch = {0};
    const bool found =
        has_ref(entry_refs(selection->catalogue, &scratch, entry), selection->name, entry, any_variant);
    arena_free(&scratch);
    return found;
}

static int compare_choices(const void *a, const void *b)
{
    const char *first = ((const struct choice *)a)->entry->id,
               *second = ((const struct choice *)b)->entry->id;
    const size_t family = strcspn(first, "/"), other = strcspn(second, "/");
    const int order = strncmp(first, second, family < other ? family : other);
    return order ? order : family != other ? (family < other ? -1 : 1) : strverscmp(first, second);
}

static bool is_replaced(const struct catalogue *catalogue, const struct entry *entry)
{
    for (const struct entry *other = catalogue->imported; other; other = other->next)
        if (text_is(other->test, entry->test) || text_is(other->id, entry->id))
            return true;
    return false;
}

static void search_chain(const struct catalogue *catalogue, const struct selection *selection,
                         const struct entry *entry, const char *family, struct buf *found)
{
    const bool built_in = entry && entry->is_built_in;
    for (const char *chosen_test = NULL; entry; entry = entry->next) {
        struct choice choice = {entry};
        if (text_is(entry->test, chosen_test) ||
            (family && !built_in && !text_like(family, id_family(found->arena, entry->id))) ||
            !selection->test(selection, entry, &choice.any_variant) ||
            (built_in && is_replaced(catalogue, entry)))
            continue;
        chosen_test = choice.any_variant ? entry->test : NULL;
        if (built_in && value_get(catalogue->voided, entry->test)) {
            struct entry *withdrawn = arena_copy(found->arena, entry, sizeof *entry);
            withdrawn->is_void = true;
            choice.entry = withdrawn;
        }
        memcpy(buf_extend(found, sizeof choice), &choice, sizeof choice);
    }
}

/* `family` limits the files that are parsed; NULL is all of them. */
static bool search(struct catalogue *catalogue, struct selection *selection, const char *family,
                   struct choices *choices, struct error *error)
{
    struct buf found = {.arena = catalogue->arena};
    for (const struct data_file *file = NULL; (file = data_next(folder, file));) {
        if (family && !text_like(family, family_of(catalogue->arena, file)))
            continue;
        const struct entry *entries = load(catalogue, file, error);
        if (!entries)
            return false;
        search_chain(catalogue, selection, entries, family, &found);
    }
    search_chain(catalogue, selection, catalogue->imported, family, &found);
    struct choice *sorted = (struct choice *)(void *)found.data;
    const size_t count = found.len / sizeof *sorted;
    if (count)
        qsort(sorted, count, sizeof *sorted, compare_choices);
    for (size_t i = 0; i < count; i++)
        choose(catalogue->arena, choices, sorted[i].entry, sorted[i].any_variant);
    return true;
}

static bool refuse(struct catalogue *catalogue, const char *name, struct error *error)
{
    struct suggestion suggestion = {.typed = name};
    for (const struct data_file *file = NULL; (file = data_next(folder, file));) {
        if (!strchr(name, '/'))
            suggestion_offer(&suggestion, family_of(catalogue->arena, file));
        for (const struct entry *entry = load(catalogue, file, error); entry; entry = entry->next)
            suggestion_offer(&suggestion, entry->test);
    }
    for (const struct entry *entry = catalogue->imported; entry; entry = entry->next)
        suggestion_offer(&suggestion, entry->test);
    if (value_get(catalogue->voided, name))
        return FAIL(error, "%s is void in the imported edition", name);
    return FAIL(error, "no sequence is called '%s'%s", name,
                suggestion.best ? suggestion_hint(catalogue->arena, &suggestion) : "; see 'stk seq list'");
}

bool catalogue_select(struct catalogue *catalogue, const char *name, struct choices *choices,
                      struct error *error)
{
    struct selection selection = {name, by_id, catalogue};
    const char *family = id_family(catalogue->arena, name);
    if (strpbrk(name, "*?[")) {
        selection.test = by_glob;
        family = strpbrk(family, "*?[") ? NULL : family;
    } else if (isdigit((unsigned char)name[0])) {
        selection.test = by_ref;
        family = NULL;
    } else if (!strchr(name, '/') || text_ends(name, "/")) {
        selection = (struct selection){"*", by_glob};
    }
    const size_t before = choices->count;
    if (!search(catalogue, &selection, family, choices, error))
        return false;
    /* display-text/1 is 1.1 and its fellows. */
    struct selection group = {arena_printf(catalogue->arena, "%s.*", name), by_glob};
    if (choices->count == before && selection.test == by_id &&
        !search(catalogue, &group, family, choices, error))
        return false;
    if (choices->count > before)
        return true;
    if (!file_exists(name) && !text_ends(name, ".json") && !text_starts(name, "./") && name[0] != '/')
        return refuse(catalogue, name, error);
    const struct value *contents = value_load(catalogue->arena, name, error);
    return contents &&
           catalogue_read(catalogue, arena_strdup(catalogue->arena, name), contents, choices, error);
}

/* The table that named the test decides whether it applies. */
static void note_row(const struct catalogue *catalogue, struct choice *choice, const char *ref)
{
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++) {
        const struct ics_row *row = ics_row_in(catalogue->tables, spec, choice->entry->test);
        if (row && text_is(row->ref, ref))
            choice->row = row;
    }
}

bool catalogue_select_line(struct catalogue *catalogue, const struct lines *lines, struct bytes line,
                           struct choices *choices, struct error *error)
{
    const char *text =
        text_trimmed(catalogue->arena, (const char *)line.data, strlen((const char *)line.data));
    if (!*text || *text == '#')
        return true;
    if (text[0] != '{' && text[0] != '"')
        return catalogue_select(catalogue, text, choices, error);
    const struct value *value = value_parse(catalogue->arena, line, lines->name, lines->number, error);
    const char *name = value_is(value, VALUE_TEXT) ? value->text : value_get_text(value, "id");
    if (!name)
        return value && FAIL(error, "%s:%zu: the line has no 'id'", lines->name, lines->number);
    const size_t before = choices->count;
    if (!catalogue_select(catalogue, name, choices, error))
        return false;
    if (choices->count == before + 1)
        note_row(catalogue, choices->last, value_get_text(value, "ref"));
    return true;
}
