#include "lib/cat/walk.h"

#include "lib/base/words.h"

void message_problem(struct decoder *decoder, enum severity severity, const char *code, const char *clause,
                     const uint8_t *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(decoder->arena, format, arguments);
    va_end(arguments);
    decoder->subject = NULL;
    decoder->clause = clause;
    decoder_problem(decoder, severity, at, "%s", message);
    value_add_text(decoder->arena, decoder->problems->last, "code", code);
}

void walk_start(struct walk *walk, struct decoder *decoder, enum cat_kind kind, const struct layout *layout)
{
    walk->decoder = decoder;
    walk->kind = kind;
    walk->layout = layout;
    walk->nested = false;
    walk->cursor = layout->slots;
    walk->filled = 0;
    walk->items = walk->null_items = 0;
}

static uint32_t slot_bit(const struct walk *walk, const struct slot *slot)
{
    return 1U << (slot - walk->layout->slots);
}

static const struct slot *group_start(const struct slot *slot)
{
    while (slot->flags & ALTERNATIVE)
        slot--;
    return slot;
}

static bool has_room(const struct walk *walk, const struct slot *slot)
{
    const uint32_t group = slot_bit(walk, slot_group_end(slot)) - slot_bit(walk, group_start(slot));
    return slot->flags & REPEATED || !(walk->filled & group);
}

/* SET UP CALL has an attribute for each of two texts, and a text that is absent has none. */
static bool is_for_next_text(const struct walk *walk, const struct slot *slot)
{
    if (slot->object != OBJECT_text_attribute || slot[1].object != OBJECT_text_attribute)
        return false;
    const struct slot *first = walk->layout->slots;
    while (first->object != OBJECT_alpha_identifier)
        first++;
    return !(walk->filled & slot_bit(walk, first));
}

static const struct slot *slot_ahead(struct walk *walk, uint32_t tag)
{
    for (const struct slot *slot = walk->cursor; slot->object; slot++) {
        if (slot->tag == tag && !is_for_next_text(walk, slot)) {
            walk->cursor = slot->flags & REPEATED ? group_start(slot) : slot_group_end(slot);
            return slot;
        }
    }
    return NULL;
}

static const char *object_words(const struct walk *walk, enum object_id id)
{
    return text_words(walk->decoder->arena, object_types[id].name);
}

/* The receiver of a response ignores what it does not expect (clause 6.8.0). */
static void note_unexpected(const struct walk *walk, enum object_id id, const struct tlv *tlv)
{
    const enum severity severity = tlv->cr && walk->kind != CAT_RESPONSE ? SEVERITY_ERROR : SEVERITY_WARNING;
    const char *demand = tlv->cr ? ", and comprehension is required" : "";
    if (id == OBJECT_NONE)
        message_problem(walk->decoder, severity, "unknown_object", "TS 102 223 6.10.4", tlv->whole.data,
                        "tag '%02X' is unknown%s", tlv->tag, demand);
    else if (!walk->layout->open)
        message_problem(walk->decoder, severity, "unexpected_object", "TS 102 223 6.10.5", tlv->whole.data,
                        "the %s does not belong in this message%s", object_words(walk, id), demand);
}

/* For an object with no slot ahead. It may have one behind; `id` is set either way. */
COLD static const struct slot *slot_behind(const struct walk *walk, const struct tlv *tlv, enum object_id *id)
{
    const struct slot *taken = NULL;
    for (const struct slot *slot = walk->layout->slots; slot->object; slot++) {
        if (slot->tag != tlv->tag)
            continue;
        taken = slot;
        if (!has_room(walk, slot))
            continue;
        *id = slot->object;
        message_problem(walk->decoder, SEVERITY_WARNING, "wrong_order", walk->layout->clause, tlv->whole.data,
                        "the %s is out of order: it belongs earlier", object_words(walk, *id));
        return slot;
    }
    const bool recursive = walk->nested && tlv->tag == TAG_call_control_requested_action;
    *id = recursive ? OBJECT_NONE : object_with_tag(tlv->tag);
    if (taken && !walk->layout->open) {
        *id = taken->object;
        message_problem(walk->decoder, SEVERITY_WARNING, "repeated_object", "TS 102 223 6.10.5",
                        tlv->whole.data, "this %s is one too many", object_words(walk, *id));
    } else {
        note_unexpected(walk, *id, tlv);
    }
    return NULL;
}

static void note_length(const struct walk *walk, enum object_id id, const struct tlv *tlv)
{
    if (tlv->length != tlv->value.len)
        message_problem(walk->decoder, SEVERITY_ERROR, "bad_length", "TS 102 223 6.10.6", tlv->whole.data,
                        "the length of the %s is %zu, but only %zu byte%s", object_words(walk, id),
                        tlv->length, tlv->value.len, tlv->value.len == 1 ? " follows" : "s follow");
    if (tlv->long_length)
        message_problem(walk->decoder, SEVERITY_WARNING, "long_length", "TS 101 220 7.1.2", tlv->whole.data,
                        "the length of the %s takes more bytes than it needs", object_words(walk, id));
}

static size_t tag_size(uint32_t tag)
{
    return tag > LONG_TAG ? 3 : 1;
}

/* What the name alone does not tell goes between it and `cr`. */
__attribute__((noinline)) static void add_identity(struct decoder *decoder, enum object_id id,
                                                   const char *role, const struct tlv *tlv,
                                                   struct value *object)
{
    struct value *cr = value_remove(object, "cr");
    if (role)
        value_add_text(decoder->arena, object, "role", role);
    if (id == OBJECT_NONE) {
        struct buf tag = {.arena = decoder->arena};
        buf_number(&tag, tlv->tag, tag_size(tlv->tag));
        value_add_bytes(decoder->arena, object, "tag", buf_bytes(&tag));
    }
    value_append(object, cr->key, cr);
}

static void decode_object(struct decoder *decoder, enum object_id id, const char *role, const struct tlv *tlv,
                          struct value *objects)
{
    const struct object_type *type = &object_types[id];
    /* Every object has these three values, so they are made at once. */
    struct value *object = arena_alloc(decoder->arena, 3 * sizeof *object), *name = object + 1,
                 *cr = object + 2;
    value_link(objects, object);
    value_start(object, NULL, VALUE_MAP);
    value_start(name, "name", VALUE_TEXT);
    value_start(cr, "cr", VALUE_BOOL);
    object->first = name;
    object->last = name->next = cr;
    object->number = 2;
    name->number = -1;
    name->text = type->name;
    name->text_len = type->name_length;
    cr->number = tlv->cr;
    decoder_mark(decoder, object, tlv->whole);
    if (UNLIKELY(role || id == OBJECT_NONE))
        add_identity(decoder, id, role, tlv, object);
    if (UNLIKELY(tlv->long_length || tlv->length != tlv->value.len))
        length_decode(decoder->arena, object, tlv->length, tlv->value.len,
                      tlv->whole.len - tlv->value.len - tag_size(tlv->tag));
    if (id == OBJECT_NONE) {
        decoder_mark(decoder, value_add_bytes(decoder->arena, object, "hex", tlv->value), tlv->value);
    } else if (tlv->value.len || !type->coding->nullable) {
        decoder->subject = type->name;
        decoder->clause = type->clause;
        field_decode(decoder, type->coding->fields, tlv->value, object);
        if (id == OBJECT_command_details || id == OBJECT_event_list)
            object_note_context(&decoder->scope, id, tlv->value);
    }
}

static void take_object(struct walk *walk, const struct tlv *tlv, struct value *objects)
{
    const struct slot *slot = slot_ahead(walk, tlv->tag);
    enum object_id id = slot ? slot->object : OBJECT_NONE;
    if (!slot)
        slot = slot_behind(walk, tlv, &id);
    if (slot && !(walk->filled & slot_bit(walk, slot))) {
        walk->filled |= slot_bit(walk, slot);
        walk->values[slot - walk->layout->slots] = tlv->value;
    }
    note_length(walk, id, tlv);
    decode_object(walk->decoder, id, slot ? slot->role : NULL, tlv, objects);
    if (slot && id == OBJECT_item)
        validate_item(walk, tlv->value);
}

struct bytes walk_objects(struct walk *walk, struct bytes objects, struct value *map)
{
    struct value *list = value_add_list(walk->decoder->arena, map, "objects");
    while (objects.len) {
        struct tlv tlv;
        const enum tlv_status status = tlv_next(&objects, TLV_COMPREHENSION, &tlv);
        if (status == TLV_BAD_TAG) {
            message_problem(walk->decoder, SEVERITY_ERROR, "bad_tag", "TS 101 220 7.1.1", objects.data,
                            "no object can start with '%02X' here", objects.data[0]);
            break;
        }
        if (status == TLV_BAD_LENGTH) {
            message_problem(walk->decoder, SEVERITY_ERROR, "bad_length", "TS 101 220 7.1.2", objects.data,
                            "tag '%02X' has no valid length after it", objects.data[0]);
            break;
        }
        take_object(walk, &tlv, list);
    }
    return objects;
}
