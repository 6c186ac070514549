/* TIMER MANAGEMENT and TIMER EXPIRATION (TS 102 223 clauses 6.4.21 and 7.4). */
#include "lib/coding/apdu.h"
#include "lib/me/core/me.h"

#define RETRY_DELAY SECONDS(5)

enum {
    TIMERS = 8,
};

struct timer {
    bool running;
    int64_t started, length;
};

extern const struct feature timers_feature;

static struct timer *timer_of(struct me *me, int id)
{
    return (struct timer *)me_state(me, &timers_feature) + (id - 1);
}

static const char *clock_text(struct me *me, int64_t time)
{
    const int seconds = time > 0 ? (int)((time + SECONDS(0.5)) / SECONDS(1)) : 0;
    return arena_printf(&me->scratch, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

static void expire(struct me *me, int id)
{
    struct timer *timer = timer_of(me, id);
    timer->running = false;
    const struct value *envelope = MAP_OF(&me->scratch, TEXT("type", "TIMER EXPIRATION"), INT("timer", id),
                                          TEXT("timer_value", clock_text(me, me->now - timer->started)));
    if (me_envelope(me, envelope).status == SW_TOOLKIT_BUSY &&
        !me_has_fault(me, FAULT_EXPIRATION_NOT_REPEATED))
        me_after(me, RETRY_DELAY, expire, id);
}

static void start(struct me *me, int id)
{
    struct timer *timer = timer_of(me, id);
    const int64_t length = me_duration(me_object(me, "timer_value"), 0);
    if (!length) {
        me_respond(me, "data_not_understood", NULL);
        return;
    }
    if (!timer->running || !me_has_fault(me, FAULT_TIMER_NOT_RESTARTED)) {
        *timer = (struct timer){true, me->now, length};
        me_after(me, me_has_fault(me, FAULT_TIMER_LATE) ? length * 3 / 2 : length, expire, id);
    }
    me_respond(me, "ok", MAP_OF(&me->scratch, INT("timer", id)));
}

static void report(struct me *me, int id, bool deactivate)
{
    struct timer *timer = timer_of(me, id);
    const int64_t passed = (me->now - timer->started) / (me_has_fault(me, FAULT_TIMER_VALUE_LAGS) ? 2 : 1);
    if (!timer->running) {
        me_respond(me, "timer_contradiction", MAP_OF(&me->scratch, INT("timer", id)));
        return;
    }
    if (deactivate && !me_has_fault(me, FAULT_TIMER_NOT_STOPPED)) {
        timer->running = false;
        me_cancel(me, expire, id);
    }
    me_respond(
        me, "ok",
        MAP_OF(&me->scratch, INT("timer", id), TEXT("timer_value", clock_text(me, timer->length - passed))));
}

static void manage(struct me *me)
{
    const int id = (int)value_get_int(me_object(me, "timer_identifier"), "id", 0);
    const char *action = value_text(me_qualifier(me, "action"));
    if (id < 1 || id > (me_has_fault(me, FAULT_FOUR_TIMERS) ? TIMERS / 2 : TIMERS) || !action)
        me_respond(me, "data_not_understood", NULL);
    else if (text_is(action, "start"))
        start(me, id);
    else
        report(me, id, text_is(action, "deactivate"));
}

static void deactivate_all(struct me *me)
{
    for (int id = 1; id <= TIMERS; id++)
        me_cancel(me, expire, id);
}

const struct feature timers_feature = {
    .state_size = TIMERS * sizeof(struct timer),
    .commands = COMMANDS({"TIMER MANAGEMENT", manage}),
    .forget = deactivate_all,
};
