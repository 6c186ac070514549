#include "lib/base/value.h"

#include "lib/base/hex.h"
#include "lib/base/words.h"

struct value *value_add_real(struct arena *arena, struct value *parent, const char *key, double real)
{
    struct value *value = value_add(arena, parent, key, VALUE_REAL);
    value->real = real;
    return value;
}

struct value *value_add_shared(struct arena *arena, struct value *parent, const char *key,
                               const struct value *source)
{
    struct value *value = arena_alloc(arena, sizeof *value);
    *value = *source;
    value_append(parent, key, value);
    return value;
}

struct value *value_add_copy(struct arena *arena, struct value *parent, const char *key,
                             const struct value *source)
{
    struct value *copy = value_add_shared(arena, parent, key, source);
    if (source->label)
        copy->label = arena_strdup(arena, source->label);
    if (source->type == VALUE_TEXT) {
        copy->text = arena_copy(arena, source->text, source->text_len);
    } else if (source->type == VALUE_BYTES) {
        copy->bytes = bytes_copy(arena, source->bytes);
    } else if (source->type >= VALUE_LIST) {
        copy->first = copy->last = NULL;
        copy->number = 0;
        VALUE_EACH (child, source)
            value_add_copy(arena, copy, child->key ? arena_strdup(arena, child->key) : NULL, child);
    }
    return copy;
}

struct value *value_remove(struct value *map, const char *key)
{
    if (!value_is(map, VALUE_MAP))
        return NULL;
    for (struct value *before = NULL, *member = map->first; member; before = member, member = member->next) {
        if (!text_is(member->key, key))
            continue;
        *(before ? &before->next : &map->first) = member->next;
        if (map->last == member)
            map->last = before;
        map->number--;
        member->next = NULL;
        return member;
    }
    return NULL;
}

static struct value *member_of(const struct value *map, const char *key)
{
    if (!value_is(map, VALUE_MAP))
        return NULL;
    struct value *member = map->first;
    while (member && !text_is(member->key, key))
        member = member->next;
    return member;
}

const struct value *value_get(const struct value *map, const char *key)
{
    return member_of(map, key);
}

struct value *value_get_mutable(struct value *map, const char *key)
{
    return member_of(map, key);
}

const struct value *value_at(const struct value *parent, size_t index)
{
    const struct value *item = value_first(parent);
    for (; item && index > 0; index--)
        item = item->next;
    return item;
}

const struct value *value_path(const struct value *root, const char *path)
{
    while (root && *path) {
        char key[80] = {0};
        const size_t length = strcspn(path, ".");
        if (length >= sizeof key)
            return NULL;
        memcpy(key, path, length);
        int64_t index;
        const bool indexed = root->type == VALUE_LIST && text_number(key, &index);
        root = indexed ? value_at(root, (size_t)index) : value_get(root, key);
        path += length + (path[length] == '.');
    }
    return root;
}

size_t value_count(const struct value *parent)
{
    return value_first(parent) ? (size_t)parent->number : 0;
}

const char *value_text(const struct value *value)
{
    return value_is(value, VALUE_TEXT) ? value->text : NULL;
}

int64_t value_int(const struct value *value, int64_t otherwise)
{
    const bool named = value_is(value, VALUE_TEXT) && value->number >= 0;
    return named || value_is(value, VALUE_INT) ? value->number : otherwise;
}

double value_real(const struct value *value, double otherwise)
{
    if (value_is(value, VALUE_INT))
        return (double)value->number;
    return value_is(value, VALUE_REAL) ? value->real : otherwise;
}

bool value_true(const struct value *value)
{
    return value_is(value, VALUE_BOOL) && value->number;
}

bool value_bytes(struct arena *arena, const struct value *value, struct bytes *out, struct error *error)
{
    if (value_is(value, VALUE_BYTES)) {
        *out = value->bytes;
        return true;
    }
    if (!value_is(value, VALUE_TEXT) || strlen(value->text) != value->text_len)
        return FAIL(error, "expected bytes, as a string of hex digits");
    return hex_parse(arena, value->text, out, error);
}

const char *value_get_text(const struct value *map, const char *key)
{
    return value_text(value_get(map, key));
}

int64_t value_get_int(const struct value *map, const char *key, int64_t otherwise)
{
    return value_int(value_get(map, key), otherwise);
}

bool value_get_true(const struct value *map, const char *key)
{
    return value_true(value_get(map, key));
}

bool value_lists(const struct value *list, const char *text)
{
    VALUE_EACH (item, list)
        if (text_is(value_text(item), text))
            return true;
    return false;
}

static bool spells(const struct value *text, struct bytes bytes)
{
    if (text->text_len != bytes.len * 2)
        return false;
    for (size_t i = 0; i < bytes.len; i++)
        if (hex_digit(text->text[2 * i]) != bytes.data[i] >> 4 ||
            hex_digit(text->text[2 * i + 1]) != (bytes.data[i] & 15))
            return false;
    return true;
}

static bool children_equal(const struct value *a, const struct value *b)
{
    if (a->number != b->number)
        return false;
    const struct value *other = b->first;
    VALUE_EACH (child, a) {
        if (!other || !value_equal(child, a->type == VALUE_MAP ? value_get(b, child->key) : other))
            return false;
        other = other->next;
    }
    return true;
}

bool value_equal(const struct value *a, const struct value *b)
{
    if (!a || !b)
        return a == b;
    if (a->type > b->type)
        return value_equal(b, a);
    if (a->type == VALUE_TEXT && b->type == VALUE_BYTES)
        return spells(a, b->bytes);
    if (a->type >= VALUE_INT && b->type == VALUE_REAL)
        return value_real(a, 0) == b->real;
    if (a->type != b->type)
        return false;
    if (a->type >= VALUE_LIST)
        return children_equal(a, b);
    if (a->type >= VALUE_TEXT)
        return bytes_equal(a->bytes, b->bytes);
    return a->number == b->number;
}

const char *value_type_words(enum value_type type)
{
    static const char *const words[] = {
        [VALUE_NULL] = "null",       [VALUE_BOOL] = "true or false", [VALUE_INT] = "a whole number",
        [VALUE_REAL] = "a fraction", [VALUE_TEXT] = "text",          [VALUE_BYTES] = "bytes",
        [VALUE_LIST] = "a list",     [VALUE_MAP] = "an object",
    };
    return words[type];
}

bool value_check_keys(struct arena *arena, const struct value *map, const char *const *known,
                      struct error *error)
{
    if (!value_is(map, VALUE_MAP))
        return FAIL(error, "expected an object, not %s", map ? value_type_words(map->type) : "nothing");
    VALUE_EACH (member, map) {
        const char *const *name = known;
        while (*name && !text_is(*name, member->key))
            name++;
        if (*name)
            continue;
        struct suggestion suggestion = {.typed = member->key};
        for (name = known; *name; name++)
            suggestion_offer(&suggestion, *name);
        return FAIL(error, "unknown key '%s'%s", member->key, suggestion_hint(arena, &suggestion));
    }
    return true;
}
