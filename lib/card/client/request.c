#include "lib/card/client/request.h"

#include "lib/base/data.h"
#include "lib/base/file.h"
#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/card/client/compare.h"
#include "lib/cat/assignment.h"
#include "lib/ef/contents.h"

bool names_profile(struct arena *arena, const char *name)
{
    struct lines lines;
    struct error ignored;
    struct value *first;
    if (data_find("profiles", name))
        return true;
    if (!file_is_regular(name))
        return false;
    const bool profile = lines_open(&lines, arena, name, &ignored) &&
                         value_read(arena, &lines, &first, &ignored) == READ_OK &&
                         (value_get(first, "files") || value_get(first, "base"));
    lines_close(&lines);
    return profile;
}

bool requests_of_dump(struct arena *arena, const char *path, struct value *requests, struct error *error)
{
    struct lines lines;
    if (!lines_load(&lines, arena, path, error))
        return false;
    struct value *line;
    enum read_status status;
    while ((status = value_read(arena, &lines, &line, error)) == READ_OK) {
        if (!value_get_text(line, "path")) {
            error_set(error, "%s:%zu: a line of a dump needs a 'path'", lines.name, lines.number);
            break;
        }
        if (!value_get(line, "omitted") && !value_get(line, "error"))
            value_append(requests, NULL, line);
    }
    return status == READ_END && (requests->first || FAIL(error, "%s has nothing to write", lines.name));
}

/* Its layers are resolved into the lines that a dump of it would have. */
bool requests_of_profile(struct arena *arena, const char *name, bool keys, struct value *requests,
                         struct error *error)
{
    const struct card_profile *profile = card_profile_load(arena, name, error);
    if (!profile)
        return false;
    for (const struct expected_file *file = profile_files(arena, profile); file->image.place; file++) {
        const struct ef_file *entry = file->image.place->entry;
        const bool ignored = value_is(file->dont_care, VALUE_BOOL) && value_true(file->dont_care);
        if (!ignored && !(entry && entry->secret && !keys))
            value_append(requests, NULL, image_describe(arena, &file->image, true));
    }
    return true;
}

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

bool ef_assign(struct arena *arena, const struct ef_file *file, const char *word, struct value *map,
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
static bool check_plainly_hex(struct arena *arena, const char *name, const char *word, struct error *error)
{
    const struct ef_file *file = ef_find(name, error);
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

bool request_contents(struct arena *arena, const char *name, char *const *words, size_t count,
                      struct value *contents, struct error *error)
{
    const char *first = words[0];
    if (count == 1 && !strpbrk(first, "={") && !text_is(first, "null")) {
        value_add_text(arena, contents, "hex", first);
        return check_plainly_hex(arena, name, first, error);
    }
    const bool json = count == 1 && (*first == '{' || text_is(first, "null"));
    struct value *value = json ? value_parse(arena, bytes_of_text(first), "the value", 1, error)
                               : value_add_map(arena, NULL, NULL);
    if (!value)
        return false;
    value_append(contents, "value", value);
    for (size_t i = 0; !json && i < count; i++) {
        const struct ef_file *file = ef_find(name, error);
        if (!file || !ef_assign(arena, file, words[i], value, error))
            return false;
    }
    return true;
}

bool requests_within(struct client *client, const struct value *requests, const struct place *place,
                     struct value *chosen)
{
    const size_t before = value_count(chosen);
    VALUE_EACH (request, requests) {
        struct error ignored;
        const struct place *own = client_find(client, value_get_text(request, "path"), &ignored);
        if (own && path_is_within(own->path, place))
            value_add_shared(client->arena, chosen, NULL, request);
    }
    return value_count(chosen) > before;
}
