#include "lib/cat/duration.h"

#include <stdlib.h>

#include "lib/base/seconds.h"

enum {
    SEXAGESIMAL = 60,
};

/* "01:30:00" */
static int64_t clock_seconds(const char *text)
{
    int64_t seconds = 0;
    char *end;
    do {
        seconds = seconds * SEXAGESIMAL + strtol(text, &end, 10);
        text = end + 1;
    } while (*end == ':');
    return seconds;
}

int64_t cat_microseconds(const struct value *object)
{
    static const int64_t units[] = {SECONDS(SEXAGESIMAL), SECONDS(1), SECONDS(1) / 10}; /* TS 102 223 8.8 */
    const int64_t unit = value_get_int(object, "unit", -1);
    const char *time = value_get_text(object, "time");
    if (unit >= 0 && unit < (int64_t)COUNT_OF(units))
        return units[unit] * value_get_int(object, "interval", 0);
    return time ? SECONDS(clock_seconds(time)) : -1;
}
