#include "lib/ef/keys.h"

#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/ef/codecs/parts.h"

/* How the words for every list start, those of hooks too. */
#define LIST_WORDS "a list"

static const char *kind_words(const struct field *field)
{
    switch (field->kind) {
    case FIELD_FLAG:
        return "yes or no";
    case FIELD_BYTES:
        return "hex";
    case FIELD_BIT_LIST:
    case FIELD_LIST:
        return LIST_WORDS;
    case FIELD_HOOK:
        return field->codec->help;
    default:
        return field->names ? "one of" : "a number";
    }
}

static const char *takes_words(struct arena *arena, const struct field *field)
{
    struct buf words = {.arena = arena};
    buf_puts(&words, kind_words(field));
    if (field->plain) {
        field = field->fields;
        buf_printf(&words, ", each %s", kind_words(field));
    }
    for (const struct name *name = field->names; name && name->name; name++)
        buf_printf(&words, "%s %s", name == field->names ? ":" : ",", name->name);
    if (field->help)
        buf_printf(&words, " (%s)", field->help);
    return buf_text(&words);
}

static const char *takes_of(const struct value *keys, const char *key)
{
    VALUE_EACH (row, keys)
        if (text_is(value_get_text(row, "key"), key))
            return value_get_text(row, "takes");
    return NULL;
}

static void add_keys(struct arena *arena, const struct field *fields, const char *prefix, struct value *keys)
{
    for (const struct field *field = fields; field && field->kind; field++) {
        const bool named = field->key && field->codec != &present_codec;
        const char *key = arena_printf(arena, "%s%s", prefix, named ? field->key : "");
        if (named && field->kind != FIELD_GROUP && !takes_of(keys, key)) {
            struct value *row = value_add_map(arena, keys, NULL);
            value_add_text(arena, row, "key", key);
            value_add_text(arena, row, "takes", takes_words(arena, field));
        }
        for (const struct field_choice *choice = field->choices; choice && choice->fields; choice++)
            add_keys(arena, choice->fields, prefix, keys);
        const char *joint = !named ? "" : text_starts(kind_words(field), LIST_WORDS) ? "[]." : ".";
        if (!field->plain)
            add_keys(arena, field->fields, arena_printf(arena, "%s%s", key, joint), keys);
    }
}

const struct value *ef_keys(struct arena *arena, const struct ef_file *file)
{
    struct value *keys = value_add_list(arena, NULL, NULL);
    add_keys(arena, file->fields, "", keys);
    return keys;
}

static struct value *split_at_commas(struct arena *arena, const char *text)
{
    struct value *list = value_add_list(arena, NULL, NULL);
    while (*text) {
        const size_t length = strcspn(text, ",");
        value_add_text(arena, list, NULL, arena_copy(arena, text, length));
        text += length + strspn(text + length, ", ");
    }
    return list;
}

static struct value *value_of(struct arena *arena, const struct ef_file *file, const char *key,
                              const char *text, struct error *error)
{
    if (*text == '[' || *text == '{' || text_is(text, "null"))
        return value_parse(arena, bytes_of_text(text), key, 1, error);
    const char *takes = takes_of(ef_keys(arena, file), key);
    return takes && text_starts(takes, LIST_WORDS) ? split_at_commas(arena, text)
                                                   : value_add_text(arena, NULL, NULL, text);
}

bool ef_assign(struct arena *arena, const struct ef_file *file, const char *assignment, struct value *map,
               struct error *error)
{
    const size_t length = strcspn(assignment, "=");
    if (!length || !assignment[length])
        return FAIL(error, "expected KEY=VALUE, not '%s'", assignment);
    const char *whole_key = arena_copy(arena, assignment, length), *key = whole_key;
    struct value *value = value_of(arena, file, key, assignment + length + 1, error);
    if (!value)
        return false;
    for (const char *dot; value_is(map, VALUE_MAP) && (dot = strchr(key, '.')); key = dot + 1) {
        const char *outer = arena_copy(arena, key, (size_t)(dot - key));
        map = value_get(map, outer) ? value_get_mutable(map, outer) : value_add_map(arena, map, outer);
    }
    if (!value_is(map, VALUE_MAP) || value_get(map, key))
        return FAIL(error, "'%s' is given twice", whole_key);
    value_append(map, key, value);
    return true;
}
