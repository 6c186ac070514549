/* Mobility management: the service state, and attach, registration and update (TS 24.008, 24.301, 24.501).
 *
 * The terminal starts registered, in silence. On a cell with "attach": true, each start-up is followed by
 * ATTACH REQUEST (REGISTRATION REQUEST on NG-RAN), and switching off by DETACH or DEREGISTRATION REQUEST. */
#ifndef STK_ME_FEATURES_NETWORK_REGISTRATION_H
#define STK_ME_FEATURES_NETWORK_REGISTRATION_H

#include "lib/me/core/me.h"

enum service_state {
    SERVICE_NORMAL,
    SERVICE_LIMITED,
    SERVICE_NONE,
};

enum service_state registration_service(struct me *me);
/* The same, as the location status object names it. */
NEVER_NULL const char *registration_status(struct me *me);

/* The allowed NSSAI, a list of {sst, sd}; NULL if there is none. */
const struct value *registration_slices(struct me *me);
/* Finds a suitable cell, and attaches or updates there if it has to. */
void registration_review(struct me *me);

/* These signal on any cell. The request has `imsi` as last read, or `nai` where EF.SUPI_NAI is in use. */
void registration_attach(struct me *me);
void registration_detach(struct me *me);
/* A tracking area update, or its like. */
void registration_update(struct me *me);

/* Called before each attach or initial registration, to add to the request: the default PDN connection, the
 * routing indicator. If it returns false nothing is sent, until the next registration_attach(). Add it in
 * the `initialise` hook; adding it again does nothing. */
typedef bool registration_contributor(struct me *me, struct value *request);
void registration_add_contributor(struct me *me, registration_contributor *contribute);

#endif
