/* From an APDU to its command, and from the command's result to a T=0 reply (TS 102 221 clause 7.3.1). */
#include <string.h>

#include "lib/card/applet_parts.h"
#include "lib/card/remote.h"

enum {
    LONGEST_RESPONSE = UINT16_MAX - 2, /* With its status word, it fits a frame of the virtual reader. */
};

enum class_rule {
    ANY_CHANNEL_ISO,  /* 0X, 4X or 6X. */
    ANY_CHANNEL_UICC, /* 8X, CX or EX. */
    BASIC_CHANNEL,    /* 80. */
    EITHER_CLASS,     /* Modems send GET RESPONSE in the class of the command before it. */
};

struct command {
    command_handler *run;
    enum class_rule class_rule;
    bool no_parameters; /* P1 and P2 are 00. */
    bool data_optional;
};

static command_handler command_get_response;

/* TS 102 221 table 10.5. */
static const struct command commands[256] = {
    [INS_SELECT] = {.run = command_select, .data_optional = true},
    [INS_STATUS] = {.run = command_status, .class_rule = ANY_CHANNEL_UICC},
    [INS_READ_BINARY] = {.run = command_read_binary},
    [INS_UPDATE_BINARY] = {.run = command_update_binary},
    [INS_READ_RECORD] = {.run = command_read_record},
    [INS_UPDATE_RECORD] = {.run = command_update_record},
    [INS_SEARCH_RECORD] = {.run = command_search_record},
    [INS_RETRIEVE_DATA] = {.run = command_retrieve_data, .class_rule = ANY_CHANNEL_UICC},
    [INS_SET_DATA] = {.run = command_set_data, .class_rule = ANY_CHANNEL_UICC},
    [INS_INCREASE] = {.run = command_increase, .class_rule = ANY_CHANNEL_UICC},
    [INS_VERIFY_PIN] = {.run = command_verify_pin, .data_optional = true},
    [INS_CHANGE_PIN] = {.run = command_change_pin},
    [INS_DISABLE_PIN] = {.run = command_disable_pin},
    [INS_ENABLE_PIN] = {.run = command_enable_pin},
    [INS_UNBLOCK_PIN] = {.run = command_unblock_pin, .data_optional = true},
    [INS_DEACTIVATE_FILE] = {.run = command_deactivate, .data_optional = true},
    [INS_ACTIVATE_FILE] = {.run = command_activate, .data_optional = true},
    [INS_AUTHENTICATE] = {.run = command_authenticate},
    [INS_GET_CHALLENGE] = {.run = command_get_challenge, .no_parameters = true},
    [INS_GET_IDENTITY] = {.run = command_get_identity, .class_rule = ANY_CHANNEL_UICC},
    [INS_MANAGE_CHANNEL] = {.run = command_manage_channel},
    [INS_TERMINAL_CAPABILITY] = {.run = command_terminal_capability,
                                 .class_rule = ANY_CHANNEL_UICC,
                                 .no_parameters = true},
    [INS_SUSPEND_UICC] = {.run = command_suspend, .class_rule = BASIC_CHANNEL},
    [INS_TERMINAL_PROFILE] = {.run = command_terminal_profile,
                              .class_rule = BASIC_CHANNEL,
                              .no_parameters = true},
    [INS_FETCH] = {.run = command_fetch, .class_rule = BASIC_CHANNEL, .no_parameters = true},
    [INS_TERMINAL_RESPONSE] = {.run = command_terminal_response,
                               .class_rule = BASIC_CHANNEL,
                               .no_parameters = true},
    [INS_ENVELOPE] = {.run = command_envelope, .class_rule = BASIC_CHANNEL, .no_parameters = true},
    [INS_GET_RESPONSE] = {.run = command_get_response, .class_rule = EITHER_CLASS, .no_parameters = true},
};

void held_set(struct held *held, struct bytes bytes)
{
    held->len = smaller(bytes.len, LONGEST_LE);
    if (held->len)
        memmove(held->data, bytes.data, held->len);
}

struct bytes held_bytes(const struct held *held)
{
    return (struct bytes){held->data, held->len};
}

/* 256 is coded as 00. */
static uint16_t status_with_length(uint8_t first, size_t length)
{
    return (uint16_t)(first << 8 | (uint8_t)length);
}

uint16_t exchange_give(struct exchange *exchange, struct bytes data)
{
    if (exchange->whole ? exchange->apdu.le < data.len : exchange->apdu.le != data.len)
        return status_with_length(SW1_WRONG_LE, data.len);
    buf_add(&exchange->out, data);
    return SW_OK;
}

static uint16_t command_get_response(struct exchange *exchange)
{
    struct card *card = exchange->card;
    struct bytes rest = held_bytes(&card->response);
    if (!rest.len || card->response_channel != exchange->channel)
        return SW_CONDITIONS_OF_USE;
    const uint16_t status = exchange_give(exchange, bytes_take(&rest, exchange->apdu.le));
    if (status != SW_OK)
        return status;
    held_set(&card->response, rest);
    return rest.len ? status_with_length(SW1_MORE_DATA, rest.len) : SW_OK;
}

/* TS 102 221 clause 10.1.1. */
static uint16_t check_class(uint8_t cla, const struct command *command)
{
    const bool extended = cla & 0x40;
    if (cla & (extended ? 0x10 : 0x30))
        return SW_UNKNOWN_CLASS;
    if (!command->run)
        return SW_UNKNOWN_INSTRUCTION;
    if (command->class_rule != EITHER_CLASS &&
        (cla & CLASS_UICC) != (command->class_rule == ANY_CHANNEL_ISO ? CLASS_ISO : CLASS_UICC))
        return SW_UNKNOWN_CLASS;
    if (cla & (extended ? 0x20 : 0x0C))
        return SW_NO_SECURE_MESSAGING;
    return command->class_rule == BASIC_CHANNEL && cla != CLASS_UICC ? SW_UNKNOWN_CLASS : SW_OK;
}

/* Only the first block of RETRIEVE DATA names a tag. */
static bool takes_data(const struct apdu *apdu)
{
    return apdu->ins == INS_RETRIEVE_DATA ? apdu->p2 & BLOCK_FIRST : apdu_sends_data(apdu->ins);
}

/* Extended lengths, or a STATUS without P3: a modem that calls a software card sends them (Nordic's nRF91).
 */
static bool is_beyond_t0(const struct apdu *apdu, struct bytes wire)
{
    return wire.len > T0_HEADER_SIZE + 1 ? wire.data[APDU_HEADER_SIZE] == 0
                                         : wire.len == APDU_HEADER_SIZE && apdu->ins == INS_STATUS;
}

static bool lengths_suit(const struct exchange *exchange, const struct command *command)
{
    const struct apdu *apdu = &exchange->apdu;
    if (!takes_data(apdu))
        return !apdu->data.len;
    return apdu->data.len || (command->data_optional && (exchange->whole || apdu->le == LONGEST_LE));
}

/* TS 102 221 clause 11.1.22.3.2. */
static bool may_precede_resume(const struct apdu *apdu)
{
    return (apdu->ins == INS_SELECT && apdu->p1 != SELECT_BY_AID) || apdu->ins == INS_READ_BINARY ||
           apdu->ins == INS_READ_RECORD || apdu->ins == INS_TERMINAL_CAPABILITY ||
           apdu->ins == INS_GET_RESPONSE || apdu->ins == INS_SUSPEND_UICC;
}

static uint16_t check_and_run(struct exchange *exchange, const struct command *command)
{
    if (!lengths_suit(exchange, command))
        return SW_WRONG_LENGTH;
    if (command->no_parameters && (exchange->apdu.p1 || exchange->apdu.p2))
        return SW_WRONG_PARAMETERS;
    if (!may_precede_resume(&exchange->apdu))
        exchange->card->suspension.stored = false;
    return command->run(exchange);
}

uint16_t exchange_run(struct exchange *exchange)
{
    const struct command *command = &commands[exchange->apdu.ins];
    const uint16_t status = check_class(exchange->apdu.cla, command);
    return status == SW_OK ? check_and_run(exchange, command) : status;
}

static uint16_t run_command(struct exchange *exchange, struct bytes wire)
{
    struct card *card = exchange->card;
    struct apdu *apdu = &exchange->apdu;
    const bool parsed = apdu_parse(wire, apdu);
    if (apdu->ins != INS_GET_RESPONSE)
        card->response.len = 0;
    if (wire.len < APDU_HEADER_SIZE)
        return SW_WRONG_LENGTH;
    const struct command *command = &commands[apdu->ins];
    const uint16_t status = check_class(apdu->cla, command);
    if (status != SW_OK)
        return status;
    exchange->channel = &card->session.channels[apdu_channel(apdu->cla)];
    if (!exchange->channel->open)
        return SW_CHANNEL_NOT_SUPPORTED;
    exchange->whole = is_beyond_t0(apdu, wire) && (apdu->le || !apdu->data.len);
    if (!apdu->le) /* T=0 would add a P3 of 00. */
        apdu->le = LONGEST_LE;
    apdu->le = smaller(apdu->le, LONGEST_RESPONSE);
    return parsed ? check_and_run(exchange, command) : SW_WRONG_LENGTH;
}

struct bytes card_exchange(struct card *card, struct bytes apdu)
{
    struct exchange exchange = {.card = card, .store = &card->store, .out = card->reply};
    exchange.out.len = 0;
    uint16_t status = run_command(&exchange, apdu);
    if (remote_react(&exchange, &status))
        applet_offer(card);
    else
        status = applet_react(&exchange, status);
    remote_offer(card);
    /* T=0 carries data one way only, so such an answer waits for GET RESPONSE. */
    const size_t at_once = exchange.whole ? exchange.apdu.le : 0;
    if (exchange.out.len > at_once && takes_data(&exchange.apdu)) {
        held_set(&card->response, bytes_slice(buf_bytes(&exchange.out), at_once, SIZE_MAX));
        card->response_channel = exchange.channel;
        exchange.out.len = at_once;
        if (status == SW_OK)
            status = status_with_length(SW1_MORE_DATA, card->response.len);
    }
    if (status == SW_OK && card_pending(card))
        status = status_with_length(SW1_PROACTIVE, card_pending(card));
    buf_number(&exchange.out, status, 2);
    card->reply = exchange.out;
    return buf_bytes(&card->reply);
}

struct bytes card_reset(struct card *card)
{
    card->session = (struct session){.channels = {{.open = true, .directory = FILE_MF}}};
    card->response.len = card->remote.queue.len = 0;
    card->remote.response_due = false;
    if (!card->remote.chain.outlasts_reset)
        card->remote.chain = (struct remote_chain){0};
    assembly_clear(&card->remote.assembly);
    return card->store.atr;
}

struct card *card_new(struct arena *arena, const struct card_profile *profile)
{
    struct card *card = ARENA_NEW(arena, struct card);
    card->store = store_copy(arena, &profile->store);
    card->reply.arena = card->incoming_object.arena = card->tag_list.object.arena = arena;
    card->remote.queue.arena = card->remote.assembly.arena = arena;
    card_reset(card);
    return card;
}

uint64_t card_revision(const struct card *card)
{
    return card->store.revision;
}
