/* The modem's short messages and cell broadcast (TS 27.005, in PDU mode). */
#include "lib/base/build.h"
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/coding/alphabet.h"
#include "lib/coding/codecs.h"
#include "lib/coding/sms.h"
#include "lib/link/modem/modem.h"

enum {
    EF_SMSP = 0x6F42,
    EF_SMSS = 0x6F43,
    /* TS 31.102 clause 4.2.27, counted from the end of a record. */
    SMSP_INDICATORS = 28,
    SMSP_CENTRE = 15,
    SMSP_CENTRE_ABSENT = 0x02,
};

/* TS 27.005 clause 3.2.5. */
static const char invalid_pdu[] = "+CMS ERROR: 304", no_centre[] = "+CMS ERROR: 330",
                  nothing_to_acknowledge[] = "+CMS ERROR: 340", unknown_error[] = "+CMS ERROR: 500";

/* NULL unless the bytes are such fields, whole. */
static struct value *decoded(struct modem *modem, const struct field *fields, struct bytes bytes)
{
    struct decoder decoder;
    struct value *map = value_add_map(modem->arena, NULL, NULL);
    decoder_start(&decoder, modem->arena, bytes);
    return field_decode_part(&decoder, fields, &bytes, map) && !bytes.len ? map : NULL;
}

static bool encoded(struct modem *modem, const struct field *fields, const struct value *map,
                    struct bytes *out, struct error *error)
{
    struct encoder encoder = {.arena = modem->arena, .out = {.arena = modem->arena}, .error = error};
    const bool done = field_encode(&encoder, fields, map);
    *out = buf_bytes(&encoder.out);
    return done;
}

static struct bytes centre_on_card(struct modem *modem)
{
    const struct bytes record = modem_access_file(
        modem, EF_SMSP, (struct apdu){CLASS_ISO, INS_READ_RECORD, 1, RECORD_ABSOLUTE, .le = LONGEST_LE});
    if (record.len < SMSP_INDICATORS || record.data[record.len - SMSP_INDICATORS] & SMSP_CENTRE_ABSENT)
        return (struct bytes){0};
    return bytes_slice(record, record.len - SMSP_CENTRE + 1, record.data[record.len - SMSP_CENTRE]);
}

/* TS 23.040 clause 9.2.3.6: the card keeps the last one used. */
static void take_reference(struct modem *modem)
{
    const struct bytes last =
        modem_access_file(modem, EF_SMSS, (struct apdu){CLASS_ISO, INS_READ_BINARY, .le = 1});
    modem->reference = (uint8_t)((last.len ? last.data[0] : modem->reference) + 1);
    modem_access_file(modem, EF_SMSS,
                      (struct apdu){CLASS_ISO, INS_UPDATE_BINARY, .data = {&modem->reference, 1}});
}

static const char *submit(struct modem *modem, struct bytes pdu)
{
    if (!pdu.len || pdu.len != 1 + pdu.data[0] + modem->pdu_length)
        return invalid_pdu;
    const struct bytes given = bytes_slice(pdu, 1, pdu.data[0]),
                       address = given.len ? given : centre_on_card(modem);
    const struct value *centre = address.len ? decoded(modem, address_fields, address) : NULL;
    struct value *tpdu =
        decoded(modem, sms_to_network_fields, bytes_slice(pdu, 1 + given.len, modem->pdu_length));
    const char *type = tpdu ? value_text(value_remove(tpdu, "type")) : NULL;
    if (!text_is(type, "submit") && !text_is(type, "command"))
        return invalid_pdu;
    if (!centre)
        return no_centre;
    take_reference(modem);
    modem_report(modem, text_is(type, "submit") ? "SMS-SUBMIT" : "SMS-COMMAND",
                 MAP_OF(modem->arena, VALUE("service_centre", centre), ALL_OF(tpdu),
                        INT("reference", modem->reference)));
    modem->waits_for = WAIT_RP_ACK;
    return NULL;
}

/* TP-PI (TS 23.040 clause 9.2.3.27). */
enum {
    HAS_PID = 0x01,
    HAS_DCS = 0x02,
    HAS_DATA = 0x04,
    RESERVED_INDICATORS = 0x78,
    MORE_INDICATORS = 0x80,
};

static bool take_byte(struct modem *modem, struct bytes *report, const char *key, struct value *fields)
{
    if (!report->len)
        return false;
    value_add_int(modem->arena, fields, key, bytes_take(report, 1).data[0]);
    return true;
}

/* TP-UDL counts septets in the default alphabet, and otherwise bytes. */
static bool take_user_data(struct modem *modem, struct bytes *report, struct value *fields)
{
    if (!report->len)
        return false;
    const size_t count = bytes_take(report, 1).data[0];
    const bool packed =
        alphabet_of_sms_dcs((uint8_t)value_get_int(fields, "dcs", DCS_PACKED)) == ALPHABET_PACKED;
    const size_t size = packed ? (count * 7 + 7) / 8 : count;
    if (size > report->len)
        return false;
    if (size)
        value_add_bytes(modem->arena, fields, "data", bytes_take(report, size));
    return true;
}

/* An SMS-DELIVER-REPORT (TS 23.040 clause 9.2.2.1a). False if it is malformed. */
static bool read_report(struct modem *modem, struct bytes report, struct value *fields)
{
    const uint8_t type = bytes_take(&report, 1).data[0] & 0x03;
    if (type || (modem->refusing && !take_byte(modem, &report, "failure_cause", fields)))
        return false;
    const uint64_t indicators = bytes_number(bytes_take(&report, 1));
    for (uint64_t last = indicators; last & MORE_INDICATORS;)
        last = bytes_number(bytes_take(&report, 1));
    return (!(indicators & HAS_PID) || take_byte(modem, &report, "pid", fields)) &&
           (!(indicators & HAS_DCS) || take_byte(modem, &report, "dcs", fields)) &&
           (!(indicators & HAS_DATA) || take_user_data(modem, &report, fields)) &&
           (!report.len || indicators & (RESERVED_INDICATORS | MORE_INDICATORS));
}

static const char *acknowledge(struct modem *modem, struct bytes report)
{
    struct value *fields = value_add_map(modem->arena, NULL, NULL);
    if (report.len != modem->pdu_length || (report.len && !read_report(modem, report, fields)))
        return invalid_pdu;
    modem->unacknowledged = false;
    modem_report(modem, modem->refusing ? "RP-ERROR" : "RP-ACK", fields);
    return "OK";
}

static const char *refuse_pdu(struct modem *modem, struct bytes pdu)
{
    (void)modem, (void)pdu;
    return unknown_error;
}

/* A PDU that is still due belongs to the sequence before, and must not count for this one. */
void modem_drop_messages(struct modem *modem)
{
    modem->unacknowledged = false;
    if (modem->takes_pdu)
        modem->takes_pdu = refuse_pdu;
}

static const char *prompt(struct modem *modem, const char *length, modem_pdu_taker *taker)
{
    int64_t count;
    if (!text_number(length, &count) || count < 1 || count > UINT8_MAX)
        return invalid_pdu;
    modem->pdu_length = (size_t)count;
    modem->takes_pdu = taker;
    buf_puts(&modem->output, "\r\n> ");
    return NULL;
}

void modem_pdu(struct modem *modem, const char *hex)
{
    struct bytes pdu;
    struct error error;
    modem_pdu_taker *taker = modem->takes_pdu;
    modem->takes_pdu = NULL;
    const char *result = !hex ? "OK"
                         : hex_parse(modem->arena, hex + strspn(hex, "\r\n"), &pdu, &error)
                             ? taker(modem, pdu)
                             : invalid_pdu;
    if (result)
        modem_say(modem, "%s", result);
}

const char *modem_send_message(struct modem *modem, const char *parameters)
{
    return prompt(modem, parameters, submit);
}

const char *modem_acknowledge(struct modem *modem, const char *parameters)
{
    const char *length = modem_parameter(modem, parameters, 1);
    if (!modem->unacknowledged)
        return nothing_to_acknowledge;
    int64_t kind; /* 0 and 1 accept the message. */
    if (!modem_number(modem, parameters, 0, 2, &kind))
        return invalid_pdu;
    modem->refusing = kind == 2;
    modem->pdu_length = 0;
    return *length && !text_is(length, "0") ? prompt(modem, length, acknowledge)
                                            : acknowledge(modem, (struct bytes){0});
}

const char *modem_message_service(struct modem *modem, const char *parameters)
{
    if (text_is(parameters, "?")) {
        modem_say(modem, "+CSMS: %d,1,1,1", modem->host_acknowledges);
        return "OK";
    }
    if (!text_is(parameters, "=0") && !text_is(parameters, "=1"))
        return "ERROR";
    modem->host_acknowledges = text_is(parameters, "=1");
    modem_say(modem, "+CSMS: 1,1,1");
    return "OK";
}

bool modem_submit_answered(struct modem *modem, const struct value *message, struct error *error)
{
    enum {
        UNKNOWN_ERROR = 500
    };
    if (modem->waits_for != WAIT_RP_ACK)
        return FAIL(error, "the host is not sending a short message");
    const bool accepted = text_is(value_get_text(message, "message"), "RP-ACK");
    if (accepted)
        modem_say(modem, "+CMGS: %d", modem->reference);
    modem_finish(modem, accepted ? "OK"
                                 : arena_printf(modem->arena, "+CMS ERROR: %d",
                                                (int)value_get_int(message, "cause", UNKNOWN_ERROR)));
    return true;
}

static struct value *without_name(struct modem *modem, const struct value *message)
{
    struct value *fields = MAP_OF(modem->arena, ALL_OF(message));
    value_remove(fields, "message");
    return fields;
}

bool modem_message_arrives(struct modem *modem, const struct value *message, struct error *error)
{
    struct value *fields = without_name(modem, message);
    const struct value *centre = value_remove(fields, "service_centre");
    struct bytes address = {0}, tpdu;
    if (!modem->host_acknowledges)
        return FAIL(error, "the host has not offered to acknowledge short messages, with AT+CSMS=1");
    if (value_is(centre, VALUE_TEXT))
        centre = MAP_OF(modem->arena, VALUE("number", centre));
    if ((centre && !encoded(modem, address_fields, centre, &address, error)) ||
        !encoded(modem, sms_from_network_fields, fields, &tpdu, error))
        return false;
    modem->unacknowledged = true;
    modem_say(modem, "+CMT: ,%zu\r\n%02zX%s%s", tpdu.len, address.len, hex_text(modem->arena, address),
              hex_text(modem->arena, tpdu));
    return true;
}

bool modem_page_arrives(struct modem *modem, const struct value *message, struct error *error)
{
    struct bytes page;
    if (!encoded(modem, cell_broadcast_page_fields, without_name(modem, message), &page, error))
        return false;
    modem_say(modem, "+CBM: %zu\r\n%s", page.len, hex_text(modem->arena, page));
    return true;
}
