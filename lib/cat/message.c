#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/cat/layout.h"
#include "lib/coding/apdu.h"

const struct name cat_kind_names[] = {
    [CAT_DETECT] = {CAT_DETECT, "unknown"},
    [CAT_COMMAND] = {CAT_COMMAND, "command"},
    [CAT_RESPONSE] = {CAT_RESPONSE, "response"},
    [CAT_ENVELOPE] = {CAT_ENVELOPE, "envelope"},
    [CAT_PROFILE] = {CAT_PROFILE, "profile"},
    [CAT_CONTROL_RESULT] = {CAT_CONTROL_RESULT, "control_result"},
    {0},
};

const char *cat_kind_name(enum cat_kind kind)
{
    return cat_kind_names[kind].name;
}

enum cat_kind cat_kind_of(const char *name)
{
    const struct name *kind = name ? name_of_text(cat_kind_names, name) : NULL;
    return kind ? (enum cat_kind)kind->code : CAT_DETECT;
}

size_t cat_size_limit(enum cat_kind kind)
{
    return kind == CAT_COMMAND || kind == CAT_CONTROL_RESULT ? LONGEST_LE : LONGEST_LC;
}

static const struct value *first_with(const struct value *list, const char *key, const char *text)
{
    VALUE_EACH (item, list)
        if (text_is(value_get_text(item, key), text))
            return item;
    return NULL;
}

const struct value *cat_object(const struct value *message, const char *name)
{
    const struct value *objects = value_get(message, "objects");
    const struct value *object = first_with(objects, "role", name);
    return object ? object : first_with(objects, "name", name);
}

struct value *cat_object_fields(struct arena *arena, const struct value *object)
{
    struct value *fields = MAP_OF(arena, ALL_OF(object));
    value_remove(fields, "name");
    value_remove(fields, "role");
    value_remove(fields, "cr");
    return fields;
}

bool cat_object_belongs(const struct value *message, const struct value *object)
{
    const enum cat_kind kind = cat_kind_of(value_get_text(message, "kind"));
    const enum object_id id = object_named(value_get_text(object, "name"));
    struct arena arena = {0};
    struct bytes bytes;
    struct error ignored;
    bool listed = false;
    if (id != OBJECT_NONE && cat_encode(&arena, message, kind, &bytes, &ignored)) {
        const struct frame frame = frame_of(bytes, kind);
        const struct layout *layout = layout_of(kind, frame.code, frame.objects);
        for (const struct slot *slot = layout->slots; slot->object; slot++)
            listed |= slot->object == id;
    }
    arena_free(&arena);
    return listed;
}

const struct value *cat_first_error(const struct value *message)
{
    return first_with(value_get(message, "problems"), "severity", "error");
}

const struct value *cat_problem(const struct value *message, const char *code)
{
    return first_with(value_get(message, "problems"), "code", code);
}
