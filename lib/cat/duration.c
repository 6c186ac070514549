#include "lib/cat/duration.h"

#include <ctype.h>
#include <stdlib.h>

#include "lib/base/seconds.h"
#include "lib/base/words.h"

enum {
    SEXAGESIMAL = 60,
    MOST_SECONDS = 100 * 1000 * 1000,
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

/* In seconds; 0 if it is none. */
static double take_unit(struct arena *arena, const char **text)
{
    static const struct {
        const char *names;
        double seconds;
    } units[] = {
        {" ms ", 0.001},
        {" s sec secs second seconds ", 1},
        {" m min mins minute minutes ", SEXAGESIMAL},
        {" h hour hours ", SEXAGESIMAL * SEXAGESIMAL},
    };
    size_t length = 0;
    *text += strspn(*text, " ");
    while (isalpha((unsigned char)(*text)[length]))
        length++;
    const char *name = arena_printf(arena, " %.*s ", (int)length, *text);
    *text += length + strspn(*text + length, " ");
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (strcasestr(units[i].names, name))
            return units[i].seconds;
    return 0;
}

bool time_parse(struct arena *arena, const char *text, int64_t *out)
{
    double seconds = 0;
    do {
        const size_t length = strspn(text, "0123456789.");
        double count;
        if (!text_real(arena_copy(arena, text, length), &count))
            return false;
        text += length;
        const double unit = take_unit(arena, &text);
        seconds += count * unit;
        if (unit == 0 || seconds > MOST_SECONDS)
            return false;
    } while (*text);
    *out = SECONDS(seconds + 0.5e-6);
    return true;
}
