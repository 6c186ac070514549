/* The modem's side of the card: file access (TS 27.007 clauses 8.17 and 8.18) and the toolkit (clause 12). */
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/link/modem/modem.h"

enum {
    EF_IMSI = 0x6F07,
};

static const char not_allowed[] = "+CME ERROR: 3", card_failure[] = "+CME ERROR: 13",
                  bad_parameters[] = "+CME ERROR: 50";

static bool transmit(struct reader *reader, struct arena *arena, struct bytes apdu, struct bytes *reply,
                     struct error *error)
{
    (void)error;
    struct harness *harness = ((struct modem *)reader)->harness;
    *reply = bytes_copy(arena, harness->exchange(harness, apdu));
    return true;
}

/* Empty if the card's reply makes no sense. */
static struct bytes send_command(struct modem *modem, struct apdu command)
{
    struct bytes reply;
    struct error error;
    return reader_command(&modem->card, modem->arena, &command, &reply, &error) ? reply : (struct bytes){0};
}

static void download_profile(struct modem *modem)
{
    const struct bytes written = {modem->profile, modem->profile_len};
    const struct bytes profile_download_only = BYTES(0x01);
    send_command(modem, (struct apdu){CLASS_UICC, INS_TERMINAL_PROFILE,
                                      .data = written.len ? written : profile_download_only});
}

void modem_insert_card(struct modem *modem, struct harness *harness)
{
    static const struct reader_ops ops = {.transmit = transmit};
    modem->card.ops = &ops;
    modem->harness = harness;
    if (modem->in_session) {
        modem_say(modem, "+CUSATEND");
        modem->in_session = modem->toolkit_open = false;
    }
    if (modem->waits_for)
        modem_finish(modem, "ERROR");
    if (modem->in_ussd)
        modem_say(modem, "+CUSD: 2"); /* Ended by the network. */
    modem->in_ussd = modem->unacknowledged = false;
    modem_drop_calls(modem);
    harness->reset(harness);
    download_profile(modem);
    const struct bytes usim = BYTES(0xA0, 0x00, 0x00, 0x00, 0x87, 0x10, 0x02);
    send_command(modem, (struct apdu){CLASS_ISO, INS_SELECT, SELECT_BY_AID, RETURN_NOTHING, usim});
}

static bool hex_parameter(struct modem *modem, const char *parameters, size_t index, size_t longest,
                          struct bytes *out)
{
    struct error error;
    return hex_parse(modem->arena, modem_parameter(modem, parameters, index), out, &error) &&
           out->len <= longest;
}

/* One that is left out is 0. */
static bool number_parameter(struct modem *modem, const char *parameters, size_t index, int64_t highest,
                             int64_t *out)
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
    return send_command(modem, (struct apdu){CLASS_ISO, INS_SELECT, SELECT_FROM_MF, RETURN_FCP,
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
    return reply_data(send_command(modem, command));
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
        return card_failure;
    modem_say(modem, "%s", buf_text(&digits));
    return "OK";
}

const char *modem_generic_access(struct modem *modem, const char *parameters)
{
    int64_t digits;
    struct bytes apdu;
    if (!number_parameter(modem, parameters, 0, INT64_MAX, &digits) ||
        !hex_parameter(modem, parameters, 1, SIZE_MAX, &apdu) || (size_t)digits != 2 * apdu.len ||
        apdu.len < APDU_HEADER_SIZE)
        return bad_parameters;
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
        if (!number_parameter(modem, parameters, i, i == FILE_ID ? UINT16_MAX : UINT8_MAX, &numbers[i]))
            return bad_parameters;
    const uint8_t ins = (uint8_t)numbers[COMMAND];
    if (!memchr(allowed, ins, sizeof allowed) || !hex_parameter(modem, parameters, DATA, LONGEST_LC, &data) ||
        !hex_parameter(modem, parameters, PATH, LONGEST_LC - 2, &path))
        return bad_parameters;
    struct bytes reply = {0};
    if (ins != INS_STATUS)
        reply = select_file(modem, path, (uint16_t)numbers[FILE_ID]);
    if (ins == INS_STATUS || (ins != INS_GET_RESPONSE && status_is_success(reply_status(reply)))) {
        const bool uicc_class = ins == INS_STATUS || ins == INS_RETRIEVE_DATA || ins == INS_SET_DATA;
        reply = send_command(modem,
                             (struct apdu){uicc_class ? CLASS_UICC : CLASS_ISO, ins, (uint8_t)numbers[P1],
                                           (uint8_t)numbers[P2], data, data.len ? 0 : (size_t)numbers[P3]});
    }
    if (!reply.len)
        return card_failure;
    const uint16_t status = reply_status(reply);
    modem_say(modem, reply.len > 2 ? "+CRSM: %d,%d,\"%s\"" : "+CRSM: %d,%d%s", status >> 8, status & 0xFF,
              hex_text(modem->arena, reply_data(reply)));
    return "OK";
}

const char *modem_write_profile(struct modem *modem, const char *parameters)
{
    struct bytes profile;
    if (!text_is(modem_parameter(modem, parameters, 0), "0"))
        return not_allowed;
    if (!hex_parameter(modem, parameters, 1, sizeof modem->profile, &profile))
        return bad_parameters;
    modem->profile_len = profile.len;
    if (profile.len)
        memcpy(modem->profile, profile.data, profile.len);
    return "OK";
}

const char *modem_activate(struct modem *modem, const char *parameters)
{
    enum {
        ENABLE = 1,
        DOWNLOAD = 2
    };
    int64_t action;
    if (!number_parameter(modem, parameters, 0, ENABLE | DOWNLOAD, &action))
        return bad_parameters;
    if (action & DOWNLOAD)
        download_profile(modem);
    if (action & ENABLE)
        modem->activated = modem->toolkit_open = true;
    modem_say(modem, "+CUSATA: 3,1");
    return "OK";
}

bool modem_poll(struct modem *modem)
{
    if (modem_resume_call(modem))
        return true;
    const bool host_is_ready = modem->toolkit_open && !modem->in_session && !modem->unlisted_change;
    const size_t length = host_is_ready ? modem->harness->pending(modem->harness) : 0;
    if (!length)
        return false;
    const struct bytes command =
        reply_data(send_command(modem, (struct apdu){CLASS_UICC, INS_FETCH, .le = length}));
    modem->in_session = command.len > 0;
    if (modem->in_session)
        modem_say(modem, "+CUSATP: \"%s\"", hex_text(modem->arena, command));
    return modem->in_session;
}

const char *modem_terminal_response(struct modem *modem, const char *parameters)
{
    struct bytes response;
    if (!hex_parameter(modem, parameters, 0, LONGEST_LC, &response) || !response.len)
        return bad_parameters;
    /* It would be a late answer to the last sequence, and must not count for this one. */
    if (!modem->toolkit_open)
        return not_allowed;
    const uint16_t status =
        reply_status(send_command(modem, (struct apdu){CLASS_UICC, INS_TERMINAL_RESPONSE, .data = response}));
    if (!status_is_success(status))
        return card_failure;
    modem->in_session = false;
    modem_say(modem, "OK");
    if (!modem->harness->pending(modem->harness))
        modem_say(modem, "+CUSATEND");
    return NULL;
}

const char *modem_envelope(struct modem *modem, const char *parameters)
{
    struct bytes envelope;
    if (!hex_parameter(modem, parameters, 0, LONGEST_LC, &envelope) || !envelope.len)
        return bad_parameters;
    const struct bytes reply =
        send_command(modem, (struct apdu){CLASS_UICC, INS_ENVELOPE, .data = envelope, .le = LONGEST_LE});
    const uint16_t status = reply_status(reply);
    if (status == SW_TOOLKIT_BUSY)
        modem_say(modem, "+CUSATE: \"\",1");
    else if (reply.len > 2) /* oFono, which never sends +CUSATA, has a spelling of its own. */
        modem_say(modem, "+CUSATE%s: \"%s\"", modem->activated ? "" : "R",
                  hex_text(modem->arena, reply_data(reply)));
    else if (!status_is_success(status))
        return card_failure;
    return "OK";
}
