#include "lib/network/observer.h"

#include "lib/base/words.h"
#include "lib/event/vocabulary.h"
#include "lib/network/mapping/messages.h"

static const struct name sights[] = {
    {SIGHT_CIRCUIT, "circuit_switched"},
    {SIGHT_GPRS, "gprs"},
    {SIGHT_EPS, "eps"},
    {SIGHT_5GS, "5gs"},
    {SIGHT_SHORT_MESSAGES, "short_messages"},
    {SIGHT_USER_PLANE, "user_plane"},
    {SIGHT_BROADCAST, "cell_broadcast"},
    {SIGHT_CELL, "location"},
    {SIGHT_IDENTITY, "identity"},
};

struct value *sight_names(struct arena *arena, uint32_t sight)
{
    struct value *names = value_add_list(arena, NULL, NULL);
    for (size_t i = 0; i < COUNT_OF(sights); i++)
        if (sight & sights[i].code)
            value_add_text(arena, names, NULL, sights[i].name);
    return names;
}

/* A pattern may allow several messages, and each must be shown. */
static bool shows(uint32_t sight, enum event_kind kind, const struct value *pattern)
{
    bool any = false;
    for (const struct event_type *type = NULL; (type = event_type_next(kind, type));) {
        if (!event_type_fits(type, pattern))
            continue;
        /* Over IMS a short message is in the user plane, and signalling need not be there at all. */
        const bool over_ims = text_is(value_get_text(pattern, "over"), "ims");
        if (!message_is_shown(sight, type->name, kind == EVENT_TO_NETWORK ? WAY_UP : WAY_DOWN, pattern) ||
            (over_ims && !(sight & SIGHT_USER_PLANE)))
            return false;
        any = true;
    }
    return any;
}

static bool covers(const struct observer *observer, enum event_kind kind, const struct value *pattern)
{
    const struct capture_observer *capture = (const struct capture_observer *)observer;
    const struct event_type *type = event_type_of(kind, pattern);
    return type && type->topic == TOPIC_CARD_READER ? capture->card_reader
                                                    : shows(capture->sight, kind, pattern);
}

static bool proves(const struct value *shown, enum event_kind kind, const struct value *pattern)
{
    uint32_t sight = 0;
    for (size_t i = 0; i < COUNT_OF(sights); i++)
        sight |= value_lists(shown, sights[i].name) ? sights[i].code : 0;
    return shows(sight, kind, pattern);
}

bool capture_confirms_cell(const struct value *pattern)
{
    static const char *const keys[] = {"message", "radio", "plmn", "area", "cell", "attach"};
    size_t known = 0;
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        known += value_get(pattern, keys[i]) != NULL;
    return text_is(value_get_text(pattern, "message"), "CELL") && known == value_count(pattern) &&
           !text_is(value_get_text(pattern, "radio"), "nb_iot");
}

/* The same request has another name on another radio. */
static bool may_mean(const struct value *pattern, const struct value *message)
{
    const struct event_type *wanted = event_type_of(EVENT_TO_NETWORK, pattern),
                            *seen = event_type_of(EVENT_TO_NETWORK, message);
    return wanted && seen && wanted->topic == seen->topic && wanted->role == seen->role;
}

struct capture_observer capture_observer(uint32_t sight)
{
    return (struct capture_observer){
        {"capture", REACH_NETWORK, .covers = covers, .may_mean = may_mean, .only_sees = true}, sight};
}

struct capture_observer capture_observer_live(void)
{
    struct capture_observer live = capture_observer(SIGHT_ALL);
    live.observer.proves = proves;
    return live;
}
