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

/* The rare cases are given an object's bytes, so that the usual one can keep its parts in registers. */
static struct tlv read_again(struct bytes whole)
{
    struct tlv tlv;
    tlv_next(&whole, TLV_COMPREHENSION, &tlv);
    return tlv;
}

/* What an object is taken for, and its slot if it has one. */
struct seat {
    const struct slot *slot;
    enum object_id id;
};

/* For an object with no slot ahead. */
COLD static struct seat seat_behind(const struct walk *walk, struct bytes whole)
{
    const struct tlv tlv = read_again(whole);
    const struct slot *taken = NULL;
    for (const struct slot *slot = walk->layout->slots; slot->object; slot++) {
        if (slot->tag != tlv.tag)
            continue;
        taken = slot;
        if (!has_room(walk, slot))
            continue;
        message_problem(walk->decoder, SEVERITY_WARNING, "wrong_order", walk->layout->clause, tlv.whole.data,
                        "the %s is out of order: it belongs earlier", object_words(walk, slot->object));
        return (struct seat){slot, slot->object};
    }
    if (taken && !walk->layout->open) {
        message_problem(walk->decoder, SEVERITY_WARNING, "repeated_object", "TS 102 223 6.10.5",
                        tlv.whole.data, "this %s is one too many", object_words(walk, taken->object));
        return (struct seat){NULL, taken->object};
    }
    const bool recursive = walk->nested && tlv.tag == TAG_call_control_requested_action;
    const enum object_id id = recursive ? OBJECT_NONE : object_with_tag(tlv.tag);
    note_unexpected(walk, id, &tlv);
    return (struct seat){NULL, id};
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

COLD static void add_odd_framing(const struct walk *walk, enum object_id id, struct bytes whole,
                                 struct value *object)
{
    const struct tlv tlv = read_again(whole);
    struct decoder *decoder = walk->decoder;
    if (id == OBJECT_NONE) {
        struct buf tag = {.arena = decoder->arena};
        buf_number(&tag, tlv.tag, tag_size(tlv.tag));
        add_identity(decoder->arena, object, "tag", VALUE_BYTES, buf_bytes(&tag));
    }
    note_length(walk, id, &tlv);
    length_decode(decoder->arena, object, tlv.length, tlv.value.len,
                  tlv.whole.len - tlv.value.len - tag_size(tlv.tag));
    if (id == OBJECT_NONE)
        decoder_mark(decoder, value_add_bytes(decoder->arena, object, "hex", tlv.value), tlv.value);
}

/* Every object has these three values, so they are made at once. */
static struct value *add_object(struct arena *arena, const struct object_type *type, bool required,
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

static void take_object(struct walk *walk, const struct tlv *tlv, struct value *objects)
{
    struct decoder *decoder = walk->decoder;
    const struct bytes value = {tlv->value.data, tlv->value.len}, whole = {tlv->whole.data, tlv->whole.len};
    const struct slot *slot = slot_ahead(walk, tlv->tag);
    const struct seat seat = slot ? (struct seat){slot, slot->object} : seat_behind(walk, whole);
    if (seat.slot && !(walk->filled & slot_bit(walk, seat.slot))) {
        walk->filled |= slot_bit(walk, seat.slot);
        walk->values[seat.slot - walk->layout->slots] = value;
    }
    const struct object_type *type = slot ? slot->type : &object_types[seat.id];
    struct value *object = add_object(decoder->arena, type, tlv->cr, objects);
    decoder_mark(decoder, object, whole);
    if (UNLIKELY(seat.slot && seat.slot->role))
        add_identity(decoder->arena, object, "role", VALUE_TEXT, bytes_of_text(seat.slot->role));
    if (UNLIKELY(seat.id == OBJECT_NONE || tlv->long_length || tlv->length != value.len))
        add_odd_framing(walk, seat.id, whole, object);
    if (seat.id != OBJECT_NONE && (value.len || !type->coding->nullable)) {
        decoder->subject = type->name;
        decoder->clause = type->clause;
        field_decode(decoder, type->coding->fields, value, object);
    }
    if (seat.id == OBJECT_command_details || seat.id == OBJECT_event_list)
        object_note_context(&decoder->scope, seat.id, value);
    else if (seat.id == OBJECT_item && seat.slot)
        validate_item(walk, value);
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
