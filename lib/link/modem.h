/* A modem for a host stack (TS 27.007), with the bench's card in it. It is given text and answers with text.
 */
#ifndef STK_LINK_MODEM_H
#define STK_LINK_MODEM_H

#include "lib/link/reader.h"
#include "lib/link/terminal.h"

/* A zeroed struct is a modem that is switched off. */
struct modem {
    struct reader card; /* First, so that it leads back to the modem. */
    struct bench *bench;
    struct arena *arena; /* Both are set by modem_begin(). */
    struct buf output;

    bool activated;    /* The host has sent +CUSATA, so it follows the standard to the letter. */
    bool toolkit_open; /* The host is ready for proactive commands. */
    bool in_session;   /* A proactive command awaits its response. */
    bool awaits_pdu;   /* After the prompt of +CMGS. */
    char call[82];     /* The number of the call in progress, or "". */
    uint8_t profile[255];
    size_t profile_len;
};

/* Before each call below: where it allocates, and where `output` grows. */
void modem_begin(struct modem *modem, struct arena *arena);
/* Puts in the card of a new sequence, and gives up what the last one left unfinished. */
void modem_insert_card(struct modem *modem, struct bench *bench);
/* One command line without its CR. */
void modem_command(struct modem *modem, const char *line);
/* What the host sent after the prompt; NULL if it cancelled. */
void modem_pdu(struct modem *modem, const char *hex);
/* Fetches a pending proactive command for the host, if that is due. */
bool modem_poll(struct modem *modem);

/* ---- For the commands ---- */

PRINTF_LIKE(2, 3) void modem_say(struct modem *modem, const char *format, ...);
/* The parameter at `index`, without quotes; "" if it is left out. */
NEVER_NULL const char *modem_parameter(struct modem *modem, const char *parameters, size_t index);

/* Each takes what follows the '=', and returns its final result, or NULL if it has said that itself. */
const char *modem_imsi(struct modem *modem, const char *parameters);
const char *modem_generic_access(struct modem *modem, const char *parameters);
const char *modem_restricted_access(struct modem *modem, const char *parameters);
const char *modem_write_profile(struct modem *modem, const char *parameters);
const char *modem_activate(struct modem *modem, const char *parameters);
const char *modem_terminal_response(struct modem *modem, const char *parameters);
const char *modem_envelope(struct modem *modem, const char *parameters);

#endif
