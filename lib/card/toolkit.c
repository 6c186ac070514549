/* The card's side of the proactive protocol (TS 102 221 clauses 7.4.2 and 11.2). */
#include "lib/card/commands.h"

void card_propose(struct card *card, struct bytes command)
{
    card->driven = true;
    held_set(&card->session.toolkit.command, command);
}

size_t card_pending(const struct card *card)
{
    const struct toolkit *toolkit = &card->session.toolkit;
    return toolkit->profile_received && !toolkit->response_due ? toolkit->command.len : 0;
}

void card_answer_envelope(struct card *card, struct bytes data, uint16_t status)
{
    card->driven = true;
    held_set(&card->session.toolkit.envelope_data, data);
    card->session.toolkit.envelope_status = status;
}

uint16_t command_terminal_profile(struct exchange *exchange)
{
    exchange->card->session.toolkit.profile_received = true;
    return SW_OK;
}

uint16_t command_fetch(struct exchange *exchange)
{
    struct toolkit *toolkit = &exchange->card->session.toolkit;
    if (!card_pending(exchange->card))
        return SW_CONDITIONS_OF_USE;
    const uint16_t status = exchange_give(exchange, held_bytes(&toolkit->command));
    if (status == SW_OK) {
        toolkit->command.len = 0;
        toolkit->response_due = true;
    }
    return status;
}

uint16_t command_terminal_response(struct exchange *exchange)
{
    struct toolkit *toolkit = &exchange->card->session.toolkit;
    if (!toolkit->response_due)
        return SW_CONDITIONS_OF_USE;
    toolkit->response_due = false;
    return SW_OK;
}

uint16_t command_envelope(struct exchange *exchange)
{
    struct toolkit *toolkit = &exchange->card->session.toolkit;
    const uint16_t status = toolkit->envelope_status ? toolkit->envelope_status : SW_OK;
    if (status == SW_OK || status_is_warning(status))
        buf_add(&exchange->out, held_bytes(&toolkit->envelope_data));
    toolkit->envelope_data.len = 0;
    toolkit->envelope_status = SW_OK;
    return status;
}
