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

static HOT_INLINE const struct slot *slot_ahead(struct walk *walk, uint32_t tag)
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
static const struct slot *slot_behind(const struct walk *walk, const struct tlv *tlv, enum object_id *id)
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

/* What the name alone does not tell goes between it and `cr`, which ends the object so far. */
static void add_identity(struct arena *arena, struct value *object, const char *key, enum value_type type,
                         struct bytes bytes)
{
    struct value *name = object->first, *identity = value_add(arena, NULL, key, type);
    identity->number = -1;
    identity->bytes = bytes;
    identity->next = name->next;
    name->next = identity;
    object->number++;
}

static void add_odd_framing(const struct walk *walk, enum object_id id, const struct tlv *tlv,
                            struct value *object)
{
    struct decoder *decoder = walk->decoder;
    if (id == OBJECT_NONE) {
        struct buf tag = {.arena = decoder->arena};
        buf_number(&tag, tlv->tag, tag_size(tlv->tag));
        add_identity(decoder->arena, object, "tag", VALUE_BYTES, buf_bytes(&tag));
    }
    note_length(walk, id, tlv);
    length_decode(decoder->arena, object, tlv->length, tlv->value.len,
                  tlv->whole.len - tlv->value.len - tag_size(tlv->tag));
    if (id == OBJECT_NONE)
        decoder_mark(decoder, value_add_bytes(decoder->arena, object, "hex", tlv->value), tlv->value);
}

/* Every object has these three values, so they are made at once. */
static HOT_INLINE struct value *add_object(struct arena *arena, const struct object_type *type, bool required,
                                           struct value *objects)
{
    struct value *object = arena_alloc(arena, 3 * sizeof *object), *name = object + 1, *cr = object + 2;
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
    cr->number = required;
    return object;
}

/* `slot` is NULL for an object that has none. */
static HOT_INLINE void take_object(struct walk *walk, const struct slot *slot, const struct object_type *type,
                                   const struct tlv *tlv, struct value *objects)
{
    struct decoder *decoder = walk->decoder;
    const enum object_id id = slot ? slot->object : (enum object_id)(type - object_types);
    const bool unknown = !slot && id == OBJECT_NONE;
    if (slot && !(walk->filled & slot_bit(walk, slot))) {
        walk->filled |= slot_bit(walk, slot);
        walk->values[slot - walk->layout->slots] = (struct bytes){tlv->value.data, tlv->value.len};
    }
    struct value *object = add_object(decoder->arena, type, tlv->cr, objects);
    decoder_mark(decoder, object, tlv->whole);
    if (slot && slot->role)
        add_identity(decoder->arena, object, "role", VALUE_TEXT, bytes_of_text(slot->role));
    if (unknown || tlv->long_length || tlv->length != tlv->value.len)
        add_odd_framing(walk, id, tlv, object);
    if (!unknown && (tlv->value.len || !type->coding->nullable)) {
        decoder->subject = type->name;
        decoder->clause = type->clause;
        field_decode(decoder, type->coding->fields, tlv->value, object);
    }
    if (id == OBJECT_command_details || id == OBJECT_event_list)
        object_note_context(&decoder->scope, id, tlv->value);
    else if (slot && id == OBJECT_item)
        validate_item(walk, tlv->value);
}

/* Takes nothing if the bytes start no object. */
static struct bytes take_any_object(struct walk *walk, struct bytes rest, struct value *objects)
{
    struct tlv tlv;
    const enum tlv_status status = tlv_next(&rest, TLV_COMPREHENSION, &tlv);
    if (status == TLV_BAD_TAG) {
        message_problem(walk->decoder, SEVERITY_ERROR, "bad_tag", "TS 101 220 7.1.1", rest.data,
                        "no object can start with '%02X' here", rest.data[0]);
    } else if (status == TLV_BAD_LENGTH) {
        message_problem(walk->decoder, SEVERITY_ERROR, "bad_length", "TS 101 220 7.1.2", rest.data,
                        "tag '%02X' has no valid length after it", rest.data[0]);
    } else {
        enum object_id id = OBJECT_NONE;
        const struct slot *slot = slot_ahead(walk, tlv.tag);
        slot = slot ? slot : slot_behind(walk, &tlv, &id);
        take_object(walk, slot, slot ? slot->type : &object_types[id], &tlv, objects);
    }
    return rest;
}

/* The usual object is short and in its place. Knowing that, the compiler drops half of take_object(). */
struct bytes walk_objects(struct walk *walk, struct bytes rest, struct value *map)
{
    struct value *objects = value_add_list(walk->decoder->arena, map, "objects");
    while (rest.len) {
        const struct slot *slot =
            tlv_is_short(rest, TLV_COMPREHENSION) ? slot_ahead(walk, rest.data[0] & TLV_TAG_BITS) : NULL;
        if (slot) {
            const struct tlv tlv = tlv_take_short(&rest, TLV_COMPREHENSION);
            take_object(walk, slot, slot->type, &tlv, objects);
            continue;
        }
        const struct bytes after = take_any_object(walk, rest, objects);
        if (after.len == rest.len)
            break;
        rest = after;
    }
    return rest;
}
