#include "lib/event/observer.h"

void observers_prefer(struct observers *observers, struct observer *observer)
{
    observers->count = smaller(observers->count + 1, MOST_OBSERVERS);
    for (size_t i = observers->count - 1; i > 0; i--)
        observers->of[i] = observers->of[i - 1];
    observers->of[0] = observer;
}

uint32_t reach_of_event(enum event_kind kind)
{
    static const uint32_t reaches[EVENT_START + 1] = {
        [EVENT_EXCHANGE] = REACH_APDU,      [EVENT_RESET] = REACH_APDU,
        [EVENT_DISPLAY] = REACH_DISPLAY,    [EVENT_USER] = REACH_USER,
        [EVENT_TO_NETWORK] = REACH_NETWORK, [EVENT_FROM_NETWORK] = REACH_NETWORK,
    };
    return reaches[kind];
}

bool observer_covers(const struct observer *observer, enum event_kind kind, const struct value *pattern)
{
    return observer->reach & reach_of_event(kind) &&
           (!pattern || !observer->covers || observer->covers(observer, kind, pattern));
}
