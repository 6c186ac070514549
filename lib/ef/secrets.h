/* The parts of an exchange that hold PINs or session keys, which text output shows only when asked. */
#ifndef STK_EF_SECRETS_H
#define STK_EF_SECRETS_H

#include "lib/coding/apdu.h"
#include "lib/ef/catalogue.h"

#define SECRET_WORDS "(hidden)"

/* VERIFY, CHANGE, DISABLE, ENABLE or UNBLOCK PIN. */
bool instruction_presents_key(uint8_t ins);
/* `file` is the one that the command accesses, or NULL. */
bool command_data_is_secret(uint8_t ins, const struct ef_file *file);
bool reply_data_is_secret(uint8_t ins, const struct ef_file *file);

#endif
