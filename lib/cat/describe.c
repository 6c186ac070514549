#include "lib/cat/describe.h"

#include "lib/base/words.h"
#include "lib/cat/profile.h"
#include "lib/cat/short.h"

enum {
    DEEPEST_FIELD = 2,
};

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

static void describe_values(struct buf *out, const struct field *field)
{
    if (field->kind == FIELD_LIST && field->plain) {
        buf_puts(out, "a list, each ");
        field = field->fields;
    }
    if (field->names) {
        buf_puts(out, field->kind == FIELD_BIT_LIST ? "any of " : "one of ");
        for (const struct name *name = field->names; name->name; name++)
            buf_printf(out, "%s%s", name == field->names ? "" : ", ", name->name);
    } else if (field->kind == FIELD_INT || field->kind == FIELD_BITS) {
        const uint64_t widest = field->mask ? field->mask >> __builtin_ctz(field->mask)
                                            : UINT64_MAX >> (64 - 8 * (field->size ? field->size : 1));
        buf_printf(out, "%u to %llu", field->min, (unsigned long long)(field->max ? field->max : widest));
    } else {
        static const char *const words[FIELD_HOOK + 1] = {[FIELD_FLAG] = "true or false",
                                                          [FIELD_BYTES] = "hex",
                                                          [FIELD_LIST] = "a list",
                                                          [FIELD_BIT_LIST] = "a list of bits"};
        const char *text = field->codec ? field->codec->help : words[field->kind];
        buf_puts(out, text ? text : "");
    }
    if (field->help)
        buf_printf(out, "%s%s", out->len ? "; " : "", field->help);
}

/* Choices repeat keys, and the first use of each stands for all. */
static bool is_listed(const struct value *rows, const char *key)
{
    VALUE_EACH (row, rows)
        if (text_is(value_get_text(row, "key"), key))
            return true;
    return false;
}

static void describe_fields(struct arena *arena, const struct field *fields, unsigned depth,
                            struct value *rows)
{
    for (const struct field *field = fields; field && field->kind; field++) {
        const bool nests = field->key && (field->kind == FIELD_GROUP || field->kind == FIELD_LIST);
        if (field->key && !is_listed(rows, field->key)) {
            struct value *row = value_add_map(arena, rows, NULL);
            struct buf takes = {.arena = arena};
            describe_values(&takes, field);
            value_add_text(arena, row, "key", field->key);
            value_add_text(arena, row, "takes", buf_text(&takes));
            if (nests && !field->plain && depth < DEEPEST_FIELD)
                describe_fields(arena, field->fields, depth + 1, value_add_list(arena, row, "fields"));
        }
        if (!nests)
            describe_fields(arena, field->fields, depth, rows);
        for (const struct field_choice *choice = field->choices; choice && choice->fields; choice++)
            describe_fields(arena, choice->fields, depth, rows);
    }
}

static const char *need_words(const struct slot *slot)
{
    if (slot->flags & ALTERNATIVE)
        return "or";
    return slot->flags & MANDATORY ? "required" : slot->flags & ON_SUCCESS ? "on success" : "optional";
}

static void describe_slot(struct arena *arena, const struct slot *slot, struct value *rows)
{
    const struct object_type *type = &object_types[slot->object];
    const char *main_key = object_main_key(slot->object);
    struct value *row = value_add_map(arena, rows, NULL);
    value_add_text(arena, row, "key", slot_key(slot));
    value_add_text(arena, row, "need", need_words(slot));
    value_add_text(arena, row, "takes",
                   arena_printf(arena, "%s%s (%s); a bare value is %s%s",
                                slot->flags & REPEATED ? "each " : "", text_words(arena, type->name),
                                type->clause, main_key ? "." : "", main_key ? main_key : "true"));
    describe_fields(arena, type->coding->fields, 0, value_add_list(arena, row, "fields"));
}

static void describe_header(struct arena *arena, const struct slot *slot, const struct layout *layout,
                            enum cat_kind kind, uint8_t code, struct value *rows)
{
    if (slot->object == OBJECT_command_details) {
        describe_fields(arena, FIELDS({"number", FIELD_INT, .help = "1 if not given"}), 0, rows);
        describe_fields(arena, qualifier_fields(code), 0, rows);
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
    describe_fields(arena, profile_fields, 0, rows);
    struct value *facilities = value_add_list(arena, rows->last, "fields");
    describe_fields(arena, FIELDS({"size", FIELD_INT, .min = 1, .help = "bytes"}), 0, rows);
    for (const struct profile_item *item = profile_items; item->name; item++) {
        const char *help = arena_printf(arena, "E.1/%u %s", item->item, item->label);
        const struct field field = {item->name, item->width ? FIELD_INT : FIELD_HOOK,
                                    .max = (1U << item->width) - 1, .help = help};
        describe_fields(arena, FIELDS(field), 0, item->width ? rows : facilities);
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
        describe_fields(arena, FIELDS({"result", FIELD_INT, .names = control_result_names}), 0, rows);
    const struct layout *layout = short_layout(&encoder, kind, code, message);
    if (!layout)
        layout = layout_of(kind, code, (struct bytes){0});
    for (const struct slot *slot = layout->slots; slot->object; slot++) {
        if (slot_is_header(slot))
            describe_header(arena, slot, layout, kind, (uint8_t)code, rows);
        else
            describe_slot(arena, slot, rows);
    }
    return rows;
}
