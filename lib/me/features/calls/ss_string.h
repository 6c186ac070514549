/* From the control strings of TS 22.030 to the operations of TS 24.080. */
#ifndef STK_ME_FEATURES_CALLS_SS_STRING_H
#define STK_ME_FEATURES_CALLS_SS_STRING_H

#include "lib/me/core/me.h"

/* The fields of the REGISTER for an SS string object; NULL if the terminal knows no such procedure. */
const struct value *ss_string_operation(struct me *me, const struct value *ss_string);
/* Changing or unblocking a PIN (clause 6.6), and showing the IMEI (6.7), which the network has no part in. */
bool ss_string_is_local(const char *dialled);

#endif
