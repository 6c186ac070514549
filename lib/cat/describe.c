#include "lib/cat/describe.h"

#include "lib/base/words.h"
#include "lib/cat/profile.h"
#include "lib/cat/short.h"

static struct value *add_entry(struct arena *arena, struct value *list, enum cat_kind kind, const char *type)
{
    struct value *entry = value_add_map(arena, list, NULL);
    value_add_text(arena, entry, "kind", cat_kind_name(kind));
    value_add_text(arena, entry, "type", type);
    return entry;
}

static void add_source(struct arena *arena, struct value *entry, uint32_t code, const struct layout *layout)
{
    value_add_text(arena, entry, "code", arena_printf(arena, "%02X", code));
    value_add_text(arena, entry, "clause", layout->clause);
}

static void add_types(struct arena *arena, struct value *list, enum cat_kind kind)
{
    for (uint32_t code = 0; code <= UINT8_MAX; code++) {
        const struct name *type = name_of_code(type_names(kind), code);
        if (type)
            add_source(arena, add_entry(arena, list, kind, type->name), code,
                       layout_of(kind, (int)code, (struct bytes){0}));
    }
}

struct value *cat_catalogue(struct arena *arena)
{
    struct value *list = value_add_list(arena, NULL, NULL);
    add_types(arena, list, CAT_COMMAND);
    add_types(arena, list, CAT_ENVELOPE);
    for (const struct name *event = event_names; event->name; event++) {
        const struct layout *layout = event_layout((uint8_t)event->code);
        if (!layout)
            continue;
        struct value *entry =
            add_entry(arena, list, CAT_ENVELOPE, name_of_code(envelope_names, ENVELOPE_EVENT_DOWNLOAD)->name);
        value_add_text(arena, entry, "event", event->name);
        add_source(arena, entry, event->code, layout);
    }
    add_types(arena, list, CAT_CONTROL_RESULT);
    value_add_text(arena, add_entry(arena, list, CAT_PROFILE, type_names(CAT_PROFILE)->name), "clause",
                   "TS 102 223 5.2");
    return list;
}

static const char *need_words(const struct slot *slot)
{
    if (slot->flags & ALTERNATIVE)
        return "or";
    return slot->flags & MANDATORY ? "required" : slot->flags & ON_SUCCESS ? "on success" : "optional";
}

/* An SMS TPDU is one thing in a command and another in an envelope. */
static const struct field *fields_in(const struct field *fields, enum cat_kind kind)
{
    struct field_scope scope = {0};
    scope_set(&scope, "kind", kind);
    return text_is(fields->on, "kind") && !fields[1].kind ? field_choose(fields, &scope) : fields;
}

static void describe_slot(struct arena *arena, const struct slot *slot, enum cat_kind kind,
                          struct value *rows)
{
    const struct object_type *type = slot->type;
    const char *main_key = object_main_key(slot->object);
    struct value *row = value_add_map(arena, rows, NULL);
    value_add_text(arena, row, "key", slot_key(slot));
    value_add_text(arena, row, "need", need_words(slot));
    value_add_text(arena, row, "takes",
                   arena_printf(arena, "%s%s (%s); a bare value is %s%s",
                                slot->flags & REPEATED ? "each " : "", text_words(arena, type->name),
                                type->clause, main_key ? "." : "", main_key ? main_key : "true"));
    field_describe(arena, fields_in(type->coding->fields, kind), value_add_list(arena, row, "fields"));
}

static void describe_header(struct arena *arena, const struct slot *slot, const struct layout *layout,
                            enum cat_kind kind, uint8_t code, struct value *rows)
{
    if (slot->object == OBJECT_command_details) {
        field_describe(arena, FIELDS({"number", FIELD_INT, .help = "1 if not given"}), rows);
        field_describe(arena, qualifier_fields(code), rows);
        return;
    }
    struct value *row = value_add_map(arena, rows, NULL);
    value_add_text(arena, row, "key", kind == CAT_COMMAND ? "destination" : "source");
    value_add_text(
        arena, row, "takes",
        arena_printf(arena, "a device; %s if not given", name_of_code(device_names, layout->device)->name));
}

static void describe_profile(struct arena *arena, struct value *rows)
{
    field_describe(arena, profile_fields, rows);
    struct value *facilities = value_add_list(arena, rows->last, "fields");
    field_describe(arena, FIELDS({"size", FIELD_INT, .min = 1, .help = "bytes"}), rows);
    for (const struct profile_item *item = profile_items; item->name; item++) {
        const char *help = arena_printf(arena, "E.1/%u %s", item->item, item->label);
        const struct field field = {item->name, item->width ? FIELD_INT : FIELD_HOOK,
                                    .max = (1U << item->width) - 1, .help = help};
        field_describe(arena, FIELDS(field), item->width ? rows : facilities);
    }
}

struct value *cat_describe(struct arena *arena, const struct value *message, enum cat_kind kind)
{
    struct error ignored;
    struct encoder encoder = {.arena = arena, .out = {.arena = arena}, .error = &ignored};
    int code;
    if (!message_take_type(&encoder, message, &kind, &code) || code < 0)
        return NULL;
    struct value *rows = value_add_list(arena, NULL, NULL);
    if (kind == CAT_PROFILE) {
        describe_profile(arena, rows);
        return rows;
    }
    if (kind == CAT_CONTROL_RESULT)
        field_describe(arena, FIELDS({"result", FIELD_INT, .names = control_result_names}), rows);
    const struct layout *layout = short_layout(&encoder, kind, code, message);
    if (!layout)
        layout = layout_of(kind, code, (struct bytes){0});
    for (const struct slot *slot = layout->slots; slot->object; slot++) {
        if (slot_is_header(slot))
            describe_header(arena, slot, layout, kind, (uint8_t)code, rows);
        else
            describe_slot(arena, slot, kind, rows);
    }
    return rows;
}
