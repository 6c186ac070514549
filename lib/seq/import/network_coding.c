#include "lib/seq/import/network_coding.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/cat/layout.h"
#include "lib/coding/ss.h"
#include "lib/coding/tlv.h"

/* TS 101 220 clause 7.2, and TS 102 223 clause 9.4. */
enum {
    SMS_PP_DOWNLOAD = 0xD1,
    CELL_BROADCAST_DOWNLOAD = 0xD2,
    SEND_SS = 0x11,
    SEND_USSD = 0x12,
    SEND_SHORT_MESSAGE = 0x13,
    PERFORM_CARD_APDU = 0x30,
};

/* TS 24.080 clause 4, in BER. */
enum {
    INTEGER = 0x02,
    OCTET_STRING = 0x04,
    SEQUENCE = 0x30,
    BEARER_SERVICE = 0x82,
    TELESERVICE = 0x83,
    FORWARDED_TO = 0x84,
    NO_REPLY_TIME = 0x85,
    FORWARDING_INFO = 0xA0,
    REGISTER_SS = 0x0A,
    LONG_NUMBER_IN_REGISTER = 0x89,
    LONG_NUMBER_IN_OTHERS = 0x84,
};

/* The toolkit's codecs know these bytes as data objects, so each is decoded inside a message that has one. */
static struct value *decode_object(struct arena *arena, uint8_t outer, uint8_t type, uint8_t tag,
                                   struct bytes value)
{
    struct buf bytes = {.arena = arena};
    if (outer)
        buf_byte(&bytes, outer);
    if (type)
        tlv_put(&bytes, TAG_command_details, BYTES(1, type, 0));
    tlv_put(&bytes, TAG_device_identities,
            outer == PROACTIVE_TAG ? BYTES(DEVICE_UICC, DEVICE_NETWORK)
            : outer                ? BYTES(DEVICE_NETWORK, DEVICE_UICC)
                                   : BYTES(DEVICE_TERMINAL, DEVICE_UICC));
    tlv_put(&bytes, tag, value);
    if (outer)
        tlv_insert_length(&bytes, 1);
    const struct value *message = cat_decode(arena, buf_bytes(&bytes), outer ? CAT_DETECT : CAT_RESPONSE);
    const struct value *objects = value_get(message, "objects");
    if (!value_count(objects) || value_get(objects->last, "hex") || value_get(objects->last, "unparsed"))
        return NULL;
    struct value *fields = value_add_copy(arena, NULL, NULL, objects->last);
    value_remove(fields, "name");
    value_remove(fields, "cr");
    return fields;
}

static struct value *without_type(struct value *tpdu, const char *type)
{
    return tpdu && text_is(value_text(value_remove(tpdu, "type")), type) ? tpdu : NULL;
}

static const struct value *read_address(struct arena *arena, struct bytes value)
{
    return decode_object(arena, PROACTIVE_TAG, SEND_SHORT_MESSAGE, TAG_address, value);
}

/* A TPDU, or the part of RP-DATA that has it: no originator, the service centre, and the TPDU
 * (TS 24.011 7.3.1.2). */
static const struct value *read_submit(struct arena *arena, const struct printed_message *message)
{
    struct bytes rest = message->bytes;
    const struct value *centre = NULL;
    if (message->has_unchecked)
        return NULL;
    if (rest.len > 2 && rest.data[0] == 0) {
        const size_t length = bytes_take(&rest, 2).data[1];
        centre = read_address(arena, bytes_take(&rest, length));
        const size_t stated = (size_t)bytes_number(bytes_take(&rest, 1));
        if (!centre || stated != rest.len)
            return NULL;
    }
    struct value *fields =
        without_type(decode_object(arena, PROACTIVE_TAG, SEND_SHORT_MESSAGE, TAG_sms_tpdu, rest), "submit");
    if (fields && value_get(fields, "text"))
        value_remove(fields, "septets");
    return fields ? MAP_OF(arena, VALUE("service_centre", centre), ALL_OF(fields)) : NULL;
}

static const struct value *read_deliver(struct arena *arena, const struct printed_message *message)
{
    return without_type(decode_object(arena, SMS_PP_DOWNLOAD, 0, TAG_sms_tpdu, message->bytes), "deliver");
}

static const struct value *read_page(struct arena *arena, const struct printed_message *message)
{
    return decode_object(arena, CELL_BROADCAST_DOWNLOAD, 0, TAG_cell_broadcast_page, message->bytes);
}

static const struct value *read_c_apdu(struct arena *arena, const struct printed_message *message)
{
    return decode_object(arena, PROACTIVE_TAG, PERFORM_CARD_APDU, TAG_c_apdu, message->bytes);
}

static const struct value *read_r_apdu(struct arena *arena, const struct printed_message *message)
{
    return decode_object(arena, 0, PERFORM_CARD_APDU, TAG_r_apdu, message->bytes);
}

static const struct value *read_data(struct arena *arena, const struct printed_message *message)
{
    return value_add_bytes(arena, NULL, NULL, message->bytes);
}

/* The contents of the one object that the bytes are, if it has this tag. */
static bool unwrap(struct bytes bytes, uint32_t tag, struct bytes *contents)
{
    struct tlv tlv = {0};
    const bool whole = tlv_next(&bytes, TLV_BER, &tlv) == TLV_OK && !bytes.len && tlv.tag == tag;
    *contents = tlv.value;
    return whole;
}

/* USSD-Arg and USSD-Res: a coding scheme and a string. */
static const struct value *read_ussd(struct arena *arena, struct bytes bytes)
{
    struct tlv scheme;
    struct bytes string;
    if (!unwrap(bytes, SEQUENCE, &bytes) || tlv_next(&bytes, TLV_BER, &scheme) != TLV_OK ||
        scheme.value.len != 1 || !unwrap(bytes, OCTET_STRING, &string))
        return NULL;
    struct buf value = {.arena = arena};
    buf_add(&value, scheme.value);
    buf_add(&value, string);
    const struct value *fields =
        decode_object(arena, PROACTIVE_TAG, SEND_USSD, TAG_ussd_string, buf_bytes(&value));
    return value_get(fields, "text") ? MAP_OF(arena, VALUE("dcs", value_get(fields, "dcs")),
                                              VALUE("text", value_get(fields, "text")))
                                     : NULL;
}

/* From the operation code on, as a TERMINAL RESPONSE has it after its general result. */
static const struct value *read_ss_result(struct arena *arena, struct bytes bytes)
{
    struct buf value = {.arena = arena};
    buf_byte(&value, 0);
    buf_add(&value, bytes);
    const struct value *result =
        value_get(decode_object(arena, 0, SEND_SS, TAG_result, buf_bytes(&value)), "additional");
    return value_get(result, "operation") ? result : NULL;
}

/* The names of the codes are those that a result with the same codes would have. */
static const struct value *name_codes(struct arena *arena, struct bytes code, struct bytes service)
{
    struct buf bytes = {.arena = arena};
    buf_add(&bytes, service);
    static const uint8_t wrappers[] = {SEQUENCE, SEQUENCE, FORWARDING_INFO};
    for (size_t i = 0; i < COUNT_OF(wrappers); i++) {
        if (wrappers[i] == FORWARDING_INFO)
            buf_insert(&bytes, 0, code);
        tlv_insert_length(&bytes, 0);
        buf_insert(&bytes, 0, (struct bytes){&wrappers[i], 1});
    }
    buf_insert(&bytes, 0, BYTES(REGISTER_SS));
    return value_get(read_ss_result(arena, buf_bytes(&bytes)), "forwarding");
}

/* The operation is not among the printed bytes, but the description names it. */
static const char *operation_of(const char *description)
{
    static const char *const operations[][2] = {
        {"DEACTIVATE SS", "deactivate_ss"},
        {"ACTIVATE SS", "activate_ss"},
        {"INTERROGATE SS", "interrogate_ss"},
        {"ERASE SS", "erase_ss"},
        {"REGISTER SS", "register_ss"},
        {"UnstructuredSS", "process_unstructured_ss_request"},
        {"USSD", "process_unstructured_ss_request"},
    };
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        if (strcasestr(description, operations[i][0]))
            return operations[i][1];
    return NULL;
}

static const struct value *read_register(struct arena *arena, const struct printed_message *message)
{
    const char *operation = operation_of(message->description);
    if (text_is(operation, "process_unstructured_ss_request")) {
        const struct value *string = read_ussd(arena, message->bytes);
        return string ? MAP_OF(arena, TEXT("operation", operation), ALL_OF(string)) : NULL;
    }
    struct bytes rest, service = {0};
    struct tlv code, tlv;
    if (!operation || !unwrap(message->bytes, SEQUENCE, &rest) || tlv_next(&rest, TLV_BER, &code) != TLV_OK)
        return NULL;
    const bool registers = text_is(operation, "register_ss");
    struct value *fields =
        MAP_OF(arena, TEXT("operation", operation), NIL("service"), NIL("teleservice"), NIL("bearer_service"),
               NIL("forwarded_to"), NIL("no_reply_time"), NIL("long_number_supported"));
    while (tlv_next(&rest, TLV_BER, &tlv) == TLV_OK) {
        const struct value *number =
            registers && tlv.tag == FORWARDED_TO ? read_address(arena, tlv.value) : NULL;
        if (tlv.tag == TELESERVICE || tlv.tag == BEARER_SERVICE)
            service = tlv.whole;
        else if (value_get_text(number, "number"))
            value_set(arena, fields,
                      TEXT("forwarded_to",
                           arena_printf(arena, "%s%s",
                                        text_is(value_get_text(number, "ton"), "international") ? "+" : "",
                                        value_get_text(number, "number"))));
        else if (registers && tlv.tag == NO_REPLY_TIME)
            value_set(arena, fields, INT("no_reply_time", bytes_number(tlv.value)));
        else if (tlv.tag == (registers ? LONG_NUMBER_IN_REGISTER : LONG_NUMBER_IN_OTHERS))
            value_set(arena, fields, BOOL("long_number_supported", true));
        else
            return NULL;
    }
    const struct value *names = name_codes(arena, code.whole, service);
    return names && !rest.len ? MAP_OF(arena, ALL_OF(fields), VALUE("service", value_get(names, "service")),
                                       ALL_OF(value_path(names, "features.0")))
                              : NULL;
}

static const struct value *read_result(struct arena *arena, const struct printed_message *message)
{
    const struct value *string = read_ussd(arena, message->bytes);
    return string ? string : read_ss_result(arena, message->bytes);
}

static const struct value *read_error(struct arena *arena, const struct printed_message *message)
{
    struct bytes code;
    const bool whole = unwrap(message->bytes, INTEGER, &code) && code.len == 1;
    const struct name *name = whole ? name_of_code(ss_error_names, code.data[0]) : NULL;
    return name ? value_add_text(arena, NULL, NULL, name->name) : NULL;
}

/* The problem codes of TS 24.080 tables 3.14 and 3.15 that the tests use. */
static const struct value *read_reject(struct arena *arena, const struct printed_message *message)
{
    static const struct {
        uint8_t bytes[3];
        const char *name;
    } problems[] = {
        {{0x80, 1, 0}, "unrecognised_component"},     {{0x80, 1, 1}, "mistyped_component"},
        {{0x80, 1, 2}, "badly_structured_component"}, {{0x81, 1, 0}, "duplicate_invoke_id"},
        {{0x81, 1, 1}, "unrecognised_operation"},     {{0x81, 1, 2}, "mistyped_parameter"},
    };
    for (size_t i = 0; i < COUNT_OF(problems); i++)
        if (bytes_equal(message->bytes, (struct bytes){problems[i].bytes, sizeof problems[i].bytes}))
            return value_add_text(arena, NULL, NULL, problems[i].name);
    return NULL;
}

network_coding_reader *network_coding_named(const char *slot)
{
    static const struct {
        const char *slot;
        network_coding_reader *read;
    } readers[] = {
        {"submit", read_submit},     {"deliver", read_deliver}, {"page", read_page},
        {"register", read_register}, {"result", read_result},   {"error", read_error},
        {"reject", read_reject},     {"c_apdu", read_c_apdu},   {"r_apdu", read_r_apdu},
        {"data", read_data},         {"atr", read_data},
    };
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        if (text_is(readers[i].slot, slot))
            return readers[i].read;
    return NULL;
}
