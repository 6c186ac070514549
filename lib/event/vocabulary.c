#include "lib/event/vocabulary.h"

#include <strings.h>

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/event/pattern.h"

const char *event_name_key(enum event_kind kind)
{
    return kind == EVENT_DISPLAY ? "kind" : kind == EVENT_USER ? "action" : "message";
}

const struct event_type *event_type_next(enum event_kind kind, const struct event_type *previous)
{
    const struct event_type *type = previous                ? previous + 1
                                    : kind == EVENT_DISPLAY ? display_types
                                    : kind == EVENT_USER    ? action_types
                                                            : message_types;
    while (type->name && type->kind != kind)
        type++;
    return type->name ? type : NULL;
}

const struct event_type *event_type_named(enum event_kind kind, const char *name)
{
    const struct event_type *type = NULL;
    while (name && (type = event_type_next(kind, type)) && !text_is(type->name, name))
        continue;
    return type;
}

const struct event_type *event_type_typed(enum event_kind kind, const char *name)
{
    const struct event_type *type = NULL;
    while (name && (type = event_type_next(kind, type)) && !text_like(type->name, name))
        continue;
    return type;
}

const struct event_type *event_type_of(enum event_kind kind, const struct value *detail)
{
    return event_type_named(kind, value_get_text(detail, event_name_key(kind)));
}

bool event_type_fits(const struct event_type *type, const struct value *pattern)
{
    const struct value *name = value_get(pattern, event_name_key(type->kind));
    if (!pattern_operator(name))
        return !name || text_is(value_text(name), type->name);
    struct arena scratch = {0};
    const bool fits = pattern_matches(&scratch, name, value_add_text(&scratch, NULL, NULL, type->name));
    arena_free(&scratch);
    return fits;
}

const struct event_key *event_key_named(const struct event_key *keys, const char *name)
{
    for (const struct event_key *key = keys; key && !KEY_IS_LAST(key); key++) {
        const struct event_key *found = !key->name                 ? event_key_named(key->keys, name)
                                        : text_is(key->name, name) ? key
                                                                   : NULL;
        if (found)
            return found;
    }
    return NULL;
}

void event_key_names(struct arena *arena, const struct event_key *keys, struct value *names)
{
    for (const struct event_key *key = keys; key && !KEY_IS_LAST(key); key++) {
        if (key->name)
            value_add_text(arena, names, NULL, key->name);
        else
            event_key_names(arena, key->keys, names);
    }
}

static void add_coded_words(struct arena *arena, const struct field *fields, const char *key,
                            struct value *words)
{
    for (const struct field *field = fields; field && field->kind; field++) {
        for (const struct name *name = field->names; name && name->name && text_is(field->key, key); name++)
            if (!value_lists(words, name->name))
                value_add_text(arena, words, NULL, name->name);
        add_coded_words(arena, field->fields, key, words);
        for (const struct field_choice *choice = field->choices; choice && choice->fields; choice++)
            add_coded_words(arena, choice->fields, key, words);
    }
}

void event_key_words(struct arena *arena, const struct event_key *key, struct value *words)
{
    for (const char *rest = key->words; rest && *rest; rest += strspn(rest, " ")) {
        const size_t length = strcspn(rest, " ");
        value_add_text(arena, words, NULL, arena_copy(arena, rest, length));
        rest += length;
    }
    if (key->coded_as)
        add_coded_words(arena, *key->coded_as, key->coded_key ? key->coded_key : key->name, words);
}

static const char *takes_words(struct arena *arena, const struct event_key *key)
{
    static const char *const types[] = {[KEY_TEXT] = "text",
                                        [KEY_NAME] = "a name, in any case",
                                        [KEY_WORD] = "one of",
                                        [KEY_NUMBER] = "a number",
                                        [KEY_FLAG] = "true or false",
                                        [KEY_HEX] = "hex",
                                        [KEY_MAP] = "",
                                        [KEY_CODED] = "as stk decode shows it"};
    struct buf takes = {.arena = arena};
    struct value *words = value_add_list(arena, NULL, NULL);
    event_key_words(arena, key, words);
    buf_printf(&takes, "%s%s",
               !key->list             ? ""
               : key->type == KEY_MAP ? "a list"
                                      : "a list, each ",
               types[key->type]);
    VALUE_EACH (word, words)
        buf_printf(&takes, " %s%s", word->text, word->next ? "," : "");
    return buf_text(&takes);
}

struct value *event_keys_described(struct arena *arena, const struct event_key *keys)
{
    struct value *names = value_add_list(arena, NULL, NULL), *rows = value_add_list(arena, NULL, NULL);
    event_key_names(arena, keys, names);
    VALUE_EACH (name, names) {
        const struct event_key *key = event_key_named(keys, name->text);
        value_append(rows, NULL,
                     MAP_OF(arena, TEXT("key", name->text), TEXT("takes", takes_words(arena, key)),
                            VALUE("fields", key->keys ? event_keys_described(arena, key->keys) : NULL)));
    }
    return rows;
}

static const char *spelling_in(const struct value *pattern, const char *name)
{
    const char *found = value_text(pattern) && strcasecmp(pattern->text, name) == 0 ? pattern->text : NULL;
    for (const struct value *part = value_first(pattern); part && !found; part = part->next)
        found = spelling_in(part, name);
    return found;
}

static const struct value *in_case_of(struct arena *arena, const struct event_key *keys,
                                      const struct value *map, const struct value *pattern)
{
    const struct value *result = map;
    VALUE_EACH (member, map->type == VALUE_MAP ? map : NULL) {
        const struct value *wanted = value_get(pattern, member->key);
        const struct event_key *key = wanted ? event_key_named(keys, member->key) : NULL;
        if (key && key->type == KEY_NAME && value_text(member) && strlen(member->text) == member->text_len)
            result = MAP_OF(arena, ALL_OF(result), TEXT(member->key, spelling_in(wanted, member->text)));
        else if (key && key->type == KEY_MAP && member->type == VALUE_MAP)
            result = MAP_OF(arena, ALL_OF(result),
                            VALUE(member->key, in_case_of(arena, key->keys, member, wanted)));
    }
    return result;
}

const struct value *event_in_case_of(struct arena *arena, enum event_kind kind, const struct value *detail,
                                     const struct value *pattern)
{
    const struct event_type *type = event_type_of(kind, detail);
    return type ? in_case_of(arena, type->keys, detail, pattern) : detail;
}
