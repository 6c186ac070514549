/* Logical channels, terminal capabilities and suspension (TS 102 221 clauses 11.1.17 to 11.1.22). */
#include <sys/random.h>

#include "lib/card/commands.h"
#include "lib/coding/tlv.h"

enum {
    STANDARD_CHANNELS = 4,
    TAG_TERMINAL_CAPABILITY = 0xA9,
    TAG_EXTENDED_CHANNELS = 0x81,
    SUSPEND_RESUME = 0x01,
};

/* TS 102 221 has the card choose the number. ISO/IEC 7816-4 also lets the terminal give it in P2. */
static uint16_t open_channel(struct exchange *exchange)
{
    struct session *session = &exchange->card->session;
    const uint8_t limit = session->extended_channels ? LOGICAL_CHANNELS : STANDARD_CHANNELS;
    const uint8_t given = exchange->apdu.p2;
    uint8_t number = given ? given : 1;
    while (!given && number < limit && session->channels[number].open)
        number++;
    if (number >= limit)
        return given ? SW_CHANNEL_NOT_SUPPORTED : SW_FUNCTION_NOT_SUPPORTED;
    if (session->channels[number].open)
        return SW_INCORRECT_PARAMETERS;
    const uint16_t status = given ? SW_OK : exchange_give(exchange, BYTES(number));
    if (status != SW_OK)
        return status;
    /* Clause 8.7: from the basic channel it starts at the MF, and from another where that one is. */
    struct channel *opened = &session->channels[number];
    *opened = (struct channel){.open = true, .directory = FILE_MF};
    if (exchange->channel != session->channels) {
        opened->directory = exchange->channel->directory;
        opened->application = exchange->channel->application;
    }
    return SW_OK;
}

uint16_t command_manage_channel(struct exchange *exchange)
{
    const struct apdu *apdu = &exchange->apdu;
    if (apdu->p1 == 0 && apdu->p2 < LOGICAL_CHANNELS)
        return open_channel(exchange);
    if (apdu->p1 != P1_CLOSE_CHANNEL || apdu->p2 == 0 || apdu->p2 >= LOGICAL_CHANNELS)
        return SW_INCORRECT_PARAMETERS;
    struct channel *channel = &exchange->card->session.channels[apdu->p2];
    if (!channel->open)
        return SW_CHANNEL_NOT_SUPPORTED;
    *channel = (struct channel){0};
    return SW_OK;
}

uint16_t command_terminal_capability(struct exchange *exchange)
{
    struct bytes capabilities;
    struct bytes unused;
    if (!tlv_find(exchange->apdu.data, TLV_BER, TAG_TERMINAL_CAPABILITY, &capabilities))
        return SW_WRONG_DATA;
    exchange->card->session.extended_channels =
        tlv_find(capabilities, TLV_BER, TAG_EXTENDED_CHANNELS, &unused);
    return SW_OK;
}

uint16_t command_get_challenge(struct exchange *exchange)
{
    uint8_t challenge[LONGEST_LE];
    const size_t size = smaller(exchange->apdu.le, sizeof challenge);
    if (getentropy(challenge, size))
        return SW_TECHNICAL_PROBLEM;
    return exchange_give(exchange, (struct bytes){challenge, size});
}

/* -1 for a unit that is not defined. */
static int64_t duration_seconds(struct bytes duration)
{
    static const int64_t units[] = {1, 60, 3600, 86400, 864000};
    return duration.data[0] < COUNT_OF(units) ? units[duration.data[0]] * duration.data[1] : -1;
}

static uint16_t suspend(struct exchange *exchange)
{
    struct card *card = exchange->card;
    struct bytes longest = exchange->apdu.data;
    const struct bytes shortest = bytes_take(&longest, SUSPEND_DURATION_SIZE);
    if (longest.len != SUSPEND_DURATION_SIZE)
        return SW_WRONG_LENGTH;
    if (duration_seconds(shortest) < 0 || duration_seconds(longest) < duration_seconds(shortest))
        return SW_WRONG_DATA;
    if (card->session.toolkit.response_due || card_pending(card))
        return SW_CONDITIONS_OF_USE;
    if (getentropy(card->suspension.token, sizeof card->suspension.token))
        return SW_TECHNICAL_PROBLEM;
    card->suspension.session = card->session;
    card->suspension.stored = true;
    buf_add(&exchange->out, longest);
    buf_add(&exchange->out, (struct bytes){card->suspension.token, sizeof card->suspension.token});
    return SW_OK;
}

static uint16_t resume(struct exchange *exchange)
{
    struct suspension *suspension = &exchange->card->suspension;
    const bool stored = suspension->stored;
    suspension->stored = false;
    if (exchange->apdu.data.len != sizeof suspension->token)
        return SW_WRONG_LENGTH;
    if (!stored)
        return SW_CONDITIONS_OF_USE;
    if (!bytes_equal(exchange->apdu.data, (struct bytes){suspension->token, sizeof suspension->token}))
        return SW_SECURITY_STATUS;
    exchange->card->session = suspension->session;
    return SW_OK;
}

uint16_t command_suspend(struct exchange *exchange)
{
    if (exchange->apdu.p1 > SUSPEND_RESUME || exchange->apdu.p2)
        return SW_INCORRECT_PARAMETERS;
    return exchange->apdu.p1 == SUSPEND_RESUME ? resume(exchange) : suspend(exchange);
}
