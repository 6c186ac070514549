#include <jansson.h>
#include <stdlib.h>

#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"

enum {
    DEEPEST = 64,
    MOST_VALUES = 1000000, /* jansson takes over 200 bytes for "{}". */
    MOST_KEYS = 5000,      /* Of one object, in which a key is looked for from the start. */
};

/* jansson would report a failed allocation as bad syntax, or with no text at all. */
static void *allocate(size_t size)
{
    void *memory = malloc(size);
    if (!memory)
        out_of_memory();
    return memory;
}

static bool refuse_depth(struct error *error)
{
    return FAIL(error, "JSON nested deeper than the limit of %d levels", DEEPEST);
}

static bool is_within_limits(const json_t *json, size_t depth, struct error *error)
{
    return (depth <= DEEPEST || refuse_depth(error)) &&
           (json_object_size(json) <= MOST_KEYS ||
            FAIL(error, "a JSON object over the limit of %d keys", MOST_KEYS));
}

static struct value *convert(struct arena *arena, struct value *parent, const char *key, json_t *json,
                             size_t depth, struct error *error)
{
    if (!is_within_limits(json, depth, error))
        return NULL;
    struct value *value;
    switch (json_typeof(json)) {
    case JSON_OBJECT:
        value = value_add_map(arena, parent, key);
        for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at))
            if (!convert(arena, value, arena_strdup(arena, json_object_iter_key(at)),
                         json_object_iter_value(at), depth + 1, error))
                return NULL;
        return value;
    case JSON_ARRAY:
        value = value_add_list(arena, parent, key);
        for (size_t i = 0; i < json_array_size(json); i++)
            if (!convert(arena, value, NULL, json_array_get(json, i), depth + 1, error))
                return NULL;
        return value;
    case JSON_STRING: {
        const size_t len = json_string_length(json);
        return value_add_sized_text(arena, parent, key, arena_copy(arena, json_string_value(json), len), len);
    }
    case JSON_INTEGER:
        return value_add_int(arena, parent, key, json_integer_value(json));
    case JSON_REAL:
        return value_add_real(arena, parent, key, json_real_value(json));
    case JSON_NULL:
        return value_add(arena, parent, key, VALUE_NULL);
    default:
        return value_add_bool(arena, parent, key, json_is_true(json));
    }
}

/* The brackets that a text opens and does not close, and about how many values it holds. */
struct outline {
    int64_t open;
    size_t values;
    bool in_string;
};

static struct outline outline_of(struct bytes text)
{
    struct outline outline = {0};
    for (size_t i = 0; i < text.len; i++) {
        const uint8_t byte = text.data[i];
        if (byte == '"') {
            outline.in_string = !outline.in_string;
        } else if (outline.in_string) {
            i += byte == '\\';
        } else {
            outline.open += (byte == '{' || byte == '[') - (byte == '}' || byte == ']');
            outline.values += byte == ',' || byte == '{' || byte == '[';
        }
    }
    return outline;
}

struct value *value_parse(struct arena *arena, struct bytes text, const char *name, size_t first_line,
                          struct error *error)
{
    if (text.len > MOST_VALUES && outline_of(text).values > MOST_VALUES) {
        error_set(error, "%s:%zu: JSON over the limit of %d values", name, first_line, MOST_VALUES);
        return NULL;
    }
    json_error_t cause;
    json_set_alloc_funcs(allocate, free);
    json_t *json = json_loadb(text.len ? (const char *)text.data : "", text.len,
                              JSON_REJECT_DUPLICATES | JSON_DECODE_ANY | JSON_ALLOW_NUL, &cause);
    if (!json && json_error_code(&cause) != json_error_stack_overflow) {
        error_set(error, "%s:%zu:%d: bad JSON: %s", name,
                  first_line + (size_t)(cause.line > 0 ? cause.line - 1 : 0),
                  cause.column > 0 ? cause.column : 1, cause.text);
        return NULL;
    }
    if (!json)
        refuse_depth(error);
    struct value *value = json ? convert(arena, NULL, NULL, json, 1, error) : NULL;
    json_decref(json);
    if (!value)
        error_prefix(error, "%s:%zu", name, first_line);
    return value;
}

struct value *value_load(struct arena *arena, const char *path, struct error *error)
{
    struct bytes text;
    return file_read_text(arena, path, &text, error) ? value_parse(arena, text, file_name(path), 1, error)
                                                     : NULL;
}

/* A line that opens an object in column 1, where none can follow, starts the next JSON Lines value. */
static bool starts_another(const struct buf *text, struct bytes line)
{
    size_t end = line.len > 0 && line.data[0] == '{' ? text->len : 0;
    while (end > 0 && text->data[end - 1] <= ' ')
        end--;
    return end > 0 && !strchr("[,:", text->data[end - 1]);
}

enum read_status value_read(struct arena *arena, struct lines *lines, struct value **out, struct error *error)
{
    struct buf text = {.arena = arena};
    size_t first_line = 0;
    int64_t depth = 0;
    do {
        struct bytes line;
        const enum read_status status = lines_next(lines, &line, error);
        if (status == READ_END && first_line && !lines_abandoned(lines))
            break;
        if (status != READ_OK)
            return status;
        if (starts_another(&text, line)) {
            lines_put_back(lines);
            break;
        }
        if (first_line)
            buf_byte(&text, '\n');
        else if (strspn((const char *)line.data, " \t") == line.len)
            continue;
        else
            first_line = lines->number;
        buf_add(&text, line);
        if (text.len > FILE_LIMIT) {
            error_set(error, "%s:%zu: a JSON value over the limit of %d MiB", lines->name, first_line,
                      FILE_LIMIT >> 20);
            return READ_FAILED;
        }
        const struct outline outline = outline_of(line);
        depth = outline.in_string ? 0 : depth + outline.open; /* A string cannot span lines. */
    } while (!first_line || depth > 0);
    *out = value_parse(arena, buf_bytes(&text), lines->name, first_line, error);
    return *out ? READ_OK : READ_BAD;
}
