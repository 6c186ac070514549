#include "lib/trace/get_response.h"

#include "lib/trace/meaning/instruction.h"

enum {
    LONGEST_JOINED = 65536,
};

static bool is_get_response(struct bytes apdu)
{
    return apdu.len >= APDU_HEADER_SIZE && apdu.data[1] == INS_GET_RESPONSE;
}

bool get_response_is_stalled(const struct held_exchange *held, const struct event *exchange)
{
    if (!is_get_response(exchange->apdu) || exchange->reply.len != 2)
        return false;
    const uint16_t status = reply_status(exchange->reply);
    return status_has_more(status) || (status >> 8 == SW1_WRONG_LE && held->after_wrong_le);
}

/* In T=0 a warning too can leave data to fetch (TS 102 221 clause 7.3.1.1.4). */
bool held_start(struct held_exchange *held, const struct trace_event *item)
{
    const struct bytes apdu = item->event.apdu, reply = item->event.reply;
    const uint16_t status = reply_status(reply);
    const bool warns = status_is_warning(status) && reply.len == 2 && apdu.len > T0_HEADER_SIZE &&
                       apdu.data[1] != INS_VERIFY_PIN;
    if ((!warns && !status_has_more(status)) || apdu.len < APDU_HEADER_SIZE || item->modem ||
        get_response_is_stalled(held, &item->event))
        return false;
    held->holding = true;
    held->item = *item;
    held->apdu.len = held->reply.len = 0;
    buf_add(&held->apdu, apdu);
    buf_add(&held->reply, reply);
    held->warning = warns || status >> 8 == SW1_DOWNLOAD_ERROR ? status : 0;
    return true;
}

enum joining held_join(struct held_exchange *held, const struct event *exchange)
{
    const uint16_t status = reply_status(exchange->reply);
    if (!is_get_response(exchange->apdu) ||
        apdu_channel(exchange->apdu.data[0]) != apdu_channel(held->apdu.data[0]) ||
        status_is_refusal(status) || get_response_is_stalled(held, exchange) ||
        held->reply.len > LONGEST_JOINED)
        return NOT_JOINED;
    if (status >> 8 == SW1_WRONG_LE)
        return JOINED_PART;
    held->reply.len -= 2;
    buf_add(&held->reply, exchange->reply);
    return status_has_more(status) ? JOINED_PART : JOINED_ALL;
}

const struct trace_event *held_release(struct held_exchange *held, uint16_t *warning)
{
    held->holding = false;
    held->item.event.apdu = buf_bytes(&held->apdu);
    held->item.event.reply = buf_bytes(&held->reply);
    *warning = held->warning != reply_status(held->item.event.reply) ? held->warning : 0;
    return &held->item;
}
