#include "lib/me/features/network/clock.h"

#include <time.h>

#define FORMAT "%Y-%m-%dT%H:%M:%S"
#define FACTORY_TIME 946684800 /* 2000-01-01 */

struct clock {
    int64_t seconds; /* From the factory time to the local time that was set. */
    int64_t set_at;
    const char *zone;
};

extern const struct feature clock_feature;

const char *clock_date_time(struct me *me)
{
    const struct clock *clock = me_state(me, &clock_feature);
    const int64_t elapsed =
        me_has_fault(me, FAULT_CLOCK_STANDS_STILL) ? 0 : (me->now - clock->set_at) / SECONDS(1);
    const time_t now = FACTORY_TIME + clock->seconds + elapsed;
    struct tm parts;
    char text[32];
    if (!gmtime_r(&now, &parts) || !strftime(text, sizeof text, FORMAT, &parts))
        text[0] = '\0';
    return arena_printf(&me->arena, "%s%s", text, clock->zone ? clock->zone : "");
}

bool clock_has_zone(struct me *me)
{
    const struct clock *clock = me_state(me, &clock_feature);
    return clock->zone != NULL;
}

static void set_clock(struct me *me, const struct value *detail)
{
    struct clock *clock = me_state(me, &clock_feature);
    const char *text = value_get_text(detail, "time");
    struct tm parts = {0};
    const char *zone = text ? strptime(text, FORMAT, &parts) : NULL;
    if (zone)
        *clock = (struct clock){timegm(&parts) - FACTORY_TIME, me->now, *zone ? zone : clock->zone};
}

const struct feature clock_feature = {
    .state_size = sizeof(struct clock),
    .outlives_card = true,
    .inputs = INPUTS({EVENT_USER, "set_clock", set_clock}, {EVENT_FROM_NETWORK, "NITZ", set_clock}),
};
