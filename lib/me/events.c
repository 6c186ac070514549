#include "lib/me/events.h"

struct events {
    struct value *wanted; /* A map with a key for each. */
};

extern const struct feature events_feature;

bool event_is_wanted(struct me *me, const char *event)
{
    const struct events *events = me_state(me, &events_feature);
    return value_get(events->wanted, event) != NULL;
}

void event_download(struct me *me, const char *event, const struct value *objects)
{
    if (event_is_wanted(me, event))
        me_envelope(
            me, MAP_OF(&me->scratch, TEXT("type", "EVENT DOWNLOAD"), TEXT("event", event), ALL_OF(objects)));
}

void event_download_once(struct me *me, const char *event, const struct value *objects)
{
    struct events *events = me_state(me, &events_feature);
    event_download(me, event, objects);
    if (!me_has_fault(me, "one-off-event-repeats"))
        value_remove(events->wanted, event);
}

static void set_up_event_list(struct me *me)
{
    struct events *events = me_state(me, &events_feature);
    struct value *wanted = value_add_map(&me->arena, NULL, NULL);
    VALUE_EACH (event, value_get(me_object(me, "event_list"), "events")) {
        if (!value_text(event)) {
            me_respond(me, "beyond_capabilities", NULL);
            return;
        }
        value_set(&me->arena, wanted, BOOL(event->text, true));
    }
    events->wanted = wanted;
    me_respond(me, "ok", NULL);
}

const struct feature events_feature = {
    .state_size = sizeof(struct events),
    .commands = COMMANDS({"SET UP EVENT LIST", set_up_event_list}),
    .faults = FAULTS({"one-off-event-repeats", "It goes on reporting an event that is due only once"}),
};
