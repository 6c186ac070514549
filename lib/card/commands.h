/* Inside lib/card: what a card session holds, and the commands that act on it. */
#ifndef STK_CARD_COMMANDS_H
#define STK_CARD_COMMANDS_H

#include "lib/card/card.h"
#include "lib/card/store.h"
#include "lib/coding/apdu.h"

/* TS 102 221 clause 10.2.1, and TS 31.102 clause 7.3.1. */
enum {
    SW_NOTHING_FOUND = 0x6282,
    SW_SELECTED_DEACTIVATED = 0x6283,
    SW_ATTEMPTS_LEFT = 0x63C0,
    SW_WRONG_LENGTH = 0x6700,
    SW_CHANNEL_NOT_SUPPORTED = 0x6881,
    SW_NO_SECURE_MESSAGING = 0x6882,
    SW_WRONG_STRUCTURE = 0x6981,
    SW_SECURITY_STATUS = 0x6982,
    SW_BLOCKED = 0x6983,
    SW_DATA_INVALIDATED = 0x6984,
    SW_CONDITIONS_OF_USE = 0x6985,
    SW_NO_CURRENT_EF = 0x6986,
    SW_WRONG_DATA = 0x6A80,
    SW_FUNCTION_NOT_SUPPORTED = 0x6A81,
    SW_FILE_NOT_FOUND = 0x6A82,
    SW_RECORD_NOT_FOUND = 0x6A83,
    SW_INCORRECT_PARAMETERS = 0x6A86,
    SW_LENGTH_AGAINST_PARAMETERS = 0x6A87,
    SW_DATA_NOT_FOUND = 0x6A88,
    SW_WRONG_PARAMETERS = 0x6B00,
    SW_UNKNOWN_INSTRUCTION = 0x6D00,
    SW_UNKNOWN_CLASS = 0x6E00,
    SW_TECHNICAL_PROBLEM = 0x6F00,
    SW_MAXIMUM_REACHED = 0x9850,
    SW_INCORRECT_MAC = 0x9862,
    SW_CONTEXT_NOT_SUPPORTED = 0x9864,
};

enum {
    CHANNEL_COUNT = 20,
    REPLY_LIMIT = 256,
    TAG_DF_NAME = 0x84,
};

/* Bytes that wait for the terminal, held by value so that a session can be copied. */
struct held {
    uint8_t data[REPLY_LIMIT];
    size_t len;
};

struct channel {
    bool open;
    file_index directory, ef, application;
    size_t record; /* The record pointer; 0 while it is undefined. */
};

struct toolkit {
    bool profile_received, response_due;
    struct held command, envelope_data;
    uint16_t envelope_status;
};

struct applet_session {
    bool events_registered;
    bool terminal_seen, profile_seen;
    size_t reply_due; /* The offset in EF.TC_IN of a reply that waits for GET RESPONSE, or 0. */
};

/* All that a reset drops. */
struct session {
    struct channel channels[CHANNEL_COUNT];
    bool verified[PIN_COUNT];
    bool extended_channels;
    struct toolkit toolkit;
    struct applet_session applet;
};

struct suspension {
    bool stored;
    uint8_t token[8];
    struct session session;
};

struct card {
    struct store store;
    struct session session;
    struct suspension suspension;
    struct held response; /* For GET RESPONSE on `response_channel`. */
    const struct channel *response_channel;
    struct buf reply;
    bool driven; /* Commands come from outside, and the test applet keeps still. */
};

struct exchange {
    struct card *card;
    struct store *store;
    struct channel *channel;
    struct apdu apdu;
    struct buf out; /* The response data. */
};

void held_set(struct held *held, struct bytes bytes);
struct bytes held_bytes(const struct held *held);
/* For a command that sends no data: answers with `data` if Le is its length, else says 6C xx. */
uint16_t exchange_give(struct exchange *exchange, struct bytes data);

bool access_granted(const struct card *card, enum ef_condition condition);
/* The key reference that meets a condition, or 0. */
uint8_t access_key_reference(enum ef_condition condition);
/* TS 102 221 clause 11.1.1.3. */
void fcp_put(struct buf *out, const struct store *store, const struct card_file *file);

/* Each returns the status word. */
typedef uint16_t command_handler(struct exchange *exchange);
command_handler command_select, command_status, command_activate, command_deactivate;
command_handler command_read_binary, command_update_binary, command_read_record, command_update_record;
command_handler command_search_record, command_increase;
command_handler command_verify_pin, command_change_pin, command_disable_pin, command_enable_pin;
command_handler command_unblock_pin, command_authenticate, command_get_identity;
command_handler command_manage_channel, command_terminal_capability, command_get_challenge, command_suspend;
command_handler command_terminal_profile, command_fetch, command_terminal_response, command_envelope;

#endif
