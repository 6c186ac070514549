/* Supplementary service and USSD transactions (TS 24.080, TS 24.090), one at a time.
 *
 * A request is an SS string object, {string, ton}, or a USSD string object, {dcs, text}. */
#ifndef STK_ME_FEATURES_CALLS_SUPPLEMENTARY_H
#define STK_ME_FEATURES_CALLS_SUPPLEMENTARY_H

#include "lib/me/core/me.h"

enum supplementary_kind {
    SUPPLEMENTARY_NONE,
    SUPPLEMENTARY_SS,
    SUPPLEMENTARY_USSD,
};

/* What the user means by dialling this (TS 22.030 6.5.3); none for a number to call. */
enum supplementary_kind supplementary_kind_of(struct me *me, const char *dialled);
enum supplementary_kind supplementary_in_progress(struct me *me);

/* `release` is the network's RELEASE COMPLETE: it has `result`, `error` or `reject`, or none of them. */
typedef void supplementary_ending(struct me *me, const struct value *release);
/* Sends the REGISTER; call control is the caller's business. `ended` may be NULL. False, with nothing sent,
 * for an SS string that the terminal does not know, and during another transaction. */
bool supplementary_start(struct me *me, const struct value *request, supplementary_ending *ended);
/* The result object, in the short form, of a command whose transaction ended so. */
NEVER_NULL const struct value *supplementary_result(struct me *me, bool is_ss, const struct value *release);

#endif
