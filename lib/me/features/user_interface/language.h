/* The terminal's language. */
#ifndef STK_ME_FEATURES_USER_INTERFACE_LANGUAGE_H
#define STK_ME_FEATURES_USER_INTERFACE_LANGUAGE_H

#include "lib/me/core/me.h"

/* The user's setting, as two letters of ISO 639. */
NEVER_NULL const char *language_selected(struct me *me);

#endif
