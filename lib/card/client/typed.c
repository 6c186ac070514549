#include "lib/card/client/typed.h"

#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/cat/assignment.h"
#include "lib/ef/contents.h"

const struct value *ef_keys(struct arena *arena, const struct ef_file *file)
{
    struct value *rows = value_add_list(arena, NULL, NULL);
    field_describe(arena, file->fields, rows);
    return rows;
}

static bool takes_list(const struct value *keys, const char *key)
{
    VALUE_EACH (row, keys)
        if (text_is(value_get_text(row, "key"), key))
            return value_get_true(row, "list");
    return false;
}

/* As `stk encode` would, but the items of a list may also stand between commas. */
static bool assign(struct arena *arena, const struct ef_file *file, const char *word, struct value *map,
                   struct error *error)
{
    const char *key = arena_copy(arena, word, strcspn(word, "=")), *rest = word + strlen(key);
    if (!*rest || rest[1] == '[' || rest[1] == '{' || !takes_list(ef_keys(arena, file), key))
        return assignment_apply(arena, map, word, error);
    if (!value_get(map, key))
        value_add_list(arena, map, key);
    while (*(rest += strspn(rest, "=, "))) {
        const int length = (int)strcspn(rest, ", ");
        if (!assignment_apply(arena, map, arena_printf(arena, "%s=%.*s", key, length, rest), error))
            return false;
        rest += length;
    }
    return true;
}

/* The digits of an ICCID are good hex too, and would be written unswapped. */
static bool check_plainly_hex(struct arena *arena, const struct ef_file *file, const char *word,
                              struct error *error)
{
    if (!file || !file->fields || word[strspn(word, "0123456789")])
        return true;
    struct bytes encoded;
    if (!ef_encode(arena, file, value_add_text(arena, NULL, NULL, word), 0, &encoded, error) ||
        text_is(hex_text(arena, encoded), word))
        return true;
    const struct value *fields = ef_value(arena, file, encoded);
    return value_count(fields) != 1 ||
           FAIL(error, "'%s' could be hex or a value; put hex= or %s= before it", word, fields->first->key);
}

static bool is_json(const char *word)
{
    return *word == '{' || *word == '[' || text_is(word, "null");
}

/* The key of a file that has only one, or NULL. */
static const char *only_key(struct arena *arena, const struct ef_file *file)
{
    const struct value *keys = ef_keys(arena, file);
    return value_count(keys) == 1 ? value_get_text(value_first(keys), "key") : NULL;
}

struct value *ef_read_words(struct arena *arena, const struct ef_file *file, char *const *words, size_t count,
                            struct error *error)
{
    if (count == 1 && is_json(words[0]))
        return value_parse(arena, bytes_of_text(words[0]), "argument", 1, error);
    const char *key = count == 1 && !strchr(words[0], '=') ? only_key(arena, file) : NULL;
    struct value *map = value_add_map(arena, NULL, NULL);
    for (size_t i = 0; i < count; i++)
        if (!assign(arena, file, key ? arena_printf(arena, "%s=%s", key, words[i]) : words[i], map, error))
            return NULL;
    return map;
}

/* Whether a lone word is meant as `stk ef encode` takes it, and not as the file's bytes. */
static bool is_value(struct arena *arena, const struct ef_file *file, char *const *word)
{
    struct bytes bytes;
    struct error ignored;
    const bool hex = hex_parse(arena, *word, &bytes, &ignored);
    if (!file || !file->fields || (hex && ef_check_size(file, bytes.len, &ignored)))
        return false;
    const struct value *value = ef_read_words(arena, file, word, 1, &ignored);
    /* What is neither gets the complaint that suits its looks. */
    return (value && ef_encode(arena, file, value, 0, &bytes, &ignored)) ||
           (*word)[strspn(*word, "0123456789ABCDEFabcdef ")];
}

bool ef_read_contents(struct arena *arena, const char *name, char *const *words, size_t count,
                      struct value *contents, struct error *error)
{
    const struct ef_file *file = ef_find(name, error);
    const bool alone = count == 1, named_hex = alone && text_starts(words[0], "hex=");
    if (named_hex && !(file && file->fields)) {
        value_add_text(arena, contents, "hex", words[0] + strlen("hex="));
        return true;
    }
    if (alone && !strchr(words[0], '=') && !is_json(words[0]) && !is_value(arena, file, words)) {
        value_add_text(arena, contents, "hex", words[0]);
        return check_plainly_hex(arena, file, words[0], error);
    }
    struct value *value = file ? ef_read_words(arena, file, words, count, error) : NULL;
    if (!value)
        return false;
    /* As `stk ef decode` prints it. */
    value_append(contents, "value",
                 value_get(value, "value") && value_get(value, "path") ? value_remove(value, "value")
                                                                       : value);
    return true;
}
