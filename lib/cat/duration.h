#ifndef STK_CAT_DURATION_H
#define STK_CAT_DURATION_H

#include "lib/base/value.h"

/* The time in a decoded duration or timer value object; -1 for anything else. */
int64_t cat_microseconds(const struct value *object);

#endif
