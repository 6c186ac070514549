/* A modem for a host stack (TS 27.007), with the harness's card in it. It takes and gives text. */
#ifndef STK_LINK_MODEM_MODEM_H
#define STK_LINK_MODEM_MODEM_H

#include "lib/link/reader/reader.h"
#include "lib/link/terminal/terminal.h"

#define MODEM_USSD_OPERATION "process_unstructured_ss_request"

/* TS 27.007 clause 9.2.1. */
#define MODEM_NOT_ALLOWED "+CME ERROR: 3"
#define MODEM_CARD_FAILURE "+CME ERROR: 13"
#define MODEM_MEMORY_FULL "+CME ERROR: 20"
#define MODEM_NOT_FOUND "+CME ERROR: 22"
#define MODEM_BAD_PARAMETERS "+CME ERROR: 50"

enum call_state {
    CALL_NONE,
    CALL_DUE,    /* Dialled, and to be set up once no other call is active. */
    CALL_ACTIVE, /* From here on, in the order of +CLCC. */
    CALL_HELD,
    CALL_DIALLING,
    CALL_ALERTING,
    CALL_INCOMING,
    CALL_WAITING,
};

struct modem_call {
    enum call_state state;
    bool incoming;
    char number[82];
};

/* What holds up the final result of the host's command. */
enum modem_wait {
    WAIT_NOTHING,
    WAIT_RP_ACK,
    WAIT_HOLD,
    WAIT_RETRIEVE,
    WAIT_TURN, /* The call is held; the rest is for modem_poll(), which may touch the harness. */
};

/* The bytes beyond `len` are 0. */
struct modem_profile {
    uint8_t data[LONGEST_LC];
    size_t len;
};

/* What +CUSATD asks of the card's next start-up. */
struct modem_start {
    bool default_profile, halts, notifies;
};

struct modem;
typedef const char *modem_pdu_taker(struct modem *modem, struct bytes pdu);

/* A zeroed struct is a modem that is switched off. */
struct modem {
    struct reader card; /* First, so that it leads back to the modem. */
    struct harness *harness;
    struct arena *arena; /* Both are set by modem_begin(). */
    struct buf output;

    bool numbers_errors; /* +CMEE=1 */
    bool activated;      /* The host has sent +CUSATA, so it follows the standard to the letter. */
    bool toolkit_open;   /* The host is ready for proactive commands. */
    bool in_session;     /* A proactive command awaits its response. */
    struct modem_profile written[2], downloaded; /* The TE's and the MT's; what the card was sent. */
    struct modem_start next_start;
    bool halted;       /* The card's start-up waits for +CUSATA. */
    uint32_t channels; /* A bit for each logical channel that +CCHO has opened. */
    uint8_t operator_format;
    bool asleep, radio_off; /* +CFUN=0 and +CFUN=4. */

    enum modem_wait waits_for;
    struct modem_call calls[7], *to_retrieve;
    bool unlisted_change; /* The network has changed a call, which the host learns only from +CLCC. */

    modem_pdu_taker *takes_pdu; /* After a prompt. */
    size_t pdu_length;
    uint8_t reference;      /* The last TP-MR. */
    bool host_acknowledges; /* +CSMS=1 */
    bool unacknowledged, refusing;
    bool in_ussd;
};

/* Before each call below: where it allocates, and where `output` grows. */
void modem_begin(struct modem *modem, struct arena *arena);
/* Puts in the card of a new sequence, and gives up what the last one left unfinished. */
void modem_insert_card(struct modem *modem, struct harness *harness);
/* One command line without its CR. */
void modem_command(struct modem *modem, const char *line);
/* What the host sent after the prompt; NULL if it cancelled. */
void modem_pdu(struct modem *modem, const char *hex);
/* Does what is due without a command: it fetches a proactive command, or goes on with a call. */
bool modem_poll(struct modem *modem);
/* Passes a message of the network on to the host. It does not touch the harness. */
bool modem_deliver(struct modem *modem, const struct value *message, struct error *error);

/* ---- For the commands ---- */

PRINTF_LIKE(2, 3) void modem_say(struct modem *modem, const char *format, ...);
/* The parameter at `index`, without quotes; "" if it is left out. */
NEVER_NULL const char *modem_parameter(struct modem *modem, const char *parameters, size_t index);
/* One that is left out is 0, or empty. */
bool modem_number(struct modem *modem, const char *parameters, size_t index, int64_t highest, int64_t *out);
bool modem_hex(struct modem *modem, const char *parameters, size_t index, size_t longest, struct bytes *out);
/* Two parameters: the number of hex digits, and those digits. */
bool modem_apdu(struct modem *modem, const char *parameters, size_t index, struct bytes *apdu);

/* The card's whole reply; empty if it makes no sense. */
struct bytes modem_send(struct modem *modem, struct apdu command);
/* Resets the card, and goes on as +CUSATD has asked. */
void modem_start_card(struct modem *modem);
/* Gives the final result that was held up. */
void modem_finish(struct modem *modem, const char *result);
/* Tells the harness of a message to the network. */
void modem_report(struct modem *modem, const char *name, const struct value *fields);
/* The data of a command on that file of the USIM; empty if it fails. */
struct bytes modem_access_file(struct modem *modem, uint16_t file, struct apdu command);
bool modem_resume_call(struct modem *modem);
void modem_drop_calls(struct modem *modem);
void modem_drop_messages(struct modem *modem);

/* Each takes what follows the '=', and returns its final result, or NULL if it sees to that itself. */
const char *modem_imsi(struct modem *modem, const char *parameters);
const char *modem_generic_access(struct modem *modem, const char *parameters);
const char *modem_restricted_access(struct modem *modem, const char *parameters);
const char *modem_open_channel(struct modem *modem, const char *parameters);
const char *modem_close_channel(struct modem *modem, const char *parameters);
const char *modem_channel_access(struct modem *modem, const char *parameters);
const char *modem_set_start(struct modem *modem, const char *parameters);
const char *modem_tell_start(struct modem *modem, const char *parameters);
const char *modem_read_profile(struct modem *modem, const char *parameters);
const char *modem_write_profile(struct modem *modem, const char *parameters);
const char *modem_activate(struct modem *modem, const char *parameters);
const char *modem_terminal_response(struct modem *modem, const char *parameters);
const char *modem_envelope(struct modem *modem, const char *parameters);
const char *modem_dial(struct modem *modem, const char *parameters);
const char *modem_answer(struct modem *modem, const char *parameters);
const char *modem_hang_up(struct modem *modem, const char *parameters);
const char *modem_hold(struct modem *modem, const char *parameters);
const char *modem_list_calls(struct modem *modem, const char *parameters);
const char *modem_tone(struct modem *modem, const char *parameters);
const char *modem_message_service(struct modem *modem, const char *parameters);
const char *modem_send_message(struct modem *modem, const char *parameters);
const char *modem_acknowledge(struct modem *modem, const char *parameters);
const char *modem_send_ussd(struct modem *modem, const char *parameters);

/* ---- For modem_deliver() ---- */

bool modem_call_arrives(struct modem *modem, const struct value *message, struct error *error);
bool modem_call_progresses(struct modem *modem, const struct value *message, struct error *error);
bool modem_call_ends(struct modem *modem, const struct value *message, struct error *error);
bool modem_hold_answered(struct modem *modem, const struct value *message, struct error *error);
bool modem_retrieved(struct modem *modem, const struct value *message, struct error *error);
bool modem_submit_answered(struct modem *modem, const struct value *message, struct error *error);
bool modem_message_arrives(struct modem *modem, const struct value *message, struct error *error);
bool modem_page_arrives(struct modem *modem, const struct value *message, struct error *error);
bool modem_ussd_answered(struct modem *modem, const struct value *message, struct error *error);

#endif
