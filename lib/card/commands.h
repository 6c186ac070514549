/* Inside lib/card: what a card session holds, and the commands that act on it. */
#ifndef STK_CARD_COMMANDS_H
#define STK_CARD_COMMANDS_H

#include "lib/card/card.h"
#include "lib/card/store.h"
#include "lib/coding/apdu.h"
#include "lib/ota/assembly.h"

/* Bytes that wait for the terminal, held by value so that a session can be copied. */
struct held {
    uint8_t data[LONGEST_LE];
    size_t len;
};

/* The tag pointer, and the block of its object that went last. Zeroed, there is none. */
struct retrieval {
    file_index ef;
    uint32_t tag;
    size_t start, end;
    size_t offset;     /* Of the object in the file. */
    uint64_t revision; /* Of the store, when that was so. */
};

/* The list of tags that RETRIEVE DATA last gave, and the file and the store's revision that it holds for. */
struct tag_list {
    file_index ef;
    uint64_t revision;
    struct buf object;
};

/* The object that SET DATA is sending. Zeroed, there is none. */
struct transfer {
    file_index ef;
    uint32_t tag;
    size_t size, last_block;
};

struct channel {
    bool open;
    file_index directory, ef, application;
    size_t record; /* The record pointer; 0 while it is undefined. */
    struct retrieval retrieval;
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
    struct channel channels[LOGICAL_CHANNELS];
    bool verified[PIN_COUNT];
    bool extended_channels;
    struct transfer transfer;
    struct toolkit toolkit;
    struct applet_session applet;
};

struct suspension {
    bool stored;
    uint8_t token[8];
    struct session session;
};

/* What a script leaves for the next of its chain. Without an application, there is no chain. */
struct remote_chain {
    const struct remote_application *application;
    bool outlasts_reset;
    struct channel context;
};

struct remote_state {
    struct assembly assembly;
    struct remote_chain chain;
    struct buf queue;  /* Proactive commands, end to end. They come before the applet's. */
    bool response_due; /* To one of those. */
};

struct card {
    struct store store;
    struct session session;
    struct suspension suspension;
    struct held response; /* For GET RESPONSE on `response_channel`. */
    const struct channel *response_channel;
    struct buf reply;
    struct buf incoming_object; /* What has come of the session's transfer. */
    struct tag_list tag_list;
    struct remote_state remote;
    bool driven; /* Proactive commands come from card_propose(), and the test applet does nothing. */
};

struct exchange {
    struct card *card;
    struct store *store;
    struct channel *channel;
    struct apdu apdu;
    bool whole;     /* T=0 cannot carry this APDU, so its Le is an upper limit, and data comes at once. */
    bool remote;    /* It comes from remote management, which needs no PIN or key. */
    struct buf out; /* The response data. */
};

/* Carries out a command that has been parsed, on the channel that is set. Returns the status word. */
uint16_t exchange_run(struct exchange *exchange);
void held_set(struct held *held, struct bytes bytes);
struct bytes held_bytes(const struct held *held);
/* For a command that sends no data: answers with `data` if Le suits its length, else says 6C xx. */
uint16_t exchange_give(struct exchange *exchange, struct bytes data);

bool access_granted(const struct exchange *exchange, enum ef_condition condition);
/* The key reference that meets a condition, or 0. */
uint8_t access_key_reference(enum ef_condition condition);
/* TS 102 221 clause 11.1.1.3. */
void fcp_put(struct buf *out, struct store *store, file_index index);
/* The security attributes in it. It may add a file, so `file` must not point into the store. */
void rules_put(struct buf *out, struct store *store, const struct card_file *file);

/* Finds the EF with that SFI, which becomes current, or with 0 the current EF. The status word says whether
 * its structure suits the command, and whether the operation is allowed. */
uint16_t open_ef(const struct exchange *exchange, uint8_t sfi, bool records, enum operation operation,
                 struct card_file **file);

/* Each returns the status word. */
typedef uint16_t command_handler(struct exchange *exchange);
command_handler command_select, command_status, command_activate, command_deactivate;
command_handler command_read_binary, command_update_binary, command_read_record, command_update_record;
command_handler command_search_record, command_increase, command_retrieve_data, command_set_data;
command_handler command_verify_pin, command_change_pin, command_disable_pin, command_enable_pin;
command_handler command_unblock_pin, command_authenticate, command_get_identity;
command_handler command_manage_channel, command_terminal_capability, command_get_challenge, command_suspend;
command_handler command_terminal_profile, command_fetch, command_terminal_response, command_envelope;

#endif
