#ifndef STK_ME_CORE_FACILITIES_H
#define STK_ME_CORE_FACILITIES_H

#include "lib/me/core/me.h"

/* The TERMINAL PROFILE of a terminal with our options. */
struct bytes facilities_profile(struct me *me);

#endif
