#include "lib/event/spelling.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/event/pattern.h"

enum {
    SHORTEST_SLIP = 4, /* Shorter names, such as "tac" and "lac", are alike by chance. */
};

static void add(struct spelling *spelling, struct unknown_name name)
{
    buf_add(&spelling->found, (struct bytes){(const uint8_t *)&name, sizeof name});
}

static struct suggestion nearest(const char *name, const struct value *known)
{
    struct suggestion suggestion = {.typed = name};
    VALUE_EACH (word, known)
        suggestion_offer(&suggestion, word->key ? word->key : word->text);
    return suggestion;
}

static void add_unknown(struct spelling *spelling, const char *what, const char *name,
                        const struct value *known, bool negated)
{
    const struct suggestion suggestion = nearest(name, known);
    const char *hint = suggestion_hint(spelling->arena, &suggestion);
    add(spelling,
        (struct unknown_name){name, arena_printf(spelling->arena, "unknown %s '%s'%s", what, name, hint),
                              suggestion.best != NULL, negated});
}

/* The patterns under an operator, which stand for the same thing as the operator does. */
static const struct value *operands(struct arena *arena, const struct value *operation)
{
    if (text_is(operation->key, "$one_of"))
        return operation;
    struct value *list = value_add_list(arena, NULL, NULL);
    if (text_is(operation->key, "$not"))
        value_add_shared(arena, list, NULL, operation);
    return list;
}

static void check_words(struct spelling *spelling, const char *what, const struct value *pattern,
                        const struct value *known, bool negated)
{
    const struct value *operation = pattern_operator(pattern);
    VALUE_EACH (operand, operation ? operands(spelling->arena, operation) : NULL)
        check_words(spelling, what, operand, known, negated != text_is(operation->key, "$not"));
    if (value_text(pattern) && !value_lists(known, pattern->text))
        add_unknown(spelling, what, pattern->text, known, negated);
}

void spelling_check_words(struct spelling *spelling, const char *what, const struct value *pattern,
                          const struct value *known)
{
    check_words(spelling, what, pattern, known, false);
}

static bool has_type(const struct event_key *key, const struct value *value)
{
    static const uint32_t types[] = {
        [KEY_TEXT] = 1 << VALUE_TEXT,
        [KEY_NAME] = 1 << VALUE_TEXT,
        [KEY_WORD] = 1 << VALUE_TEXT | 1 << VALUE_INT,
        [KEY_NUMBER] = 1 << VALUE_INT | 1 << VALUE_REAL,
        [KEY_FLAG] = 1 << VALUE_BOOL,
        [KEY_HEX] = 1 << VALUE_TEXT | 1 << VALUE_BYTES,
        [KEY_MAP] = 1 << VALUE_MAP | 1 << VALUE_TEXT,
        [KEY_CODED] = UINT32_MAX,
    };
    return value->type == VALUE_NULL || types[key->type] >> value->type & 1;
}

static void check_keys(struct spelling *spelling, const struct event_key *keys, const struct value *map,
                       bool negated);

/* `whole` is false for an item of a list. */
static void check_value(struct spelling *spelling, const struct event_key *key, const struct value *pattern,
                        bool whole, bool negated)
{
    struct arena *arena = spelling->arena;
    const struct value *operation = pattern_operator(pattern);
    const bool list = key->list && whole;
    if (operation) {
        VALUE_EACH (operand, operands(arena, operation))
            check_value(spelling, key, operand, whole, negated != text_is(operation->key, "$not"));
        if (list && text_is(operation->key, "$contains"))
            check_value(spelling, key, operation, false, negated);
    } else if (list && pattern->type == VALUE_LIST) {
        VALUE_EACH (item, pattern)
            check_value(spelling, key, item, false, negated);
    } else if (list ? pattern->type != VALUE_NULL : !has_type(key, pattern)) {
        add(spelling, (struct unknown_name){key->name,
                                            arena_printf(arena, "'%s' cannot be %s", key->name,
                                                         value_type_words(pattern->type)),
                                            true, negated});
    } else if (key->type == KEY_WORD) {
        struct value *words = value_add_list(arena, NULL, NULL);
        event_key_words(arena, key, words);
        check_words(spelling, key->name, pattern, words, negated);
    } else if (key->type == KEY_MAP) {
        check_keys(spelling, key->keys, pattern, negated);
    }
}

static void check_keys(struct spelling *spelling, const struct event_key *keys, const struct value *map,
                       bool negated)
{
    VALUE_EACH (member, map) {
        const struct event_key *key = event_key_named(keys, member->key);
        if (key) {
            check_value(spelling, key, member, true, negated);
            continue;
        }
        struct value *names = value_add_list(spelling->arena, NULL, NULL);
        event_key_names(spelling->arena, keys, names);
        add_unknown(spelling, "key", member->key, names,
                    negated != pattern_matches(spelling->arena, member, NULL));
    }
}

static void check_event(struct spelling *spelling, enum event_kind kind, const struct value *pattern,
                        bool negated)
{
    static const char *const whats[] = {[EVENT_DISPLAY] = "kind of display",
                                        [EVENT_USER] = "action",
                                        [EVENT_TO_NETWORK] = "message of the terminal",
                                        [EVENT_FROM_NETWORK] = "message of the network"};
    struct arena *arena = spelling->arena;
    const struct value *operation = pattern_operator(pattern);
    VALUE_EACH (operand, operation ? operands(arena, operation) : NULL)
        check_event(spelling, kind, operand, negated != text_is(operation->key, "$not"));
    if (operation || pattern->type != VALUE_MAP)
        return;
    struct value *fields = MAP_OF(arena, ALL_OF(pattern));
    const struct value *name = value_remove(fields, event_name_key(kind));
    const struct event_type *only = event_type_of(kind, pattern);
    if (only) {
        check_keys(spelling, only->keys, fields, negated);
        return;
    }
    /* The keys of every type that it can be. */
    struct buf keys = {.arena = arena};
    struct value *names = value_add_list(arena, NULL, NULL);
    for (const struct event_type *type = NULL; (type = event_type_next(kind, type));) {
        value_add_text(arena, names, NULL, type->name);
        if (type->keys && event_type_fits(type, pattern))
            buf_add(&keys, (struct bytes){(const uint8_t *)&(struct event_key){.keys = type->keys},
                                          sizeof(struct event_key)});
    }
    buf_fill(&keys, 0, sizeof(struct event_key));
    check_words(spelling, whats[kind], name, names, negated);
    if (!value_text(name))
        check_keys(spelling, (const struct event_key *)(void *)keys.data, fields, negated);
}

void spelling_check_event(struct spelling *spelling, enum event_kind kind, const struct value *pattern)
{
    check_event(spelling, kind, pattern, false);
}

static void check_like(struct spelling *spelling, const struct value *pattern, const struct value *example,
                       bool negated)
{
    const struct value *operation = pattern_operator(pattern);
    VALUE_EACH (operand, operation ? operands(spelling->arena, operation) : NULL)
        check_like(spelling, operand, example, negated != text_is(operation->key, "$not"));
    VALUE_EACH (member,
                !operation && pattern->type == VALUE_MAP && value_is(example, VALUE_MAP) ? pattern : NULL) {
        if (value_get(example, member->key))
            check_like(spelling, member, value_get(example, member->key), negated);
        else if (text_is_slip_of(member->key, nearest(member->key, example).best))
            add_unknown(spelling, "key", member->key, example,
                        negated != pattern_matches(spelling->arena, member, NULL));
    }
}

void spelling_check_like(struct spelling *spelling, const struct value *pattern, const struct value *example)
{
    check_like(spelling, pattern, example, false);
}

bool text_is_slip_of(const char *typed, const char *name)
{
    struct suggestion suggestion = {.typed = typed};
    if (name)
        suggestion_offer(&suggestion, name);
    /* "text2" and "next_text" are names of their own beside "text". */
    const size_t shorter = name ? smaller(strlen(typed), strlen(name)) : 0;
    return suggestion.best && shorter >= SHORTEST_SLIP && strlen(typed) + strlen(name) <= 2 * shorter + 1 &&
           !strpbrk(typed, "0123456789") && !strpbrk(name, "0123456789");
}
