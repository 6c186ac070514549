#include "lib/cat/short.h"

#include "lib/base/words.h"
#include "lib/coding/alphabet.h"

struct expansion {
    struct encoder *encoder;
    enum cat_kind kind;
    int code;
    const struct value *map;
    const struct layout *layout;
    struct value *objects;
};

bool slot_is_header(const struct slot *slot)
{
    return !slot->role &&
           (slot->object == OBJECT_command_details || slot->object == OBJECT_device_identities);
}

static bool slot_is_called(const struct slot *slot, const char *key)
{
    return text_is(slot_name(slot), key) || text_is(slot->alias, key);
}

static bool is_omitted(const struct expansion *expansion, const struct slot *slot)
{
    const struct value *omit = value_get(expansion->map, "omit");
    VALUE_EACH (name, omit)
        if (slot_is_called(slot, value_text(name)))
            return true;
    return slot_is_called(slot, value_text(omit));
}

static bool check_omitted(const struct expansion *expansion, const struct value *name)
{
    struct suggestion suggestion = {.typed = value_text(name)};
    if (!suggestion.typed)
        return FAIL(expansion->encoder->error, "omit: expected the names of objects");
    for (const struct slot *slot = expansion->layout->slots; slot->object; slot++) {
        if (slot_is_called(slot, suggestion.typed))
            return true;
        suggestion_offer(&suggestion, slot_name(slot));
        suggestion_offer(&suggestion, slot_key(slot));
    }
    return FAIL(expansion->encoder->error, "omit: this message has no '%s'%s", suggestion.typed,
                suggestion_hint(expansion->encoder->arena, &suggestion));
}

static bool check_omissions(const struct expansion *expansion)
{
    const struct value *omit = encoder_take(expansion->encoder, expansion->map, "omit");
    if (!value_is(omit, VALUE_LIST))
        return !omit || check_omitted(expansion, omit);
    VALUE_EACH (name, omit)
        if (!check_omitted(expansion, name))
            return false;
    return true;
}

static void default_number(struct arena *arena, struct value *object, const char *key, int64_t number)
{
    if (!value_get(object, key) && !value_get(object, "hex"))
        value_add_int(arena, object, key, number);
}

/* Copies a key of the message into the object that it describes. */
static bool move_key(const struct expansion *expansion, const char *key, struct value *object)
{
    const struct value *value = encoder_take(expansion->encoder, expansion->map, key);
    if (value && value_get(object, key))
        return FAIL(expansion->encoder->error, "'%s' is given twice", key);
    if (value)
        value_add_shared(expansion->encoder->arena, object, key, value);
    return true;
}

static bool fill_details(const struct expansion *expansion, struct value *object)
{
    const struct field *qualifier = qualifier_fields((uint8_t)expansion->code);
    if (!move_key(expansion, "number", object) || !move_key(expansion, "qualifier", object))
        return false;
    for (const struct field *bit = qualifier->fields; bit && bit->kind; bit++)
        if (!move_key(expansion, bit->key, object))
            return false;
    default_number(expansion->encoder->arena, object, "type", expansion->code);
    return true;
}

static bool fill_devices(const struct expansion *expansion, struct value *object)
{
    const bool from_uicc = expansion->kind == CAT_COMMAND;
    const uint8_t device = expansion->layout->device;
    if (!move_key(expansion, "source", object) || !move_key(expansion, "destination", object))
        return false;
    default_number(expansion->encoder->arena, object, "source", from_uicc ? DEVICE_UICC : device);
    default_number(expansion->encoder->arena, object, "destination", from_uicc ? device : DEVICE_UICC);
    return true;
}

static bool says(const struct value *value, bool wanted)
{
    return value->type == VALUE_BOOL ? value_true(value) == wanted
                                     : text_is(value_text(value), wanted ? "true" : "false");
}

static bool add_fields(const struct expansion *expansion, const struct slot *slot, const struct value *value,
                       struct value *object)
{
    struct arena *arena = expansion->encoder->arena;
    const char *main_key = object_main_key(slot->object);
    if (value->type == VALUE_NULL) {
        value_add_text(arena, object, "hex", "");
    } else if (value->type == VALUE_MAP) {
        if (value_get(value, "name") || value_get(value, "role"))
            return FAIL(expansion->encoder->error, "%s: the short form has no 'name' or 'role'",
                        slot_key(slot));
        VALUE_EACH (member, value)
            value_add_shared(arena, object, member->key, member);
    } else if (main_key) {
        value_add_shared(arena, object, main_key, value);
    } else if (!says(value, true)) {
        return FAIL(expansion->encoder->error, "%s: expected true or false", slot_key(slot));
    }
    return true;
}

static void pack_text(const struct expansion *expansion, const struct slot *slot, struct value *object)
{
    const struct value *text = value_get(object, "text");
    if ((slot->object == OBJECT_text_string || slot->object == OBJECT_default_text) &&
        value_is(text, VALUE_TEXT) && gsm_length(text->bytes) >= 0)
        default_number(expansion->encoder->arena, object, "dcs", DCS_PACKED);
}

/* `value` is NULL for a header that has only defaults. `position` counts repeats from 1. */
static bool add_object(const struct expansion *expansion, const struct slot *slot, const struct value *value,
                       int64_t position)
{
    struct arena *arena = expansion->encoder->arena;
    struct value *object = value_add_map(arena, expansion->objects, NULL);
    value_add_text(arena, object, "name", slot->type->name);
    /* Errors then speak of the key that the user wrote. */
    value_add_text(arena, object, "role", value && value->key ? value->key : slot_key(slot));
    if (value && !add_fields(expansion, slot, value, object))
        return false;
    if (!value_get(object, "cr"))
        value_add_bool(arena, object, "cr", slot->flags & CR);
    if (slot->object == OBJECT_item && value_get(object, "text"))
        default_number(arena, object, "id", position);
    if (scope_get(&expansion->encoder->scope, SCOPE_PACK_TEXTS) > 0)
        pack_text(expansion, slot, object);
    if (!slot_is_header(slot))
        return true;
    return (slot->object == OBJECT_command_details ? fill_details : fill_devices)(expansion, object);
}

static bool add_slot(const struct expansion *expansion, const struct slot *slot)
{
    struct encoder *encoder = expansion->encoder;
    const struct value *named = encoder_take(encoder, expansion->map, slot_name(slot));
    const struct value *aliased = slot->alias ? encoder_take(encoder, expansion->map, slot->alias) : NULL;
    const struct value *value = named ? named : aliased;
    if (named && aliased)
        return FAIL(encoder->error, "'%s' and '%s' are the same object; leave one out", slot->alias,
                    slot_name(slot));
    if (is_omitted(expansion, slot))
        return !value || FAIL(encoder->error, "'%s' is both given and omitted", value->key);
    if (value ? !object_main_key(slot->object) && says(value, false) : !slot_is_header(slot))
        return true;
    if (!(slot->flags & REPEATED) || !value_is(value, VALUE_LIST))
        return add_object(expansion, slot, value, 1);
    int64_t position = 0;
    VALUE_EACH (item, value)
        if (!add_object(expansion, slot, item, ++position))
            return false;
    return true;
}

/* `missing` gets the first mandatory slot that nothing fills. */
static bool add_slots(struct expansion *expansion, const struct slot **missing)
{
    expansion->objects = value_add_list(expansion->encoder->arena, NULL, NULL);
    *missing = NULL;
    for (const struct slot *group = expansion->layout->slots; group->object; group = slot_group_end(group)) {
        const size_t before = value_count(expansion->objects);
        for (const struct slot *slot = group; slot < slot_group_end(group); slot++)
            if (!add_slot(expansion, slot))
                return false;
        if (!*missing && group->flags & MANDATORY && value_count(expansion->objects) == before &&
            !is_omitted(expansion, group))
            *missing = group;
    }
    return true;
}

/* The event or the bearer decides the layout, so a first draft finds it. */
const struct layout *short_layout(const struct encoder *encoder, enum cat_kind kind, int code,
                                  const struct value *map)
{
    const struct layout *base = layout_of(kind, code, (struct bytes){0});
    if (!base->variant)
        return base;
    struct encoder draft = *encoder;
    draft.out = (struct buf){.arena = draft.arena};
    struct expansion trial = {&draft, kind, code, map, base};
    const struct slot *missing;
    if (!add_slots(&trial, &missing) || !objects_encode(&draft, trial.objects))
        return NULL;
    return layout_of(kind, code, buf_bytes(&draft.out));
}

static bool add_extra(const struct expansion *expansion)
{
    const struct value *extra = encoder_take(expansion->encoder, expansion->map, "extra");
    if (extra && extra->type != VALUE_LIST)
        return FAIL(expansion->encoder->error, "extra: expected a list of objects in the full form");
    VALUE_EACH (object, extra)
        value_add_shared(expansion->encoder->arena, expansion->objects, NULL, object);
    return true;
}

bool short_expand(struct encoder *encoder, enum cat_kind kind, int code, const struct value *map,
                  const struct value **objects)
{
    struct expansion expansion = {encoder, kind, code, map, short_layout(encoder, kind, code, map)};
    const struct slot *missing;
    if (!expansion.layout || !check_omissions(&expansion) || !add_slots(&expansion, &missing) ||
        !add_extra(&expansion))
        return false;
    /* Without its event, every other key of an event download looks unknown. */
    if (!(missing && missing->object == OBJECT_event_list && kind == CAT_ENVELOPE) &&
        !encoder_check_keys(encoder, map))
        return false;
    *objects = expansion.objects;
    return !missing || FAIL(encoder->error, "'%s' is missing", slot_key(missing));
}
