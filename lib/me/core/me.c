#include "lib/me/core/me.h"

#define OPTION_NAME(name, mnemonic) [name] = mnemonic,
const char *const me_option_names[OPTION_COUNT] = {OPTIONS(OPTION_NAME)};

void *me_state(struct me *me, const struct feature *feature)
{
    size_t index = 0;
    while (me_features[index] != feature)
        index++;
    if (!me->states[index])
        me->states[index] = arena_zero(&me->arena, feature->state_size);
    return me->states[index];
}

const struct value *me_declared(const struct me *me, enum me_option item)
{
    return value_get(me->options, me_option_names[item]);
}

bool me_option(const struct me *me, enum me_option option)
{
    const struct value *answer = me_declared(me, option);
    return !answer || value_true(answer);
}

bool me_has_fault(const struct me *me, enum fault fault)
{
    return me->fault == fault;
}

void me_cancel(struct me *me, me_alarm *alarm, int argument)
{
    struct alarm **link = &me->alarms;
    while (*link && ((*link)->ring != alarm || (*link)->argument != argument))
        link = &(*link)->next;
    if (*link)
        *link = (*link)->next;
}

void me_after(struct me *me, int64_t delay, me_alarm *alarm, int argument)
{
    me_cancel(me, alarm, argument);
    struct alarm **link = &me->alarms, *fresh = ARENA_NEW(&me->arena, struct alarm);
    while (*link && (*link)->time <= me->now + delay)
        link = &(*link)->next;
    *fresh = (struct alarm){*link, me->now + delay, alarm, argument};
    *link = fresh;
}

void me_send(struct me *me, const char *message, const struct value *fields)
{
    if (me_has_fault(me, FAULT_NETWORK_MESSAGE_NOT_SENT))
        return;
    for (const struct feature *const *feature = me_features; *feature; feature++)
        if ((*feature)->sending)
            (*feature)->sending(me, message);
    me->harness->report(me->harness, EVENT_TO_NETWORK,
                        MAP_OF(&me->arena, TEXT("message", message), ALL_OF(fields)));
    for (const struct feature *const *feature = me_features; *feature; feature++)
        if ((*feature)->sent)
            (*feature)->sent(me, message, fields);
}
