#ifndef STK_CAT_DURATION_H
#define STK_CAT_DURATION_H

#include "lib/base/value.h"

/* The time in a decoded duration or timer value object; -1 for anything else. */
int64_t cat_microseconds(const struct value *object);
/* "2s", "1.5 min" or "1h30m", in microseconds. False for anything else, such as a bare number. */
bool time_parse(struct arena *arena, const char *text, int64_t *out);

#endif
