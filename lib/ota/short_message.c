#include "lib/ota/short_message.h"

#include "lib/cat/message.h"
#include "lib/cat/object.h"
#include "lib/coding/alphabet.h"
#include "lib/coding/sms.h"
#include "lib/coding/tlv.h"

/* TS 23.040 clauses 9.1.2.5, 9.2.2 and 9.2.3. */
enum {
    TYPE_BITS = 0x03,
    TYPE_DELIVER = 0x00,
    TYPE_SUBMIT = 0x01,
    VALIDITY_BITS = 0x18,
    VALIDITY_RELATIVE = 0x10,
    HAS_HEADER = 0x40,
    TIME_SIZE = 7,
    NUMBER_UNKNOWN = 0x81,
    NUMBER_INTERNATIONAL = 0x91,
    MOST_DIGITS = 20,
    DCS_CLASS_2_DATA = 0xF6,

    ELEMENT_CONCATENATION = 0x00,
    ELEMENT_CONCATENATION_16 = 0x08,
    ELEMENT_COMMAND_PACKET = 0x70,
    ELEMENT_RESPONSE_PACKET = 0x71,
    REQUIRED = 0x80,
};

static uint8_t element_for(enum ota_kind kind)
{
    return kind == OTA_COMMAND ? ELEMENT_COMMAND_PACKET : ELEMENT_RESPONSE_PACKET;
}

struct bytes ota_with_header(struct arena *arena, enum ota_kind kind, struct bytes packet)
{
    struct buf user_data = {.arena = arena};
    buf_add(&user_data, BYTES(2, element_for(kind), 0));
    buf_add(&user_data, packet);
    return buf_bytes(&user_data);
}

bool ota_split(struct arena *arena, enum ota_kind kind, struct bytes packet, uint8_t reference,
               struct value *list, struct error *error)
{
    const struct bytes alone = ota_with_header(arena, kind, packet);
    if (alone.len <= LONGEST_SHORT_MESSAGE) {
        value_add_bytes(arena, list, NULL, alone);
        return true;
    }
    /* Each header has its length and the concatenation element, and the first two bytes more. */
    const size_t room = LONGEST_SHORT_MESSAGE - 6, count = (packet.len + 2 + room - 1) / room;
    if (count > MOST_PARTS)
        return FAIL(error, "the packet needs %zu short messages, and at most %d can be joined", count,
                    MOST_PARTS);
    for (size_t number = 1; number <= count; number++) {
        struct buf part = {.arena = arena};
        buf_add(&part, BYTES(0, ELEMENT_CONCATENATION, 3, reference, (uint8_t)count, (uint8_t)number));
        if (number == 1)
            buf_add(&part, BYTES(element_for(kind), 0));
        part.data[0] = (uint8_t)(part.len - 1);
        buf_add(&part, bytes_take(&packet, LONGEST_SHORT_MESSAGE - part.len));
        value_add_bytes(arena, list, NULL, buf_bytes(&part));
    }
    return true;
}

bool ota_address(struct arena *arena, const char *number, struct bytes *out, struct error *error)
{
    const char *digits = number + (*number == '+');
    const size_t count = strlen(digits);
    if (!count || count > MOST_DIGITS || digits[strspn(digits, "0123456789")])
        return FAIL(error, "'%s' is not a number of 1 to %d digits", number, MOST_DIGITS);
    struct buf address = {.arena = arena};
    buf_add(&address, BYTES((uint8_t)count, digits == number ? NUMBER_UNKNOWN : NUMBER_INTERNATIONAL));
    for (size_t i = 0; i < count; i += 2)
        buf_byte(&address, (uint8_t)((i + 1 < count ? digits[i + 1] - '0' : 0xF) << 4 | (digits[i] - '0')));
    *out = buf_bytes(&address);
    return true;
}

static void put_user_data(struct buf *tpdu, struct bytes user_data)
{
    buf_byte(tpdu, (uint8_t)user_data.len);
    buf_add(tpdu, user_data);
}

struct bytes ota_deliver(struct arena *arena, struct bytes originator, struct bytes user_data)
{
    struct buf tpdu = {.arena = arena};
    buf_byte(&tpdu, TYPE_DELIVER | HAS_HEADER);
    buf_add(&tpdu, originator);
    buf_add(&tpdu, BYTES(PID_DATA_DOWNLOAD, DCS_CLASS_2_DATA));
    /* No card looks at the time, and a fixed one keeps the output repeatable. */
    buf_add(&tpdu, BYTES(0x22, 0x70, 0x52, 0, 0, 0, 0));
    put_user_data(&tpdu, user_data);
    return buf_bytes(&tpdu);
}

static struct bytes message_with(struct arena *arena, uint8_t tag, struct bytes objects, struct bytes tpdu)
{
    struct buf message = {.arena = arena};
    buf_byte(&message, tag);
    buf_add(&message, objects);
    tlv_put(&message, REQUIRED | TAG_sms_tpdu, tpdu);
    tlv_insert_length(&message, 1);
    return buf_bytes(&message);
}

/* From the network to the UICC (TS 31.111 clause 7.1.1.2). */
struct bytes ota_envelope(struct arena *arena, struct bytes tpdu)
{
    return message_with(arena, ENVELOPE_SMS_PP_DOWNLOAD, BYTES(0x82, 0x02, 0x83, 0x81), tpdu);
}

/* Command 1, without packing, from the UICC to the network (TS 102 223 clause 6.6.9). */
struct bytes ota_submit_command(struct arena *arena, struct bytes destination, struct bytes user_data)
{
    struct buf tpdu = {.arena = arena};
    buf_add(&tpdu, BYTES(TYPE_SUBMIT | HAS_HEADER, 0));
    buf_add(&tpdu, destination);
    buf_add(&tpdu, BYTES(0, DCS_CLASS_2_DATA));
    put_user_data(&tpdu, user_data);
    return message_with(arena, PROACTIVE_TAG, BYTES(0x81, 0x03, 0x01, 0x13, 0x00, 0x82, 0x02, 0x81, 0x83),
                        buf_bytes(&tpdu));
}

static void read_element(uint8_t element, struct bytes value, struct ota_part *part)
{
    const size_t reference_size = element == ELEMENT_CONCATENATION ? 1 : 2;
    if (element == ELEMENT_COMMAND_PACKET || element == ELEMENT_RESPONSE_PACKET) {
        part->announces = true;
        part->kind = element == ELEMENT_COMMAND_PACKET ? OTA_COMMAND : OTA_RESPONSE;
    } else if ((element == ELEMENT_CONCATENATION || element == ELEMENT_CONCATENATION_16) &&
               value.len == reference_size + 2) {
        const uint16_t reference = (uint16_t)bytes_number(bytes_take(&value, reference_size));
        /* TS 23.040 clause 9.2.3.24.1: an element with an impossible number is ignored. */
        if (!value.data[1] || value.data[1] > value.data[0])
            return;
        part->reference = reference;
        part->count = value.data[0];
        part->number = value.data[1];
    }
}

bool ota_part_of_user_data(struct bytes user_data, struct ota_part *part)
{
    *part = (struct ota_part){.number = 1, .count = 1};
    const size_t size = bytes_number(bytes_take(&user_data, 1));
    if (size > user_data.len)
        return false;
    for (struct bytes header = bytes_take(&user_data, size); header.len;) {
        const struct bytes start = bytes_take(&header, 2);
        if (start.len < 2 || start.data[1] > header.len)
            return false;
        read_element(start.data[0], bytes_take(&header, start.data[1]), part);
    }
    part->body = user_data;
    return part->announces || (part->count > 1 && user_data.len <= LONGEST_SHORT_MESSAGE);
}

bool ota_part_of_tpdu(struct bytes tpdu, struct ota_part *part)
{
    const uint8_t flags = (uint8_t)bytes_number(bytes_take(&tpdu, 1));
    const bool submit = (flags & TYPE_BITS) == TYPE_SUBMIT;
    bytes_take(&tpdu, submit); /* TP-MR */
    const struct bytes address = bytes_take(&tpdu, 2 + (bytes_number(bytes_slice(tpdu, 0, 1)) + 1) / 2);
    const uint8_t dcs = (uint8_t)bytes_number(bytes_take(&tpdu, 2)), validity = flags & VALIDITY_BITS;
    bytes_take(&tpdu, !submit ? TIME_SIZE : validity == VALIDITY_RELATIVE ? 1 : validity ? TIME_SIZE : 0);
    const size_t size = bytes_number(bytes_take(&tpdu, 1));
    /* A card may fail to mark the header of its response (TS 23.048 clause 6.1). */
    const bool has_header =
        flags & HAS_HEADER ||
        (submit && bytes_equal(bytes_slice(tpdu, 0, 3), BYTES(2, ELEMENT_RESPONSE_PACKET, 0)));
    if ((flags & TYPE_BITS) > TYPE_SUBMIT || !has_header || size != tpdu.len ||
        address.len > LONGEST_ADDRESS || size > LONGEST_SHORT_MESSAGE ||
        alphabet_of_sms_dcs(dcs) != ALPHABET_UNPACKED || !ota_part_of_user_data(tpdu, part))
        return false;
    part->address = address;
    return true;
}

bool ota_part_of_message(struct bytes message, struct ota_part *part)
{
    struct tlv whole;
    struct bytes tpdu;
    return tlv_next(&message, TLV_BER, &whole) == TLV_OK &&
           (whole.tag == ENVELOPE_SMS_PP_DOWNLOAD || whole.tag == PROACTIVE_TAG) &&
           tlv_find(whole.value, TLV_COMPREHENSION, TAG_sms_tpdu, &tpdu) && ota_part_of_tpdu(tpdu, part);
}
