#include "lib/me/core/events.h"

#include "lib/cat/profile.h"
#include "lib/me/core/facilities.h"

struct events {
    struct value *wanted; /* A map with a key for each. */
};

extern const struct feature events_feature;

static bool event_is_wanted(struct me *me, const char *event)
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
    if (!me_has_fault(me, FAULT_ONE_OFF_EVENT_REPEATS))
        value_remove(events->wanted, event);
}

static bool is_supported(struct me *me, const char *event)
{
    return event && profile_get(facilities_profile(me), arena_printf(&me->scratch, "event_%s", event)) != 0;
}

static void set_up_event_list(struct me *me)
{
    struct events *events = me_state(me, &events_feature);
    struct value *wanted =
        MAP_OF(&me->arena, ONLY_IF(me_has_fault(me, FAULT_EVENT_LISTS_ADD_UP), ALL_OF(events->wanted)));
    VALUE_EACH (event, value_get(me_object(me, "event_list"), "events")) {
        if (!is_supported(me, value_text(event))) {
            me_respond(me, "beyond_capabilities", NULL);
            return;
        }
        value_set(&me->arena, wanted, BOOL(event->text, true));
    }
    events->wanted = wanted;
    me_respond(me, "ok", NULL);
    for (const struct feature *const *feature = me_features; *feature; feature++)
        if ((*feature)->events_set && !me_has_fault(me, FAULT_PRESENT_STATE_NOT_REPORTED))
            (*feature)->events_set(me);
}

static void forget_events(struct me *me)
{
    struct events *events = me_state(me, &events_feature);
    if (!me_has_fault(me, FAULT_EVENT_LIST_SURVIVES))
        events->wanted = NULL;
}

const struct feature events_feature = {
    .state_size = sizeof(struct events),
    .commands = COMMANDS({"SET UP EVENT LIST", set_up_event_list}),
    .forget = forget_events,
    .outlives_card = true,
};
