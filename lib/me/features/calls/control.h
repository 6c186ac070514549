/* Control of the terminal's requests by the USIM (TS 31.111 clause 7.3). */
#ifndef STK_ME_FEATURES_CALLS_CONTROL_H
#define STK_ME_FEATURES_CALLS_CONTROL_H

#include "lib/me/core/me.h"

struct control {
    enum {
        CONTROL_ALLOWED,
        CONTROL_MODIFIED,
        CONTROL_BARRED,
        CONTROL_CARD_BUSY,
    } verdict;
    const struct value *request; /* What to carry out, in the short form, with the card's changes. */
    const struct value *result;  /* The decoded control result; NULL if the card gave none. */
};

/* Sends an envelope of that type with the request's objects and the location, and shows the alpha
 * identifier of the answer. The caller checks the service table. */
struct control control_ask(struct me *me, const char *type, const struct value *request);
/* CALL CONTROL, if the USIM has that service, for {address, …}, {ss_string} or {ussd_string}. The card may
 * turn one of these into another. */
struct control control_call(struct me *me, const struct value *request);
bool control_permits(struct control control);
/* The SS or USSD string that is to be sent; NULL for a call. */
const struct value *control_string(struct control control);
/* Answers the proactive command whose request was not permitted. */
void control_refuse(struct me *me, struct control control);
/* Answers a command that the card turned into another kind of request, given how that one ended. */
void control_respond_replaced(struct me *me, struct control control, const struct value *second_result);

#endif
