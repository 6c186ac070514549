#include "lib/event/event.h"

#include "lib/base/words.h"

static const double latest_second = 4e12;

static const char *const detail_keys[] = {
    [EVENT_DISPLAY] = "display",      [EVENT_USER] = "user",         [EVENT_TO_NETWORK] = "network",
    [EVENT_FROM_NETWORK] = "network", [EVENT_OPERATOR] = "operator", [EVENT_START] = "start",
};

void event_add_members(struct arena *arena, struct value *value, const struct event *event)
{
    if (event->kind == EVENT_EXCHANGE) {
        value_add_bytes(arena, value, "apdu", event->apdu);
        value_add_bytes(arena, value, "reply", event->reply);
    } else if (event->kind == EVENT_RESET) {
        value_add_bytes(arena, value, "reset", event->reply);
    } else if (event->kind != EVENT_TIME) {
        value_add_shared(arena, value, detail_keys[event->kind], event->detail);
    }
    if (event->kind == EVENT_TO_NETWORK || event->kind == EVENT_FROM_NETWORK)
        value_add_text(arena, value, "from", event->kind == EVENT_TO_NETWORK ? "terminal" : "network");
}

struct value *event_to_value(struct arena *arena, const struct event *event)
{
    struct value *value = value_add_map(arena, NULL, NULL);
    if (!event->untimed)
        value_add_real(arena, value, "t", in_seconds(event->time));
    event_add_members(arena, value, event);
    return value;
}

static bool read_bytes(struct arena *arena, const struct value *map, const char *key, struct bytes *out,
                       struct error *error)
{
    const struct value *value = value_get(map, key);
    if (!value || value->type == VALUE_NULL || value_true(value))
        return true;
    return value_bytes(arena, value, out, error) || FAIL_IN(error, "%s", key);
}

static bool read_detail(const struct value *value, struct event *event, struct error *error)
{
    for (size_t kind = 0; kind < COUNT_OF(detail_keys); kind++) {
        event->detail = value_get(value, detail_keys[kind]);
        if (!event->detail)
            continue;
        const bool incoming = kind == EVENT_TO_NETWORK && text_is(value_get_text(value, "from"), "network");
        event->kind = incoming ? EVENT_FROM_NETWORK : (enum event_kind)kind;
        return event->detail->type == VALUE_MAP || FAIL(error, "'%s' must be an object", detail_keys[kind]);
    }
    event->kind = EVENT_TIME;
    return (value_count(value) == 1 && !event->untimed) ||
           FAIL(error, "not an event: it has no 'apdu', 'reset', 'display', 'user' or 'network'");
}

bool event_from_value(struct arena *arena, const struct value *value, struct event *event,
                      struct error *error)
{
    if (!value_is(value, VALUE_MAP))
        return FAIL(error, "an event must be a JSON object");
    const struct value *time = value_get(value, "t");
    *event = (struct event){.untimed = !time || time->type == VALUE_NULL};
    const double seconds = event->untimed ? 0 : value_real(time, -1);
    if (seconds < 0 || seconds > latest_second)
        return FAIL(error, "'t' must be a time in seconds");
    event->time = (int64_t)(seconds * 1e6 + 0.5);
    if (value_get(value, "apdu"))
        return read_bytes(arena, value, "apdu", &event->apdu, error) &&
               read_bytes(arena, value, "reply", &event->reply, error);
    if (!value_get(value, "reset"))
        return read_detail(value, event, error);
    event->kind = EVENT_RESET;
    return read_bytes(arena, value, "reset", &event->reply, error);
}

struct event event_copy(struct arena *arena, const struct event *event)
{
    struct event copy = *event;
    copy.apdu = bytes_copy(arena, event->apdu);
    copy.reply = bytes_copy(arena, event->reply);
    copy.detail = event->detail ? value_add_copy(arena, NULL, NULL, event->detail) : NULL;
    return copy;
}
