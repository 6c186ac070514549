/* POLL INTERVAL and POLLING OFF (TS 102 223 clauses 6.4.6, 6.4.14), and presence detection (TS 31.102 5.1.9).
 */
#include "lib/me/core/uicc.h"
#include "lib/me/features/calls/calls.h"

#define PRESENCE_INTERVAL SECONDS(30)

struct polling {
    int64_t data_until;
};

extern const struct feature polling_feature;

/* It offers any whole number of seconds or minutes, so only tenths need rounding: down, in a tie. */
static void poll_interval(struct me *me)
{
    const int64_t asked = me_duration(me_object(me, "duration"), 0);
    if (!asked) {
        me_respond(me, "data_not_understood", NULL);
        return;
    }
    const int64_t seconds = asked < SECONDS(1) ? 1 : (asked + SECONDS(0.4)) / SECONDS(1);
    const bool minutes = seconds % 60 == 0;
    if (!me_has_fault(me, FAULT_POLL_INTERVAL_NOT_KEPT))
        me->poll_interval = SECONDS(seconds);
    const struct value *duration = MAP_OF(&me->scratch, TEXT("unit", minutes ? "minutes" : "seconds"),
                                          INT("interval", minutes ? seconds / 60 : seconds));
    me_respond(me, "ok", MAP_OF(&me->scratch, VALUE("duration", duration)));
}

static void polling_off(struct me *me)
{
    me->poll_interval = 0;
    me_respond(me, "ok", NULL);
}

static void detect_presence(struct me *me, int argument)
{
    const struct polling *polling = me_state(me, &polling_feature);
    const bool in_call = calls_in_progress(me) || me->now < polling->data_until;
    if (!me->on || !in_call || me_has_fault(me, FAULT_NO_PRESENCE_DETECTION))
        return;
    if (me->now >= me->last_poll + PRESENCE_INTERVAL)
        uicc_status(me, STATUS_POLL);
    me_after(me, me->last_poll + PRESENCE_INTERVAL - me->now, detect_presence, argument);
}

static void notice_network(struct me *me, const struct value *message)
{
    (void)message;
    me_after(me, 0, detect_presence, 0);
}

static void pinged(struct me *me, const struct value *message)
{
    struct polling *polling = me_state(me, &polling_feature);
    polling->data_until = me->now + SECONDS((uint16_t)value_get_int(message, "seconds", 1));
}

const struct feature polling_feature = {
    .state_size = sizeof(struct polling),
    .commands = COMMANDS({"POLL INTERVAL", poll_interval}, {"POLLING OFF", polling_off}),
    .inputs = INPUTS({EVENT_FROM_NETWORK, "PING", pinged}, {EVENT_FROM_NETWORK, "*", notice_network}),
};
