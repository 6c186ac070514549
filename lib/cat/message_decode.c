#include "lib/cat/profile.h"
#include "lib/cat/walk.h"

enum {
    FIRST_ENVELOPE_TAG = 0xCF,
    LAST_ENVELOPE_TAG = 0xE4,
    CONTROL_MODIFIED = 0x02,
};

static bool length_fits(struct bytes bytes)
{
    size_t length;
    bytes_take(&bytes, 1);
    return tlv_take_length(&bytes, &length) && length == bytes.len;
}

static bool starts_like_envelope(struct bytes bytes)
{
    const struct bytes objects = frame_of(bytes, CAT_ENVELOPE).objects;
    const uint8_t tag = objects.len ? objects.data[0] & TLV_TAG_BITS : 0;
    return length_fits(bytes) || tag == TAG_device_identities || tag == TAG_event_list;
}

/* Every profile has its first bit set, and that is all that marks one. */
static enum cat_kind detect(struct bytes bytes)
{
    if (!bytes.len)
        return CAT_DETECT;
    const uint8_t first = bytes.data[0];
    const bool odd = first & 1;
    if (first == PROACTIVE_TAG)
        return CAT_COMMAND;
    if (first >= FIRST_ENVELOPE_TAG && first <= LAST_ENVELOPE_TAG && (!odd || starts_like_envelope(bytes)))
        return CAT_ENVELOPE;
    if (first <= CONTROL_MODIFIED && length_fits(bytes) &&
        object_byte(bytes, TAG_device_identities, 1) != DEVICE_UICC)
        return CAT_CONTROL_RESULT;
    if (first == (0x80 | TAG_command_details) ||
        (first == TAG_command_details && bytes.len > 1 && bytes.data[1] == 3) ||
        ((first & TLV_TAG_BITS) <= TAG_result && object_byte(bytes, TAG_command_details, 2) >= 0))
        return CAT_RESPONSE;
    if (odd && bytes.len <= PROFILE_LIMIT)
        return CAT_PROFILE;
    return first <= CONTROL_MODIFIED ? CAT_CONTROL_RESULT : CAT_DETECT;
}

static void add_source(struct decoder *decoder, struct value *message, const char *key, struct bytes bytes)
{
    decoder_mark(decoder, value_add_bytes(decoder->arena, message, key, bytes), bytes);
}

static void decode_first_byte(struct decoder *decoder, const struct frame *frame, struct value *message)
{
    static const struct field result[] = {{"result", FIELD_INT, .names = control_result_names}, {0}};
    struct bytes first = bytes_slice(decoder->whole, 0, 1);
    if (frame->kind == CAT_CONTROL_RESULT) {
        decoder->clause = control_result_layout((uint8_t)frame->code)->clause;
        field_decode_part(decoder, result, &first, message);
    } else if (frame->kind == CAT_COMMAND ? first.data[0] != PROACTIVE_TAG
                                          : !envelope_layout(first.data[0])) {
        add_source(decoder, message, "tag", first);
        message_problem(decoder, SEVERITY_ERROR, "bad_tag", "TS 101 220 7.2", first.data,
                        "'%02X' is not the tag of %s", first.data[0],
                        frame->kind == CAT_COMMAND ? "a proactive command" : "a known envelope");
    }
}

static bool is_whole_objects(struct bytes objects)
{
    struct tlv tlv;
    while (tlv_next(&objects, TLV_COMPREHENSION, &tlv) == TLV_OK)
        if (!objects.len)
            return true;
    return false;
}

/* Returns the bytes after the message. A length that ends inside an object is taken to be the mistake. */
static struct bytes decode_length(struct decoder *decoder, struct frame *frame, size_t length,
                                  struct value *message)
{
    const uint8_t *at = &decoder->whole.data[1];
    const size_t size = (size_t)(frame->objects.data - at);
    struct bytes after = {0};
    if (length < frame->objects.len &&
        (!length || is_whole_objects(bytes_slice(frame->objects, 0, length)))) {
        after = frame->objects;
        frame->objects = bytes_take(&after, length);
    }
    if (length == frame->objects.len && size == tlv_length_size(length))
        return after;
    length_decode(decoder->arena, message, length, frame->objects.len, size);
    if (length != frame->objects.len)
        message_problem(decoder, SEVERITY_ERROR, "bad_length", "TS 102 223 6.10.6", at,
                        "the length of the message is %zu, but %zu bytes follow", length, frame->objects.len);
    if (size != tlv_length_size(length))
        message_problem(decoder, SEVERITY_WARNING, "long_length", "TS 101 220 7.1.2", at,
                        "the length of the message takes more bytes than it needs");
    return after;
}

static void decode_objects(struct decoder *decoder, const struct frame *frame, struct value *message)
{
    struct walk walk;
    walk_start(&walk, decoder, frame->kind, layout_of(frame->kind, frame->code, frame->objects));
    scope_set(&decoder->scope, "kind", frame->kind);
    if (frame->kind == CAT_ENVELOPE)
        scope_set(&decoder->scope, "envelope", frame->code);
    const struct bytes unparsed = walk_objects(&walk, frame->objects, message);
    if (unparsed.len)
        add_source(decoder, message, "unparsed", unparsed);
    const uint8_t *end = frame->objects.len ? frame->objects.data + frame->objects.len : frame->objects.data;
    validate_message(&walk, end);
    if (frame->kind == CAT_CONTROL_RESULT && decoder->whole.data[0] == CONTROL_MODIFIED && !walk.filled)
        message_problem(decoder, SEVERITY_ERROR, "missing_object", walk.layout->clause, end,
                        "a modification needs at least one object");
}

/* For bytes that cannot be taken apart. No bytes at all mean "allowed" in a control result. */
static void keep_whole(struct decoder *decoder, enum cat_kind kind, struct value *message)
{
    const struct bytes bytes = decoder->whole;
    if (kind == CAT_CONTROL_RESULT && !bytes.len)
        value_add_text(decoder->arena, message, "result", control_result_names->name);
    else if (!bytes.len)
        message_problem(decoder, SEVERITY_ERROR, "bad_length", "TS 102 223 6.10.2", bytes.data,
                        "the message is empty");
    else if (kind == CAT_DETECT)
        message_problem(decoder, SEVERITY_ERROR, "bad_tag", "TS 101 220 7.2", bytes.data,
                        "no toolkit message starts with '%02X'", bytes.data[0]);
    else if (bytes.len > CAT_DECODE_LIMIT)
        message_problem(decoder, SEVERITY_ERROR, "bad_length", "TS 102 221 10.1", bytes.data,
                        "it is not decoded, as it is over the limit of %d bytes", CAT_DECODE_LIMIT);
    else
        message_problem(decoder, SEVERITY_ERROR, "bad_length", "TS 101 220 7.1.2", &bytes.data[1],
                        "the message has no valid length");
    value_add_list(decoder->arena, message, "objects");
    add_source(decoder, message, "hex", bytes);
}

static void check_size(struct decoder *decoder, enum cat_kind kind, struct value *message)
{
    const size_t limit = cat_size_limit(kind);
    if (decoder->whole.len <= limit)
        return;
    value_add_bool(decoder->arena, message, "oversize", true);
    message_problem(decoder, SEVERITY_ERROR, "bad_length", "TS 102 221 10.1", &decoder->whole.data[limit],
                    "the message has %zu bytes, and an APDU carries %zu", decoder->whole.len, limit);
}

static void decode_framed(struct decoder *decoder, struct frame *frame, struct value *message)
{
    struct bytes after = bytes_slice(decoder->whole, 1, SIZE_MAX);
    size_t length;
    if (!tlv_take_length(&after, &length)) {
        keep_whole(decoder, frame->kind, message);
        return;
    }
    decode_first_byte(decoder, frame, message);
    after = decode_length(decoder, frame, length, message);
    decode_objects(decoder, frame, message);
    if (!after.len)
        return;
    add_source(decoder, message, "trailing", after);
    message_problem(decoder, SEVERITY_WARNING, "trailing_bytes", "TS 102 223 6.10.6", after.data,
                    "%zu byte%s after the length of the message has run out", after.len,
                    after.len == 1 ? " comes" : "s come");
}

static void decode_profile(struct decoder *decoder, struct value *message)
{
    decoder->clause = "TS 102 223 5.2";
    field_decode(decoder, profile_fields, decoder->whole, message);
}

struct value *cat_decode(struct arena *arena, struct bytes bytes, enum cat_kind kind)
{
    struct decoder decoder;
    decoder_start(&decoder, arena, bytes);
    if (kind == CAT_DETECT)
        kind = detect(bytes);
    struct frame frame = {kind, kind == CAT_PROFILE ? 0 : -1};
    if (kind != CAT_PROFILE && kind != CAT_DETECT)
        frame = frame_of(bytes, kind);
    const struct name *type = name_of_code(type_names(kind), (uint32_t)frame.code);

    struct value *message = value_add_map(arena, NULL, NULL);
    decoder_mark(&decoder, message, bytes);
    value_add_text(arena, message, "kind", cat_kind_names[kind].name);
    value_add_text(arena, message, "type", type ? type->name : "UNKNOWN")->number = frame.code;
    if (kind == CAT_DETECT || !bytes.len || bytes.len > CAT_DECODE_LIMIT)
        keep_whole(&decoder, kind, message);
    else if (kind == CAT_PROFILE)
        decode_profile(&decoder, message);
    else if (kind == CAT_RESPONSE)
        decode_objects(&decoder, &frame, message);
    else
        decode_framed(&decoder, &frame, message);
    check_size(&decoder, kind, message);
    if (decoder.problems)
        value_append(message, "problems", decoder.problems);
    return message;
}
