#include "lib/seq/report/fields.h"

#include "lib/base/build.h"
#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/event/pattern.h"
#include "lib/seq/plan/toolkit.h"

struct side {
    struct arena *arena;
    struct value *fields;
    const char *name;
    bool is_pattern;
};

static const char *words_of(struct arena *arena, const struct value *value)
{
    if (value->type == VALUE_BYTES)
        return hex_text(arena, value->bytes);
    if (value->type == VALUE_MAP)
        return pattern_words(arena, value);
    if (value->type == VALUE_LIST) {
        struct buf items = {.arena = arena};
        VALUE_EACH (item, value)
            buf_printf(&items, "%s%s", item == value->first ? "" : ", ", words_of(arena, item));
        return value->first ? buf_text(&items) : "none";
    }
    const bool bare =
        value->type == VALUE_TEXT && !text_is(value->key, "text") && strlen(value->text) == value->text_len;
    const char *words = bare ? value->text : value_json(arena, value);
    return value->label ? arena_printf(arena, "%s (%s)", words, value->label) : words;
}

static bool has_parts(const struct value *value)
{
    const struct value *first = value_first(value);
    return first && (value->type == VALUE_MAP ? first->key[0] != '$' : first->type == VALUE_MAP);
}

static void add_fields(const struct side *side, const char *path, const struct value *value)
{
    if (has_parts(value)) {
        size_t index = 0;
        VALUE_EACH (part, value)
            add_fields(
                side,
                path_join(side->arena, path,
                          value->type == VALUE_MAP ? part->key : arena_printf(side->arena, "%zu", index++)),
                part);
    } else if (value && *path) {
        struct value *field = value_get_mutable(side->fields, path);
        field = field ? field : value_add_map(side->arena, side->fields, path);
        const bool absent = side->is_pattern && value->type == VALUE_NULL;
        value_set(side->arena, field, TEXT(side->name, absent ? "absent" : words_of(side->arena, value)));
        value_set(side->arena, field, VALUE(side->is_pattern ? "pattern" : "value", value));
    }
}

static void add_object(const struct side *side, const struct value *object, struct value *seen)
{
    const struct value *fields = cat_object_fields(side->arena, object);
    const char *name = toolkit_object_key(object);
    const int64_t count = value_get_int(seen, name, 0) + 1;
    value_set(side->arena, seen, INT(name, count));
    add_fields(side, count > 1 ? arena_printf(side->arena, "%s (%d)", name, (int)count) : name,
               fields->first ? fields : value_add_text(side->arena, NULL, NULL, "empty"));
}

static void add_message(const struct side *side, const struct value *message)
{
    struct value *seen = value_add_map(side->arena, NULL, NULL);
    VALUE_EACH (member, message) {
        if (text_is(member->key, "objects"))
            VALUE_EACH (object, member)
                add_object(side, object, seen);
        else if (!text_is(member->key, "kind") && !text_is(member->key, "type") &&
                 !text_is(member->key, "problems"))
            add_fields(side, member->key, member);
    }
}

const struct value *step_message(struct arena *arena, const struct value *step, const char *key,
                                 struct bytes *bytes)
{
    const char *name = value_get_text(step, "kind");
    const enum cat_kind kind = text_is(name, "reply") ? CAT_CONTROL_RESULT : cat_kind_of(name);
    struct error ignored;
    if (kind == CAT_DETECT || !value_get(step, key) ||
        !value_bytes(arena, value_get(step, key), bytes, &ignored))
        return NULL;
    const struct value *message = cat_decode(arena, *bytes, kind);
    /* A reply may also be an application's own data. */
    return kind == CAT_CONTROL_RESULT && cat_first_error(message) ? NULL : message;
}

struct value *step_fields(struct arena *arena, const struct value *step)
{
    struct value *fields = value_add_map(arena, NULL, NULL);
    const struct side expected = {arena, fields, "expected"}, got = {arena, fields, "got"},
                      pattern = {arena, fields, "expected", true};
    struct bytes bytes;
    add_message(&expected, step_message(arena, step, "expected_hex", &bytes));
    add_message(&got, step_message(arena, step, "hex", &bytes));
    add_fields(text_is(value_get_text(step, "from"), "terminal") ? &pattern : &got, "",
               value_get(step, "detail"));
    add_fields(&got, "", value_get(step, "got"));
    return fields;
}

struct value *step_problems(struct arena *arena, const struct value *step)
{
    struct value *sentences = value_add_list(arena, NULL, NULL);
    struct bytes bytes;
    VALUE_EACH (problem, value_get(step_message(arena, step, "hex", &bytes), "problems")) {
        const char *clause = value_get_text(problem, "clause");
        const bool error = text_is(value_get_text(problem, "severity"), "error");
        value_add_text(arena, sentences, NULL,
                       arena_printf(arena, "%s at offset %d: %s%s%s%s.", error ? "Error" : "Warning",
                                    (int)value_get_int(problem, "offset", 0),
                                    value_get_text(problem, "message"), clause ? " (" : "",
                                    clause ? clause : "", clause ? ")" : ""));
    }
    return sentences;
}

static const char *party(const char *name)
{
    return text_is(name, "uicc") ? "UICC" : text_is(name, "terminal") ? "ME" : name ? name : "";
}

const char *step_direction(struct arena *arena, const struct value *step)
{
    const char *to = value_get_text(step, "to");
    return arena_printf(arena, "%s%s%s", party(value_get_text(step, "from")), to ? " → " : "", party(to));
}

bool fields_have(const struct value *fields, const char *side)
{
    VALUE_EACH (field, fields)
        if (value_get(field, side))
            return true;
    return false;
}

bool field_differs(struct arena *arena, const struct value *step, const struct value *field)
{
    const struct value *pattern = value_get(field, "pattern");
    if (pattern && pattern_matches(arena, pattern, value_get(field, "value")))
        return false;
    const char *expected = value_get_text(field, "expected");
    return (expected || value_get(step, "expected_hex")) && !text_is(expected, value_get_text(field, "got"));
}
