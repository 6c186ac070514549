/* Logical channels that the host opens on the card (TS 27.007 clauses 8.43, 8.45 and 8.46). A session's
 * identifier is its channel's number. */
#include "lib/base/hex.h"
#include "lib/link/modem/modem.h"

enum {
    LONGEST_DF_NAME = 16,
    FIRST_FURTHER_CHANNEL = 4,
    CLASS_FURTHER = 0x40,
};

/* TS 102 221 clause 10.1.1. Secure messaging has one bit in the further classes, and two in the first. */
static uint8_t class_on_channel(uint8_t cla, uint8_t channel)
{
    const bool secure = cla & (cla & CLASS_FURTHER ? 0x20 : 0x0C);
    if (channel >= FIRST_FURTHER_CHANNEL)
        return (uint8_t)((cla & 0x90) | CLASS_FURTHER | (secure ? 0x20 : 0) |
                         (channel - FIRST_FURTHER_CHANNEL));
    return (uint8_t)((cla & CLASS_FURTHER ? (cla & 0x90) | (secure ? 0x08 : 0) : cla & 0xBC) | channel);
}

static void close_channel(struct modem *modem, uint8_t channel)
{
    modem_send(modem, (struct apdu){CLASS_ISO, INS_MANAGE_CHANNEL, P1_CLOSE_CHANNEL, channel});
    modem->channels &= ~(UINT32_C(1) << channel);
}

/* 0 if the first parameter names no open session. */
static uint8_t session_named(struct modem *modem, const char *parameters)
{
    int64_t channel;
    const bool open = modem_number(modem, parameters, 0, LOGICAL_CHANNELS - 1, &channel) &&
                      modem->channels & UINT32_C(1) << channel;
    return open ? (uint8_t)channel : 0;
}

const char *modem_open_channel(struct modem *modem, const char *parameters)
{
    struct bytes name;
    if (!modem_hex(modem, parameters, 0, LONGEST_DF_NAME, &name) || !name.len)
        return MODEM_BAD_PARAMETERS;
    const struct bytes number =
        reply_data(modem_send(modem, (struct apdu){CLASS_ISO, INS_MANAGE_CHANNEL, .le = 1}));
    if (number.len != 1 || !number.data[0] || number.data[0] >= LOGICAL_CHANNELS)
        return MODEM_MEMORY_FULL;
    const uint8_t channel = number.data[0];
    const struct apdu select = {class_on_channel(CLASS_ISO, channel), INS_SELECT, SELECT_BY_AID,
                                RETURN_NOTHING, name};
    if (!status_is_success(reply_status(modem_send(modem, select)))) {
        close_channel(modem, channel);
        return MODEM_NOT_FOUND;
    }
    modem->channels |= UINT32_C(1) << channel;
    modem_say(modem, "%d", channel);
    return "OK";
}

const char *modem_close_channel(struct modem *modem, const char *parameters)
{
    const uint8_t channel = session_named(modem, parameters);
    if (!channel)
        return MODEM_BAD_PARAMETERS;
    close_channel(modem, channel);
    modem_say(modem, "+CCHC");
    return "OK";
}

const char *modem_channel_access(struct modem *modem, const char *parameters)
{
    const uint8_t channel = session_named(modem, parameters);
    struct bytes given;
    if (!channel || !modem_apdu(modem, parameters, 1, &given))
        return MODEM_BAD_PARAMETERS;
    if (given.data[1] == INS_MANAGE_CHANNEL)
        return MODEM_NOT_ALLOWED;
    uint8_t *apdu = arena_copy(modem->arena, given.data, given.len);
    apdu[0] = class_on_channel(apdu[0], channel);
    const struct bytes reply = modem->harness->exchange(modem->harness, (struct bytes){apdu, given.len});
    modem_say(modem, "+CGLA: %zu,\"%s\"", 2 * reply.len, hex_text(modem->arena, reply));
    return "OK";
}
