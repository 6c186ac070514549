/* What a card says about its PINs, so that none is presented without knowing the risk. */
#ifndef STK_CARD_CLIENT_PIN_STATUS_H
#define STK_CARD_CLIENT_PIN_STATUS_H

#include "lib/card/client/client.h"

enum {
    ATTEMPTS_UNKNOWN = -1,
    ATTEMPTS_NOT_NEEDED = -2, /* It is verified already, or disabled. */
    ATTEMPTS_NO_SUCH_KEY = -3,
};

/* TS 102 221 table 9.3. */
enum {
    REFERENCE_FIRST_PIN = 0x01,
    REFERENCE_LAST_PIN = 0x08,
    REFERENCE_ADM = 0x0A,
    REFERENCE_UNIVERSAL_PIN = 0x11,
    REFERENCE_LOCAL = 0x80, /* Added to an application's PIN, it gives that application's PIN2. */
};

enum pin_finding {
    PIN_WANTED,
    PIN_NOT_NEEDED,
    PIN_UNCERTAIN, /* The template is missing, or allows several. The reference is then the likeliest. */
    PIN_UNLISTED,
};

/* The PIN, or with `local` the PIN2, that a directory's PIN status template asks for (TS 102 221 clause 9.5).
 */
enum pin_finding pin_template_find(struct bytes template, bool local, uint8_t *reference);
/* Whether a 2G card's description of a directory says that CHV1 is disabled. */
bool chv1_is_disabled(struct bytes directory);
/* Asks how many attempts the PIN, key or PUK that `command` presents has left. It uses none, and changes no
 * selection. False only if the card has gone. */
bool pin_attempts_left(const struct client_port *port, struct arena *arena, const struct apdu *command,
                       int *attempts, struct error *error);
/* The same from a 2G card's description of a directory. */
int chv_attempts_left(struct bytes directory, const struct apdu *command);

#endif
