/* What the user dials: emergency codes and fixed dialling (TS 31.111 clauses 7.3.1.1 to 7.3.1.5). */
#ifndef STK_ME_FEATURES_CALLS_DIALLING_H
#define STK_ME_FEATURES_CALLS_DIALLING_H

#include "lib/me/core/me.h"

/* An address, or a record such as those of EF.FDN, as it is dialled; NULL if it has no number. */
const char *dialling_number(struct me *me, const struct value *address);
/* Whether FDN was available and enabled when the files were last read. */
bool dialling_is_fixed(struct me *me);
/* Puts a number, an SS string or a USSD string through call control, and carries out what that leaves. */
void dialling_request(struct me *me, const char *dialled);

#endif
