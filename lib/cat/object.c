#include "lib/cat/object.h"

#include "lib/base/json.h"
#include "lib/base/words.h"

enum {
    LONGEST_LENGTH_SIZE = 4,
    LONG_TAG_FIRST = 0x7F0000,
    LONG_TAG_LAST = 0x7F7FFF,
};

#define OBJECT_ROW(name, tag, etsi, tgpp) \
    {#name, sizeof(etsi) > 1 ? "TS 102 223 " etsi : "TS 31.111 " tgpp, &name##_coding, tag, sizeof #name - 1},

static const struct object_coding unknown_coding = {NO_FIELDS};

const struct object_type object_types[OBJECT_COUNT] = {
    {"unknown", "TS 102 223 6.10.4", &unknown_coding, 0, sizeof "unknown" - 1}, CAT_OBJECTS(OBJECT_ROW)};

enum object_id object_with_tag(uint32_t tag)
{
    for (enum object_id id = OBJECT_NONE + 1; id < OBJECT_COUNT; id++)
        if (object_types[id].tag == tag)
            return id;
    return OBJECT_NONE;
}

enum object_id object_named(const char *name)
{
    for (enum object_id id = OBJECT_NONE + 1; id < OBJECT_COUNT; id++)
        if (text_is(object_types[id].name, name))
            return id;
    return OBJECT_NONE;
}

const char *object_main_key(enum object_id id)
{
    const struct object_coding *coding = object_types[id].coding;
    if (coding->main)
        return coding->main;
    const struct field *field = coding->fields;
    while (!field->key && (field->fields || field->choices))
        field = field->fields ? field->fields : field->choices->fields;
    return field->key;
}

/* The first of these objects in a message is context for those that follow. */
void object_note_context(struct field_scope *scope, enum object_id id, struct bytes value)
{
    if (id == OBJECT_command_details && value.len >= 3) {
        if (scope_get(scope, "command") >= 0)
            return;
        scope_set(scope, "qualifier", value.data[2]);
        scope_set(scope, "command", value.data[1]);
    } else if (id == OBJECT_event_list && value.len && scope_get(scope, "event") < 0) {
        scope_set(scope, "event", value.data[0]);
    }
}

void length_decode(struct arena *arena, struct value *map, size_t declared, size_t actual, size_t size)
{
    if (declared != actual)
        value_add_int(arena, map, "declared_length", (int64_t)declared);
    if (size != tlv_length_size(declared))
        value_add_int(arena, map, "length_size", (int64_t)size);
}

bool length_encode(struct encoder *encoder, const struct value *map, size_t start)
{
    const struct field length_field = {"declared_length", .defaulted = true,
                                       .preset = (uint32_t)(encoder->out.len - start)};
    int64_t length, size;
    if (!encoder_int(encoder, &length_field, map, &length))
        return false;
    if (length < 0 || length >> 8 * (LONGEST_LENGTH_SIZE - 1))
        return FAIL(encoder->error, "declared_length: %lld is out of range", (long long)length);
    const struct field size_field = {"length_size", .defaulted = true,
                                     .preset = (uint32_t)tlv_length_size((size_t)length)};
    if (!encoder_int(encoder, &size_field, map, &size))
        return false;
    if (size < size_field.preset || size > LONGEST_LENGTH_SIZE)
        return FAIL(encoder->error, "length_size: %lld is out of range (%u to %d)", (long long)size,
                    size_field.preset, LONGEST_LENGTH_SIZE);
    struct buf coded = {.arena = encoder->arena};
    if (size > 1)
        buf_byte(&coded, (uint8_t)(0x80 + size - 1));
    buf_number(&coded, (uint64_t)length, size > 1 ? (size_t)size - 1 : 1);
    buf_insert(&encoder->out, start, buf_bytes(&coded));
    return true;
}

static bool has_fields(const struct value *object)
{
    static const char *const framing[] = {"name", "role", "cr", "declared_length", "length_size"};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(framing); i++)
        count += value_get(object, framing[i]) != NULL;
    return value_count(object) > count;
}

static bool encode_value(struct encoder *encoder, enum object_id id, const struct value *object)
{
    const struct object_coding *coding = object_types[id].coding;
    const size_t start = encoder->out.len;
    if (coding->nullable && !has_fields(object))
        return true;
    if (!field_encode(encoder, coding->fields, object))
        return false;
    object_note_context(&encoder->scope, id, bytes_slice(buf_bytes(&encoder->out), start, SIZE_MAX));
    return true;
}

static bool take_tag(struct encoder *encoder, const struct value *object, uint32_t *tag)
{
    const struct value *value = encoder_take(encoder, object, "tag");
    struct bytes bytes;
    if (!value)
        return FAIL(encoder->error, "'tag' is missing");
    if (!value_bytes(encoder->arena, value, &bytes, encoder->error))
        return FAIL_IN(encoder->error, "tag");
    *tag = bytes.len <= 3 ? (uint32_t)bytes_number(bytes) : 0;
    return (*tag > 0 && *tag < LONG_TAG) || (*tag >= LONG_TAG_FIRST && *tag <= LONG_TAG_LAST) ||
           FAIL(encoder->error, "tag: expected 01 to 7E, or 7F and two bytes; 'cr' sets the top bit");
}

static bool encode_object(struct encoder *encoder, enum object_id id, const struct value *object)
{
    uint32_t tag = object_types[id].tag;
    if (id == OBJECT_NONE && !take_tag(encoder, object, &tag))
        return false;
    const struct value *cr = encoder_take(encoder, object, "cr");
    const bool spelt = text_is(value_text(cr), "true") || text_is(value_text(cr), "false");
    if (cr && cr->type != VALUE_BOOL && !spelt)
        return FAIL(encoder->error, "cr: expected true or false, not %s", value_json(encoder->arena, cr));
    tlv_put_tag(&encoder->out, tag, spelt ? text_is(value_text(cr), "true") : value_true(cr));
    const size_t start = encoder->out.len;
    encoder_take(encoder, object, "declared_length");
    encoder_take(encoder, object, "length_size");
    return encode_value(encoder, id, object) && length_encode(encoder, object, start);
}

static bool unknown_object(struct encoder *encoder, const char *name)
{
    struct suggestion suggestion = {.typed = name};
    for (enum object_id id = OBJECT_NONE; id < OBJECT_COUNT; id++)
        suggestion_offer(&suggestion, object_types[id].name);
    return FAIL(encoder->error, "unknown object '%s'%s", name, suggestion_hint(encoder->arena, &suggestion));
}

/* An object and its field often share a name, and once is enough. */
static bool failed_in(struct encoder *encoder, const char *name)
{
    if (!text_starts(encoder->error->message, arena_printf(encoder->arena, "%s:", name)))
        error_prefix(encoder->error, "%s", name);
    return false;
}

bool objects_encode(struct encoder *encoder, const struct value *objects)
{
    if (!value_is(objects, VALUE_LIST))
        return FAIL(encoder->error, "objects: expected a list");
    VALUE_EACH (object, objects) {
        struct key_use *outer_uses = encoder->uses;
        const char *name = value_text(encoder_take(encoder, object, "name"));
        const char *role = value_text(encoder_take(encoder, object, "role"));
        if (!name)
            return FAIL(encoder->error, "each object needs a 'name', as in {\"name\":\"text_string\", …}");
        const enum object_id id = object_named(name);
        if (id == OBJECT_NONE && !text_is(name, object_types[OBJECT_NONE].name))
            return unknown_object(encoder, name);
        if (!encode_object(encoder, id, object))
            return failed_in(encoder, role ? role : name);
        encoder->uses = outer_uses;
    }
    return true;
}
