/* Presenting a PIN or an administrative key without putting the card at risk. */
#ifndef STK_CARD_CLIENT_KEY_H
#define STK_CARD_CLIENT_KEY_H

#include "lib/card/client/client.h"

enum client_key {
    KEY_PIN,
    KEY_PIN2,
    KEY_ADM,
    KEY_COUNT,
};

/* "PIN", "PIN2" or "ADM key". */
NEVER_NULL const char *client_key_name(enum client_key key);
/* The eight bytes for VERIFY, from 4 to 8 digits; an ADM key may also be 16 hex digits. The error never
 * quotes the text. */
bool client_key_parse(struct arena *arena, enum client_key key, const char *text, struct bytes *out,
                      struct error *error);
/* Presents it once at most, and only to a SIM or UICC. Unless forced, it is not presented when one attempt is
 * left, or when the card does not say how many are, or which key it wants. */
bool client_present(struct client *client, enum client_key key, struct bytes value, bool force,
                    struct error *error);

#endif
