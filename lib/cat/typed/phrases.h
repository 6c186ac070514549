/* Settings whose key is left out, or is only clear from their value. */
#ifndef STK_CAT_TYPED_PHRASES_H
#define STK_CAT_TYPED_PHRASES_H

#include "lib/cat/typed/keys.h"

/* Turns `imei` or `type=imei` into information=imei, and channel=2 into destination=channel_2. Any other
 * setting stays as it is. */
bool phrase_spell_out(const struct form *form, struct setting *setting, struct error *error);
/* A word that is no key, as the value of the first required object that the message still lacks. */
struct setting phrase_of_value(const struct form *form, const struct value *message, struct setting word);

#endif
