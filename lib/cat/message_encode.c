#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/cat/profile.h"
#include "lib/cat/short.h"

/* In the order that settles a type without a kind. */
static const enum cat_kind kinds_by_type[] = {CAT_COMMAND, CAT_ENVELOPE, CAT_PROFILE};

enum cat_kind cat_kind_given(const struct value *message, enum cat_kind kind)
{
    const char *type = value_get_text(message, "type");
    if (value_get(message, "kind"))
        return cat_kind_of(value_get_text(message, "kind"));
    if (kind != CAT_DETECT)
        return kind;
    /* No command or envelope has a result, and every answer to one has. */
    if (value_get(message, "result") || cat_object(message, "result"))
        return type && name_of_text(type_names(CAT_CONTROL_RESULT), type) ? CAT_CONTROL_RESULT : CAT_RESPONSE;
    for (size_t i = 0; type && i < COUNT_OF(kinds_by_type); i++)
        if (name_of_text(type_names(kinds_by_type[i]), type))
            return kinds_by_type[i];
    return CAT_COMMAND;
}

static bool take_kind(struct encoder *encoder, const struct value *message, enum cat_kind *kind)
{
    const struct value *value = encoder_take(encoder, message, "kind");
    *kind = cat_kind_given(message, *kind);
    return *kind != CAT_DETECT ||
           (value_get(message, "hex") && text_is(value_text(value), cat_kind_name(CAT_DETECT))) ||
           FAIL(encoder->error, "kind: %s is not command, response, envelope, profile or control_result",
                value_json(encoder->arena, value));
}

static bool unknown_type(struct encoder *encoder, enum cat_kind kind, const char *type)
{
    struct suggestion suggestion = {.typed = type};
    for (size_t i = 0; i < COUNT_OF(kinds_by_type); i++) {
        if (name_of_text(type_names(kinds_by_type[i]), type))
            return FAIL(encoder->error, "type: '%s' is not of the kind %s", type, cat_kind_name(kind));
        for (const struct name *name = type_names(kinds_by_type[i]); name->name; name++)
            suggestion_offer(&suggestion, name->name);
    }
    return FAIL(encoder->error, "unknown type '%s'%s", type, suggestion_hint(encoder->arena, &suggestion));
}

/* `code` is -1 where the message does not say. */
static bool take_type(struct encoder *encoder, const struct value *message, enum cat_kind kind, int *code)
{
    const struct value *value = encoder_take(encoder, message, "type");
    const char *text = value_text(value);
    const struct name *name = text ? name_of_text(type_names(kind), text) : NULL;
    int64_t number = name ? name->code : value_int(value, -1);
    *code = -1;
    if (!value || text_is(text, "UNKNOWN"))
        return true;
    if (text && !name && !text_number(text, &number))
        return unknown_type(encoder, kind, text);
    if (number < 0 || number > UINT8_MAX)
        return FAIL(encoder->error, "type: expected a name, or a number from 0 to 255");
    *code = (int)number;
    return true;
}

bool message_take_type(struct encoder *encoder, const struct value *message, enum cat_kind *kind, int *code)
{
    return take_kind(encoder, message, kind) && take_type(encoder, message, *kind, code);
}

static bool add_bytes(struct encoder *encoder, const struct value *message, const char *key)
{
    const struct field fields[] = {{key, FIELD_BYTES, .defaulted = true}, {0}};
    return field_encode_part(encoder, fields, message);
}

static bool encode_first_byte(struct encoder *encoder, const struct value *message, enum cat_kind kind,
                              int code)
{
    static const struct field result[] = {{"result", FIELD_INT, .names = control_result_names}, {0}};
    static const struct field tag[] = {{"tag", FIELD_BYTES, .size = 1}, {0}};
    if (kind == CAT_CONTROL_RESULT)
        return field_encode_part(encoder, result, message);
    if (value_get(message, "tag"))
        return field_encode_part(encoder, tag, message);
    buf_byte(&encoder->out, kind == CAT_COMMAND ? PROACTIVE_TAG : (uint8_t)code);
    return kind == CAT_COMMAND || code >= 0 || FAIL(encoder->error, "'type' is missing");
}

static bool names_sms_addresses(const struct value *message)
{
    for (const struct slot *slot = control_result_layout(ENVELOPE_MO_SMS_CONTROL)->slots; slot->object;
         slot++)
        if (value_get(message, slot->role ? slot->role : ""))
            return true;
    return false;
}

static bool encode_objects(struct encoder *encoder, const struct value *message, enum cat_kind kind, int code)
{
    const struct value *objects = encoder_take(encoder, message, "objects");
    const size_t start = encoder->out.len;
    if (!objects && code < 0 && kind != CAT_CONTROL_RESULT)
        return FAIL(encoder->error, "'type' is missing");
    if (code < 0 && kind == CAT_CONTROL_RESULT && names_sms_addresses(message))
        code = ENVELOPE_MO_SMS_CONTROL;
    if (!(objects ? encoder_check_keys(encoder, message)
                  : short_expand(encoder, kind, code, message, &objects)) ||
        !objects_encode(encoder, objects))
        return false;
    const int coded =
        object_byte(bytes_slice(buf_bytes(&encoder->out), start, SIZE_MAX), TAG_command_details, 1);
    if ((kind == CAT_COMMAND || kind == CAT_RESPONSE) && code >= 0 && coded >= 0 && coded != code)
        return FAIL(encoder->error, "'type' and the command details disagree; change both");
    return add_bytes(encoder, message, "unparsed");
}

static bool encode_framed(struct encoder *encoder, const struct value *message, enum cat_kind kind, int code)
{
    encoder_take(encoder, message, "declared_length");
    encoder_take(encoder, message, "length_size");
    encoder_take(encoder, message, "trailing");
    if (!encode_first_byte(encoder, message, kind, code))
        return false;
    if (kind == CAT_ENVELOPE)
        scope_set(&encoder->scope, "envelope", encoder->out.data[0]);
    return encode_objects(encoder, message, kind, code) && length_encode(encoder, message, 1) &&
           add_bytes(encoder, message, "trailing");
}

static bool encode_whole(struct encoder *encoder, const struct value *message)
{
    if (value_count(encoder_take(encoder, message, "objects")))
        return FAIL(encoder->error, "'objects' and 'hex' cannot both be given");
    if (text_is(value_get_text(message, "result"), control_result_names->name))
        encoder_take(encoder, message, "result");
    return add_bytes(encoder, message, "hex") && encoder_check_keys(encoder, message);
}

static bool encode_message(struct encoder *encoder, const struct value *message, enum cat_kind kind, int code)
{
    if (value_get(message, "hex") && (kind != CAT_PROFILE || value_get(message, "objects")))
        return encode_whole(encoder, message);
    if (kind == CAT_PROFILE)
        return field_encode(encoder, profile_fields, message);
    scope_set(&encoder->scope, "kind", kind);
    encoder_take(encoder, message, "unparsed");
    return (kind == CAT_RESPONSE ? encode_objects : encode_framed)(encoder, message, kind, code);
}

static bool encode_within_limit(struct encoder *encoder, const struct value *message, enum cat_kind kind,
                                int code)
{
    const bool oversize = value_true(encoder_take(encoder, message, "oversize"));
    const size_t limit = oversize ? SIZE_MAX : cat_size_limit(kind);
    if (!encode_message(encoder, message, kind, code))
        return false;
    /* The card may choose its coding; the terminal may not. */
    if (encoder->out.len > limit && kind == CAT_COMMAND) {
        encoder->out.len = encoder->scope.depth = 0;
        scope_set(&encoder->scope, SCOPE_PACK_TEXTS, true);
        if (!encode_message(encoder, message, kind, code))
            return false;
    }
    return encoder->out.len <= limit ||
           FAIL(encoder->error, "the message is too long: %zu bytes, and the limit is %zu", encoder->out.len,
                limit);
}

bool cat_encode(struct arena *arena, const struct value *message, enum cat_kind kind, struct bytes *out,
                struct error *error)
{
    struct encoder encoder = {.arena = arena, .out = {.arena = arena}, .error = error};
    if (!value_is(message, VALUE_MAP))
        return FAIL(error, "expected a message, such as {\"type\":\"DISPLAY TEXT\",\"text\":\"Hi\"}");
    encoder_take(&encoder, message, "problems");
    encoder_take(&encoder, message, "apdu");
    encoder_take(&encoder, message, "command_packet");
    encoder_take(&encoder, message, "response_packet");
    int code;
    if (!message_take_type(&encoder, message, &kind, &code) ||
        !encode_within_limit(&encoder, message, kind, code))
        return false;
    *out = buf_bytes(&encoder.out);
    return true;
}
