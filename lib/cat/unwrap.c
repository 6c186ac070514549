#include "lib/cat/unwrap.h"

#include "lib/cat/walk.h"
#include "lib/coding/apdu.h"
#include "lib/coding/tlv.h"

enum {
    GSMTAP_SIZE = 16,
    STATUS_SIZE = 2,
    LAST_ENVELOPE = 0xE4,
    LAST_CONTROL_RESULT = 0x02,
};

static int byte_at(struct bytes bytes, size_t index)
{
    return index < bytes.len ? bytes.data[index] : -1;
}

static bool has_object(struct bytes bytes, size_t index, int tag, int length)
{
    return (byte_at(bytes, index) & 0x7F) == tag && byte_at(bytes, index + 1) == length;
}

/* What is left after the whole objects. */
static struct bytes after_objects(struct bytes rest)
{
    struct tlv object;
    for (struct bytes next = rest; tlv_next(&next, TLV_COMPREHENSION, &object) == TLV_OK;)
        rest = next;
    return rest;
}

static bool is_good_status(struct bytes bytes)
{
    return bytes.len == STATUS_SIZE &&
           (status_is_success(reply_status(bytes)) || status_has_more(reply_status(bytes)));
}

/* Takes `tail` off the message if it is padding, a status word, or both. */
static void strip_tail(struct unwrapped *out, struct bytes tail)
{
    const struct bytes last = bytes_slice(tail, reply_data(tail).len, STATUS_SIZE);
    const struct bytes status = is_good_status(last) ? last : (struct bytes){0};
    if (!bytes_all(bytes_slice(tail, 0, tail.len - status.len), 0xFF))
        return;
    out->message.len -= tail.len;
    out->padding = tail.len - status.len;
    out->status = status.len ? status : out->status;
}

/* A command, an envelope or a control result: one byte, then a length. */
static void inspect_counted(struct unwrapped *out)
{
    const uint8_t first = out->message.data[0];
    struct bytes rest = bytes_slice(out->message, 1, SIZE_MAX);
    size_t length = 0;
    const bool counted = tlv_take_length(&rest, &length);
    if (first >= PROACTIVE_TAG) {
        const bool sure =
            counted && (first == PROACTIVE_TAG ? has_object(rest, 0, TAG_command_details, 3)
                                               : has_object(rest, 0, TAG_device_identities, 2) ||
                                                     has_object(rest, 0, TAG_event_list, 1));
        out->likeness = sure ? LIKE_A_MESSAGE : LIKE_A_START;
    }
    out->incomplete = counted ? length > rest.len : rest.len < 2;
    const struct bytes objects = bytes_take(&rest, length);
    if (counted && rest.len && !after_objects(objects).len)
        strip_tail(out, rest);
}

/* 90 00 is also an item identifier without a value. That is never valid, so the status word is the better
 * reading. */
static void inspect_response(struct unwrapped *out)
{
    const struct bytes bytes = out->message;
    struct bytes result;
    if (has_object(bytes, 5, TAG_device_identities, 2) && byte_at(bytes, 7) == DEVICE_TERMINAL)
        out->likeness = LIKE_A_MESSAGE;
    else if (bytes.data[0] & 0x80)
        out->likeness = LIKE_A_START;
    if (out->header.len)
        return;
    const struct bytes tail = after_objects(bytes), but_status = reply_data(bytes);
    out->ambiguous = out->kind == CAT_DETECT && reply_status(bytes) == SW_OK && !tail.len &&
                     !after_objects(but_status).len;
    strip_tail(out, out->ambiguous ? bytes_slice(bytes, but_status.len, STATUS_SIZE) : tail);
    out->incomplete = (tail.len && out->message.len == bytes.len) ||
                      !tlv_find(bytes, TLV_COMPREHENSION, TAG_result, &result);
    out->open_ended = true;
}

static void inspect(struct unwrapped *out)
{
    const int first = byte_at(out->message, 0);
    if (first < 0 || out->kind == CAT_PROFILE)
        return;
    if (out->kind != CAT_CONTROL_RESULT &&
        (has_object(out->message, 0, TAG_command_details, 3) || bytes_equal(out->message, BYTES(0x81))))
        inspect_response(out);
    else if (out->kind != CAT_RESPONSE &&
             (first <= LAST_CONTROL_RESULT || (first >= PROACTIVE_TAG && first <= LAST_ENVELOPE)))
        inspect_counted(out);
}

/* TS 102 221 clause 10.1.1, and the class of 2G. */
static bool is_class(int byte)
{
    return byte >= 0 && (byte < 0x10 || (byte >> 4) % 2 == 0) && byte >> 4 != 2;
}

static enum cat_kind kind_in_apdu(struct bytes bytes)
{
    if (bytes.len < T0_HEADER_SIZE || !is_class(bytes.data[0]) || bytes.data[2] || bytes.data[3])
        return CAT_DETECT;
    switch (bytes.data[1]) {
    case INS_TERMINAL_PROFILE:
        return CAT_PROFILE;
    case INS_FETCH:
        return CAT_COMMAND;
    case INS_TERMINAL_RESPONSE:
        return CAT_RESPONSE;
    case INS_ENVELOPE:
        return CAT_ENVELOPE;
    case INS_GET_RESPONSE:
        return byte_at(bytes, T0_HEADER_SIZE) <= LAST_CONTROL_RESULT ? CAT_CONTROL_RESULT : CAT_DETECT;
    default:
        return CAT_DETECT;
    }
}

/* The card's reply follows the header. In T=0 it starts by repeating the instruction. */
static void unwrap_reply(struct unwrapped *out, struct bytes rest)
{
    if (byte_at(rest, 0) == out->header.data[1])
        bytes_take(&rest, 1);
    const size_t le = out->header.data[4] ? out->header.data[4] : LONGEST_LE;
    if (rest.len == le + STATUS_SIZE ||
        (rest.len == STATUS_SIZE && rest.data[0] < PROACTIVE_TAG && rest.data[0] > LAST_CONTROL_RESULT)) {
        out->message = bytes_take(&rest, rest.len - STATUS_SIZE);
        out->status = rest;
    } else {
        out->message = rest;
    }
    inspect(out);
    out->incomplete |= !out->message.len && !out->status.len;
}

static void unwrap_data(struct unwrapped *out, struct bytes rest)
{
    out->declared = out->header.data[4];
    if (!out->declared && rest.len > 2)
        out->declared = (size_t)bytes_number(bytes_take(&rest, 2));
    if (byte_at(rest, 0) == out->header.data[1] && rest.len > out->declared && out->kind != CAT_PROFILE)
        bytes_take(&rest, 1);
    out->message = bytes_take(&rest, out->declared);
    if (rest.len == 1 || rest.len == 1 + STATUS_SIZE)
        out->le = bytes_take(&rest, 1);
    out->reply = bytes_take(&rest, reply_data(rest).len);
    out->status = rest;
    const bool cut = out->message.len < out->declared;
    inspect(out);
    out->incomplete = cut;
}

struct unwrapped cat_unwrap(struct bytes bytes, enum cat_kind kind)
{
    if (bytes.len > GSMTAP_SIZE && bytes.data[0] == 2 && bytes.data[1] == GSMTAP_SIZE / 4 &&
        bytes.data[2] == 4 && is_class(bytes.data[GSMTAP_SIZE]))
        bytes_take(&bytes, GSMTAP_SIZE);
    struct unwrapped out = {.whole = bytes, .message = bytes, .kind = kind};
    const enum cat_kind carried = kind_in_apdu(bytes);
    if (carried == CAT_DETECT || (kind != CAT_DETECT && kind != carried)) {
        if (kind <= CAT_COMMAND && byte_at(bytes, 0) == INS_FETCH && byte_at(bytes, 1) == PROACTIVE_TAG)
            bytes_take(&out.message, 1);
        inspect(&out);
        return out;
    }
    out.kind = carried;
    out.header = bytes_take(&bytes, T0_HEADER_SIZE);
    (apdu_sends_data(out.header.data[1]) ? unwrap_data : unwrap_reply)(&out, bytes);
    out.likeness = out.message.len ? LIKE_A_MESSAGE : LIKE_A_START;
    return out;
}

struct bytes cat_take_message(struct bytes *bytes)
{
    struct bytes value = bytes_slice(*bytes, 1, SIZE_MAX);
    size_t length;
    const bool followed =
        byte_at(*bytes, 0) >= PROACTIVE_TAG && tlv_take_length(&value, &length) &&
        cat_unwrap(bytes_slice(value, length, SIZE_MAX), CAT_DETECT).likeness == LIKE_A_MESSAGE;
    return bytes_take(bytes, followed ? bytes->len - value.len + length : bytes->len);
}

/* ---- Decoding ---- */

static bool is_other_apdu(struct bytes bytes)
{
    if (bytes.len < T0_HEADER_SIZE || !is_class(bytes.data[0]) || !apdu_name(bytes.data[1]))
        return false;
    if (bytes.data[0] <= LAST_CONTROL_RESULT && bytes.data[1] + 2U == bytes.len)
        return false;
    const size_t body = bytes.len - T0_HEADER_SIZE, p3 = bytes.data[4];
    return body == 0 || body == STATUS_SIZE || (body >= p3 && body <= p3 + STATUS_SIZE);
}

static bool has_message(const struct unwrapped *unwrapped, struct error *error)
{
    const struct bytes bytes = unwrapped->message, header = unwrapped->header;
    const bool unknown = unwrapped->kind == CAT_DETECT && unwrapped->likeness == LIKE_NOTHING;
    if ((header.len && !bytes.len) || (unknown && is_other_apdu(bytes)))
        return FAIL(error, "this %s APDU has no toolkit message in it; 'stk trace' reads whole logs",
                    apdu_name((header.len ? header : bytes).data[1]));
    if (unknown && is_good_status(bytes))
        return FAIL(error, "%04X is only a status word: %s", reply_status(bytes),
                    status_words(reply_status(bytes)));
    return true;
}

static void add_apdu(struct arena *arena, struct value *message, const struct unwrapped *unwrapped)
{
    static const char *const header_keys[] = {"cla", "ins", "p1", "p2"};
    struct value *apdu = value_add_map(arena, message, "apdu");
    if (unwrapped->header.len) {
        value_add_text(arena, apdu, "name", apdu_name(unwrapped->header.data[1]));
        for (size_t i = 0; i < COUNT_OF(header_keys); i++)
            value_add_int(arena, apdu, header_keys[i], unwrapped->header.data[i]);
        value_add_int(arena, apdu, "channel", apdu_channel(unwrapped->header.data[0]));
    }
    if (unwrapped->le.len)
        value_add_int(arena, apdu, "le", unwrapped->le.data[0]);
    if (unwrapped->reply.len)
        value_add_bytes(arena, apdu, "data", unwrapped->reply);
    if (unwrapped->status.len)
        value_add_bytes(arena, apdu, "status", unwrapped->status)->label =
            status_words(reply_status(unwrapped->status));
}

static void check_wrapping(struct decoder *decoder, const struct unwrapped *unwrapped)
{
    const struct bytes bytes = unwrapped->message;
    const size_t carried = bytes.len + unwrapped->padding;
    if (unwrapped->incomplete && carried < unwrapped->declared)
        message_problem(decoder, SEVERITY_ERROR, "bad_length", "TS 102 221 10.1", bytes.data + bytes.len,
                        "the APDU's length is %zu, and it has %zu bytes of data", unwrapped->declared,
                        carried);
    if (unwrapped->ambiguous)
        message_problem(decoder, SEVERITY_WARNING, "ambiguous", "TS 102 221 10.2", bytes.data + bytes.len,
                        "the last two bytes are read as the status word 9000; --as response reads them as an "
                        "empty item identifier");
}

struct value *cat_decode_unwrapped(struct arena *arena, const struct unwrapped *unwrapped,
                                   struct error *error)
{
    if (!has_message(unwrapped, error))
        return NULL;
    struct value *message = cat_decode(arena, unwrapped->message, unwrapped->kind);
    if (!unwrapped->header.len && !unwrapped->status.len)
        return message;
    struct decoder decoder;
    decoder_start(&decoder, arena, unwrapped->message);
    decoder.problems = value_remove(message, "problems");
    check_wrapping(&decoder, unwrapped);
    add_apdu(arena, message, unwrapped);
    if (decoder.problems)
        value_append(message, "problems", decoder.problems);
    return message;
}
