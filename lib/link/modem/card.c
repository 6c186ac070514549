/* The modem's side of the card: file access (TS 27.007 clauses 8.17 and 8.18). */
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/link/modem/modem.h"

enum {
    EF_IMSI = 0x6F07,
};

static bool transmit(struct reader *reader, struct arena *arena, struct bytes apdu, struct bytes *reply,
                     struct error *error)
{
    (void)error;
    struct harness *harness = ((struct modem *)reader)->harness;
    *reply = bytes_copy(arena, harness->exchange(harness, apdu));
    return true;
}

struct bytes modem_send(struct modem *modem, struct apdu command)
{
    struct bytes reply;
    struct error error;
    return reader_command(&modem->card, modem->arena, &command, &reply, &error) ? reply : (struct bytes){0};
}

void modem_insert_card(struct modem *modem, struct harness *harness)
{
    static const struct reader_ops ops = {.transmit = transmit};
    modem->card.ops = &ops;
    modem->harness = harness;
    modem_start_card(modem);
    if (modem->waits_for)
        modem_finish(modem, "ERROR");
    if (modem->in_ussd)
        modem_say(modem, "+CUSD: 2"); /* Ended by the network. */
    modem->in_ussd = false;
    modem_drop_messages(modem);
    modem_drop_calls(modem);
}

bool modem_hex(struct modem *modem, const char *parameters, size_t index, size_t longest, struct bytes *out)
{
    struct error error;
    return hex_parse(modem->arena, modem_parameter(modem, parameters, index), out, &error) &&
           out->len <= longest;
}

bool modem_number(struct modem *modem, const char *parameters, size_t index, int64_t highest, int64_t *out)
{
    const char *text = modem_parameter(modem, parameters, index);
    *out = 0;
    return !*text || (text_number(text, out) && *out >= 0 && *out <= highest);
}

static struct bytes select_in(struct modem *modem, struct bytes directory, uint16_t file)
{
    if (bytes_equal(bytes_slice(directory, 0, 2), BYTES(0x3F, 0x00)))
        bytes_take(&directory, 2);
    struct buf path = {.arena = modem->arena};
    buf_add(&path, directory);
    buf_number(&path, file, 2);
    return modem_send(modem, (struct apdu){CLASS_ISO, INS_SELECT, SELECT_FROM_MF, RETURN_FCP,
                                           buf_bytes(&path), LONGEST_LE});
}

/* Without a directory, it is looked for in the USIM, the MF, DF.TELECOM and DF.GRAPHICS. */
static struct bytes select_file(struct modem *modem, struct bytes directory, uint16_t file)
{
    if (directory.len)
        return select_in(modem, directory, file);
    const struct bytes usual[] = {BYTES(0x7F, 0xFF), {0}, BYTES(0x7F, 0x10), BYTES(0x7F, 0x10, 0x5F, 0x50)};
    struct bytes reply = {0};
    for (size_t i = 0; i < COUNT_OF(usual) && !status_is_success(reply_status(reply)); i++)
        reply = select_in(modem, usual[i], file);
    return reply;
}

struct bytes modem_access_file(struct modem *modem, uint16_t file, struct apdu command)
{
    if (!status_is_success(reply_status(select_file(modem, BYTES(0x7F, 0xFF), file))))
        return (struct bytes){0};
    return reply_data(modem_send(modem, command));
}

const char *modem_imsi(struct modem *modem, const char *parameters)
{
    (void)parameters;
    const struct bytes file =
        modem_access_file(modem, EF_IMSI, (struct apdu){CLASS_ISO, INS_READ_BINARY, .le = 9});
    /* TS 31.102 clause 4.2.2: a length, then swapped digits of which the first is the parity. */
    const char *nibbles = hex_text(modem->arena, bytes_slice(file, 1, file.len ? file.data[0] : 0));
    struct buf digits = {.arena = modem->arena};
    for (size_t i = 1; i < strlen(nibbles) && nibbles[i ^ 1] <= '9'; i++)
        buf_byte(&digits, (uint8_t)nibbles[i ^ 1]);
    if (!digits.len)
        return MODEM_CARD_FAILURE;
    modem_say(modem, "%s", buf_text(&digits));
    return "OK";
}

bool modem_apdu(struct modem *modem, const char *parameters, size_t index, struct bytes *apdu)
{
    int64_t digits;
    return modem_number(modem, parameters, index, INT64_MAX, &digits) &&
           modem_hex(modem, parameters, index + 1, SIZE_MAX, apdu) && (size_t)digits == 2 * apdu->len &&
           apdu->len >= APDU_HEADER_SIZE;
}

const char *modem_generic_access(struct modem *modem, const char *parameters)
{
    struct bytes apdu;
    if (!modem_apdu(modem, parameters, 0, &apdu))
        return MODEM_BAD_PARAMETERS;
    const struct bytes reply = modem->harness->exchange(modem->harness, apdu);
    modem_say(modem, "+CSIM: %zu,\"%s\"", 2 * reply.len, hex_text(modem->arena, reply));
    return "OK";
}

const char *modem_restricted_access(struct modem *modem, const char *parameters)
{
    static const uint8_t allowed[] = {INS_READ_BINARY,   INS_READ_RECORD,   INS_GET_RESPONSE,
                                      INS_UPDATE_BINARY, INS_UPDATE_RECORD, INS_STATUS,
                                      INS_RETRIEVE_DATA, INS_SET_DATA};
    enum {
        COMMAND,
        FILE_ID,
        P1,
        P2,
        P3,
        DATA,
        PATH
    };
    int64_t numbers[DATA];
    struct bytes data, path;
    for (size_t i = 0; i < DATA; i++)
        if (!modem_number(modem, parameters, i, i == FILE_ID ? UINT16_MAX : UINT8_MAX, &numbers[i]))
            return MODEM_BAD_PARAMETERS;
    const uint8_t ins = (uint8_t)numbers[COMMAND];
    if (!memchr(allowed, ins, sizeof allowed) || !modem_hex(modem, parameters, DATA, LONGEST_LC, &data) ||
        !modem_hex(modem, parameters, PATH, LONGEST_LC - 2, &path))
        return MODEM_BAD_PARAMETERS;
    struct bytes reply = {0};
    if (ins != INS_STATUS)
        reply = select_file(modem, path, (uint16_t)numbers[FILE_ID]);
    if (ins == INS_STATUS || (ins != INS_GET_RESPONSE && status_is_success(reply_status(reply)))) {
        const bool uicc_class = ins == INS_STATUS || ins == INS_RETRIEVE_DATA || ins == INS_SET_DATA;
        reply =
            modem_send(modem, (struct apdu){uicc_class ? CLASS_UICC : CLASS_ISO, ins, (uint8_t)numbers[P1],
                                            (uint8_t)numbers[P2], data, data.len ? 0 : (size_t)numbers[P3]});
    }
    if (!reply.len)
        return MODEM_CARD_FAILURE;
    const uint16_t status = reply_status(reply);
    modem_say(modem, reply.len > 2 ? "+CRSM: %d,%d,\"%s\"" : "+CRSM: %d,%d%s", status >> 8, status & 0xFF,
              hex_text(modem->arena, reply_data(reply)));
    return "OK";
}
