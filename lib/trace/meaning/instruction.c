#include "lib/trace/meaning/instruction.h"

#include "lib/coding/tlv.h"

enum classes {
    ANY_CLASS,
    ISO_CLASS,
    PROPRIETARY_CLASS,
    GSM_CLASS,
};

/* The first row that fits counts, and these come before the table of TS 102 221. */
static const struct instruction_row {
    uint8_t ins;
    enum classes classes;
    const char *name;
    enum direction direction;
} rows[] = {
    /* TS 51.011 clause 9.2 */
    {0xFA, GSM_CLASS, "SLEEP", DIRECTION_TO_CARD},
    /* GlobalPlatform Card Specification clause 11, and its secure channel protocols */
    {INS_INITIALIZE_UPDATE, PROPRIETARY_CLASS, "INITIALIZE UPDATE", DIRECTION_TO_CARD},
    {INS_EXTERNAL_AUTHENTICATE, ANY_CLASS, "EXTERNAL AUTHENTICATE", DIRECTION_TO_CARD},
    {0x2A, ANY_CLASS, "PERFORM SECURITY OPERATION", DIRECTION_TO_CARD},
    {0x22, ANY_CLASS, "MANAGE SECURITY ENVIRONMENT", DIRECTION_TO_CARD},
    {INS_GET_DATA, ANY_CLASS, "GET DATA", DIRECTION_UNKNOWN},
    {0xD8, PROPRIETARY_CLASS, "PUT KEY", DIRECTION_TO_CARD},
    {0xDA, ANY_CLASS, "PUT DATA", DIRECTION_TO_CARD},
    {INS_STORE_DATA, PROPRIETARY_CLASS, "STORE DATA", DIRECTION_TO_CARD},
    {INS_DELETE, PROPRIETARY_CLASS, "DELETE", DIRECTION_TO_CARD},
    {INS_INSTALL, PROPRIETARY_CLASS, "INSTALL", DIRECTION_TO_CARD},
    {0xE8, PROPRIETARY_CLASS, "LOAD", DIRECTION_TO_CARD},
    {0xF0, PROPRIETARY_CLASS, "SET STATUS", DIRECTION_TO_CARD},
    /* TS 102 222 clause 6, and ISO/IEC 7816-4 */
    {INS_CREATE_FILE, ANY_CLASS, "CREATE FILE", DIRECTION_TO_CARD},
    {INS_RESIZE_FILE, PROPRIETARY_CLASS, "RESIZE FILE", DIRECTION_TO_CARD},
    {0xE2, ISO_CLASS, "APPEND RECORD", DIRECTION_TO_CARD},
    {0xE4, ANY_CLASS, "DELETE FILE", DIRECTION_TO_CARD},
    {0xE6, ISO_CLASS, "TERMINATE DF", DIRECTION_TO_CARD},
    {0xE8, ISO_CLASS, "TERMINATE EF", DIRECTION_TO_CARD},
    {0xFE, ISO_CLASS, "TERMINATE CARD USAGE", DIRECTION_TO_CARD},
};

static const struct instruction_row *row_of(struct bytes header)
{
    const uint8_t cla = header.data[0];
    const enum classes classes = cla == CLASS_2G    ? GSM_CLASS
                                 : cla & CLASS_UICC ? PROPRIETARY_CLASS
                                                    : ISO_CLASS;
    for (const struct instruction_row *row = rows; row < rows + COUNT_OF(rows); row++)
        if (row->ins == header.data[1] && (row->classes == ANY_CLASS || row->classes == classes))
            return row;
    return NULL;
}

/* STATUS has a P1 of 0 to 2; GlobalPlatform's command of the same code has one of the high four bits. */
static bool is_get_status(struct bytes header)
{
    return header.data[1] == INS_STATUS && header.data[2] >= 0x10;
}

const char *instruction_name(struct bytes header)
{
    if (header.len < APDU_HEADER_SIZE)
        return NULL;
    const char *name = apdu_name(header.data[1]);
    if (name)
        return is_get_status(header) ? "GET STATUS" : name;
    const struct instruction_row *row = row_of(header);
    return row ? row->name : NULL;
}

/* Some instructions go both ways, and a parameter tells which (TS 102 221 clauses 11.1.16, 11.1.20, 11.3.1).
 */
enum direction header_direction(struct bytes header)
{
    if (header.len < APDU_HEADER_SIZE)
        return DIRECTION_UNKNOWN;
    const uint8_t ins = header.data[1], p1 = header.data[2], p2 = header.data[3];
    switch (ins) {
    case INS_AUTHENTICATE_ODD:
        return p1 & 0x20 ? DIRECTION_FROM_CARD : DIRECTION_TO_CARD;
    case INS_MANAGE_SECURE_CHANNEL:
        return p2 & 0x20 ? DIRECTION_FROM_CARD : DIRECTION_TO_CARD;
    case INS_RETRIEVE_DATA:
        return p2 & 0x80 ? DIRECTION_TO_CARD : DIRECTION_FROM_CARD;
    case INS_STATUS:
        return p1 <= 2 ? DIRECTION_FROM_CARD : DIRECTION_UNKNOWN;
    case INS_GET_DATA: /* It may have a body, which says what to get. */
        return header.len > APDU_HEADER_SIZE && header.data[APDU_HEADER_SIZE] ? DIRECTION_UNKNOWN
                                                                              : DIRECTION_FROM_CARD;
    case INS_TRANSACT_DATA:
    case INS_MANAGE_LSI:
        return DIRECTION_UNKNOWN;
    default:
        break;
    }
    if (apdu_name(ins))
        return apdu_sends_data(ins) ? DIRECTION_TO_CARD : DIRECTION_FROM_CARD;
    const struct instruction_row *row = row_of(header);
    return row ? row->direction : DIRECTION_UNKNOWN;
}

enum cat_kind kind_carried_by(uint8_t ins)
{
    return ins == INS_FETCH               ? CAT_COMMAND
           : ins == INS_TERMINAL_RESPONSE ? CAT_RESPONSE
           : ins == INS_ENVELOPE          ? CAT_ENVELOPE
                                          : CAT_PROFILE;
}

bool is_class_byte(uint8_t cla)
{
    return cla == 0xFF || (!(cla & 0x10) && cla >> 4 != 2);
}

bool is_status_byte(uint8_t sw1)
{
    return (sw1 > 0x60 && sw1 <= 0x6F) || sw1 >> 4 == 9;
}

bool ends_in_status(struct bytes reply)
{
    return reply.len >= 2 && is_status_byte(reply.data[reply.len - 2]);
}

bool status_is_refusal(uint16_t status)
{
    return !status_is_success(status) && !status_has_more(status) && !status_is_warning(status) &&
           status >> 8 != SW1_WRONG_LE;
}

bool starts_known_command(struct bytes bytes)
{
    /* The classes 6X and EX are left out: an FCP, an FCI and a status word start with those bytes. */
    return instruction_name(bytes) && is_class_byte(bytes.data[0]) && (bytes.data[0] & 0x60) != 0x60;
}

bool is_known_command(struct bytes bytes)
{
    struct apdu apdu;
    return starts_known_command(bytes) && apdu_parse(bytes, &apdu) &&
           !(apdu.data.len && header_direction(bytes) == DIRECTION_FROM_CARD);
}

bool is_known_tpdu(struct bytes bytes)
{
    if (bytes.len < T0_HEADER_SIZE + 2 || !starts_known_command(bytes) || !ends_in_status(bytes))
        return false;
    const size_t body = bytes.len - T0_HEADER_SIZE - 2;
    return !body || body == status_length(bytes.data[APDU_HEADER_SIZE]);
}

/* In T=0 a command with a body gets its answer through GET RESPONSE, so success means that it had none. */
static bool body_is_reply(struct bytes tpdu)
{
    if (tpdu.data[1] == INS_GET_DATA && tpdu.data[APDU_HEADER_SIZE])
        return status_is_success(reply_status(tpdu)) || status_is_warning(reply_status(tpdu));
    return header_direction(tpdu) == DIRECTION_FROM_CARD;
}

size_t tpdu_command_size(struct bytes tpdu)
{
    if (tpdu.len <= T0_HEADER_SIZE + 2)
        return tpdu.len == APDU_HEADER_SIZE + 2 ? APDU_HEADER_SIZE : T0_HEADER_SIZE;
    const size_t p3 = tpdu.data[APDU_HEADER_SIZE], body = tpdu.len - T0_HEADER_SIZE - 2;
    const size_t extended = (size_t)bytes_number(bytes_slice(tpdu, T0_HEADER_SIZE, 2));
    const bool is_extended = !p3 && body >= 2 && body != 0x100 && extended == body - 2;
    if (body_is_reply(tpdu))
        return T0_HEADER_SIZE + (is_extended ? 2 : 0);
    if (is_extended || (!p3 && body > 2 && extended && extended < body - 2))
        return T0_HEADER_SIZE + 2 + extended;
    return T0_HEADER_SIZE + (p3 < body ? p3 : body);
}

bool is_whole_object(struct bytes bytes)
{
    struct tlv object;
    return tlv_next(&bytes, TLV_BER, &object) == TLV_OK && !bytes.len;
}
