#include "lib/cat/assignment.h"

#include "lib/base/json.h"
#include "lib/base/utf8.h"
#include "lib/base/words.h"

enum {
    DEEPEST_KEY = 16,
};

/* "[1]" is a fair thing to display. */
static bool is_for_people(const char *key)
{
    return text_ends(key, "text") || text_ends(key, "alpha") || text_is(key, "items");
}

static struct value *value_of(struct arena *arena, const char *key, const char *rest, struct error *error)
{
    if (!*rest)
        return value_add_bool(arena, NULL, NULL, true);
    if (*rest == ':')
        return value_parse(arena, bytes_of_text(rest + 2), key, 1, error);
    const char *text = rest + 1;
    const bool structured = text_starts(text, "{\"") || text_starts(text, "[\"") || text_starts(text, "[{") ||
                            (*text == '[' && !is_for_people(key));
    return structured ? value_parse(arena, bytes_of_text(text), key, 1, error)
                      : value_add_text(arena, NULL, NULL, text);
}

static bool is_index(const char *path)
{
    const size_t digits = strspn(path, "0123456789");
    return digits && (!path[digits] || path[digits] == '.');
}

static void add_again(struct arena *arena, struct value *earlier, struct value *value)
{
    if (earlier->type != VALUE_LIST) {
        struct value *first = value_add_shared(arena, NULL, NULL, earlier);
        *earlier = (struct value){earlier->next, earlier->key, .type = VALUE_LIST};
        value_append(earlier, NULL, first);
    }
    value_append(earlier, NULL, value);
}

static bool find_member(struct value *parent, const char *key, struct value **member, struct error *error)
{
    if (parent->type == VALUE_MAP) {
        *member = value_get_mutable(parent, key);
        return *key || FAIL(error, "a key is empty");
    }
    int64_t index;
    if (!text_number(key, &index) || index < 0 || index > parent->number)
        return FAIL(error, "items count from 0, and the next is %zu", value_count(parent));
    for (*member = parent->first; *member && index > 0; index--)
        *member = (*member)->next;
    return true;
}

static bool place(struct arena *arena, struct value *parent, const char *path, struct value *value,
                  struct error *error)
{
    for (uint32_t depth = 0; depth < DEEPEST_KEY; depth++) {
        const size_t length = strcspn(path, ".");
        const char *key = arena_copy(arena, path, length);
        struct value *member;
        if (!find_member(parent, key, &member, error))
            return false;
        if (!path[length]) {
            if (member)
                add_again(arena, member, value);
            else
                value_append(parent, parent->type == VALUE_MAP ? key : NULL, value);
            return true;
        }
        path += length + 1;
        if (member && member->type < VALUE_LIST)
            return FAIL(error, "'%s' already has a bare value; give each of its fields as %s.FIELD", key,
                        key);
        parent = member ? member
                        : value_add(arena, parent, parent->type == VALUE_MAP ? key : NULL,
                                    is_index(path) ? VALUE_LIST : VALUE_MAP);
    }
    return FAIL(error, "too many dots");
}

struct setting setting_of(struct arena *arena, const char *word)
{
    size_t length = strcspn(word, "=");
    if (word[length] && length && word[length - 1] == ':')
        length--;
    return (struct setting){arena_copy(arena, word, length), word + length};
}

bool assignment_apply(struct arena *arena, struct value *message, const char *word, struct error *error)
{
    const struct setting setting = setting_of(arena, word);
    if (!utf8_valid(bytes_of_text(word)))
        return FAIL(error, "%s: the text is not UTF-8", setting.key);
    struct value *value = value_of(arena, setting.key, setting.rest, error);
    return value && (place(arena, message, setting.key, value, error) || FAIL_IN(error, "%s", setting.key));
}
