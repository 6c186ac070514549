#include "lib/seq/plan/unused.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/event/spelling.h"

static bool means(const struct value *mention, const char *name)
{
    return mention->text_len && mention->text[mention->text_len - 1] == '*'
               ? strncmp(name, mention->text, mention->text_len - 1) == 0
               : text_is(mention->text, name);
}

static bool is_used(const struct value *used, const char *name)
{
    VALUE_EACH (mention, used)
        if (means(mention, name))
            return true;
    return false;
}

static void use(struct arena *arena, struct value *used, const char *reference)
{
    const size_t length = strcspn(reference, ".}$");
    const char *name =
        arena_printf(arena, "%.*s%s", (int)length, reference, reference[length] == '$' ? "*" : "");
    if (!value_lists(used, name))
        value_add_text(arena, used, NULL, name);
}

static void add_mentions(struct arena *arena, const struct value *value, struct value *used)
{
    static const char *const naming_keys[] = {"use", "$like", "each", "variants"};
    const char *text = value_text(value);
    for (size_t i = 0; value && text && i < COUNT_OF(naming_keys); i++)
        if (text_is(value->key, naming_keys[i]))
            use(arena, used, text);
    if (text && text[0] == '$' && text[1] != '{' && text[1] != '$')
        use(arena, used, text + 1);
    for (; text && (text = strstr(text, "${")); text++)
        use(arena, used, text + 2);
    VALUE_EACH (child, value)
        if (!text_is(child->key, "define"))
            add_mentions(arena, child, used);
}

/* With what the definitions of those names mention in turn. The list grows while it is walked. */
static struct value *names_behind(struct arena *arena, const struct value *root,
                                  const struct value *definitions)
{
    struct value *used = value_add_list(arena, NULL, NULL);
    add_mentions(arena, root, used);
    VALUE_EACH (name, used) {
        VALUE_EACH (definition, definitions)
            if (means(name, definition->key))
                add_mentions(arena, definition, used);
    }
    return used;
}

static void add_members(struct arena *arena, struct value *definitions, const struct value *map)
{
    VALUE_EACH (member, value_is(map, VALUE_MAP) ? map : NULL)
        value_add_shared(arena, definitions, member->key, member);
}

static void gather(const struct catalogue *catalogue, const struct value *value, struct value *definitions,
                   struct value *included)
{
    add_members(catalogue->arena, definitions, value_get(value, "define"));
    VALUE_EACH (row, value_get(value, "each"))
        add_members(catalogue->arena, definitions, row);
    VALUE_EACH (row, value_get(value, "variants"))
        add_members(catalogue->arena, definitions, row);
    VALUE_EACH (name, value_get(value, "include")) {
        if (!value_text(name) || value_lists(included, name->text))
            continue;
        value_add_text(catalogue->arena, included, NULL, name->text);
        gather(catalogue, value_get(catalogue->includes, name->text), definitions, included);
    }
    VALUE_EACH (child, value)
        if (value_first(child))
            gather(catalogue, child, definitions, included);
}

static void report(struct arena *arena, const struct value *given, const struct value *used,
                   const char *where, struct value *unused)
{
    VALUE_EACH (member, value_is(given, VALUE_MAP) ? given : NULL) {
        if (is_used(used, member->key))
            continue;
        struct suggestion suggestion = {.typed = member->key};
        VALUE_EACH (name, used)
            if (!value_get(given, name->text))
                suggestion_offer(&suggestion, name->text);
        value_append(unused, NULL,
                     MAP_OF(arena, BOOL("misspelt", text_is_slip_of(member->key, suggestion.best)),
                            TEXT("message", arena_printf(arena, "%s: nothing uses '%s'%s", where, member->key,
                                                         suggestion_hint(arena, &suggestion)))));
    }
}

static void check_arguments(struct arena *arena, const struct name_survey *survey, const struct value *value,
                            struct value *unused)
{
    const char *steps = value_get_text(value, "use");
    /* Where the name of the steps is computed, any of them may use an argument. */
    if (steps && value_get(value, "with"))
        report(arena, value_get(value, "with"),
               strchr(steps, '$') ? survey->used
                                  : names_behind(arena, value_get(value, "use"), survey->definitions),
               arena_printf(arena, "use '%s': with", steps), unused);
    VALUE_EACH (child, value)
        if (!text_is(child->key, "sequences"))
            check_arguments(arena, survey, child, unused);
}

const struct value *unused_names(struct arena *arena, const struct catalogue *catalogue,
                                 const struct entry *entry, struct name_survey *survey)
{
    const struct value *file = NULL;
    for (const struct level *level = entry->level; level; level = level->outer)
        file = value_get(level->map, "steps") || value_get(level->map, "sequences") ? level->map : file;
    if (survey->file != file) {
        *survey = (struct name_survey){file, value_add_map(catalogue->arena, NULL, NULL)};
        gather(catalogue, file, survey->definitions, value_add_list(catalogue->arena, NULL, NULL));
        survey->used = names_behind(catalogue->arena, file, survey->definitions);
    }
    struct value *unused = value_add_list(arena, NULL, NULL);
    for (const struct level *level = entry->level; level; level = level->outer) {
        report(arena, value_get(level->map, "define"), survey->used, "define", unused);
        check_arguments(arena, survey, level->map, unused);
    }
    return unused;
}
