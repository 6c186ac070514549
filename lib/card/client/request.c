#include "lib/card/client/request.h"

#include "lib/base/data.h"
#include "lib/base/file.h"
#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/card/client/compare.h"
#include "lib/cat/assignment.h"
#include "lib/ef/contents.h"

enum {
    FID_ARR_OF_MF = 0x2F06,
    FID_ARR = 0x6F06,
};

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
        if (!value_true(file->dont_care) && !(entry && entry->secret && !keys))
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

bool request_contents(struct arena *arena, const char *name, char *const *words, size_t count,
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

bool describes_the_card(const struct place *place)
{
    const char *name = place->entry ? ef_name(place->entry) : NULL;
    return name ? text_is(name, "EF.DIR") || text_is(name, "EF.ARR") || text_is(name, "EF.PBR")
                : place->fid == FID_ARR_OF_MF || place->fid == FID_ARR;
}

struct value *requests_choose(struct client *client, const struct value *requests, struct file_choice *choice,
                              struct value *left_out)
{
    struct value *chosen = value_add_list(client->arena, NULL, NULL);
    VALUE_EACH (request, requests) {
        struct error ignored;
        const char *name = value_get_text(request, "path");
        const struct place *place = client_find(client, name, &ignored);
        /* An unknown file is for the plan to report, and all are somewhere in the MF. */
        if (place ? !choice_takes(choice, place->path) : !choice_takes(choice, "MF"))
            continue;
        if (left_out && place && describes_the_card(place) && !choice_names(choice, place->path))
            value_add_text(client->arena, left_out, NULL, place->path);
        else
            value_add_shared(client->arena, chosen, NULL, request);
    }
    return chosen;
}
