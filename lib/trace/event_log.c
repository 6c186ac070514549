#include "lib/trace/event_log.h"

#include "lib/coding/apdu.h"

enum {
    MOST_EVENTS = 2000000,
};

struct slot_log {
    struct buf events;
    const char *damage;       /* Since its last event. */
    struct event last_moment; /* It carries the damage that no event follows. */
};

static bool is_toolkit_traffic(const struct event *event)
{
    return event->kind == EVENT_EXCHANGE && event->apdu.len > 1 &&
           (event->apdu.data[1] == INS_FETCH || event->apdu.data[1] == INS_ENVELOPE);
}

static void add_event(struct arena *arena, struct slot_log *slot, const struct event *event, size_t position)
{
    const struct logged_event logged = {event_copy(arena, event), slot->damage, position};
    slot->events.arena = arena;
    buf_add(&slot->events, (struct bytes){(const uint8_t *)&logged, sizeof logged});
    slot->damage = NULL;
    slot->last_moment = (struct event){EVENT_TIME, event->time, event->untimed};
}

static bool can_be_judged(struct arena *arena, const struct trace *trace, const struct trace_event *item,
                          struct error *error)
{
    if (!item->modem || (!item->modem->error && !item->modem->outline))
        return true;
    return FAIL(error, "%s: %s", trace_place(arena, trace, item->position),
                item->modem->error ? "the modem refused the message, so the card may not have had it"
                                   : "the modem shows only the type and the result of the message");
}

static bool read_slots(struct arena *arena, struct trace *trace, struct slot_log *slots, uint32_t *chosen,
                       struct error *error)
{
    if (trace_is_live(trace))
        return FAIL(error, "a log that never ends cannot be judged; record it first");
    for (size_t count = 0; count < MOST_EVENTS; count++) {
        struct trace_event next = {0};
        enum read_status status = trace_next(trace, &next, error);
        if (status == READ_END || status == READ_FAILED || (status == READ_BAD && trace_is_recording(trace)))
            return status == READ_END;
        if (status == READ_OK && !can_be_judged(arena, trace, &next, error))
            status = READ_BAD;
        for (uint32_t slot = 1; status == READ_BAD && slot <= TRACE_SLOTS; slot++)
            if (!slots[slot].damage && (!next.slot || next.slot == slot))
                slots[slot].damage = arena_strdup(arena, error->message);
        if (status != READ_OK)
            continue;
        add_event(arena, &slots[next.slot], &next.event, next.position);
        if (!*chosen && is_toolkit_traffic(&next.event))
            *chosen = next.slot;
    }
    return FAIL(error, "the log is over the limit of %d events; cut out the test", MOST_EVENTS);
}

/* Such lines are reported only at the end, but each may hold an exchange of the test that it stands in. Once
 * the list of them runs out, the rest may be anywhere. */
static void place_unread(struct arena *arena, const struct trace *trace, const struct slot_log *slot)
{
    const struct unread_lines unread = trace_unread_places(trace);
    struct logged_event *events = (struct logged_event *)(void *)slot->events.data;
    const char *damage = NULL;
    for (size_t i = 0, next = 0; i < slot->events.len / sizeof *events; i++) {
        if (next < unread.listed && unread.numbers[next] < events[i].position)
            damage =
                arena_printf(arena, "%s: %s", trace_place(arena, trace, unread.numbers[next]), DAMAGE_UNREAD);
        else if (next < unread.listed || unread.listed == unread.count)
            damage = NULL;
        while (next < unread.listed && unread.numbers[next] < events[i].position)
            next++;
        if (!events[i].damage)
            events[i].damage = damage;
    }
}

bool event_log_read(struct arena *arena, const char *source, uint32_t slot, struct event_log *log,
                    struct error *error)
{
    struct slot_log slots[TRACE_SLOTS + 1] = {0};
    struct trace *trace = trace_open(source, NULL, error);
    if (!trace)
        return false;
    const bool ok = read_slots(arena, trace, slots, &slot, error);
    for (uint32_t other = 1; !slot && other <= TRACE_SLOTS; other++)
        slot = slots[other].events.len ? other : 0;
    struct slot_log *chosen = &slots[slot];
    place_unread(arena, trace, chosen);
    if (chosen->damage && chosen->events.len)
        add_event(arena, chosen, &chosen->last_moment, 0);
    *log = (struct event_log){(const struct logged_event *)(void *)chosen->events.data,
                              chosen->events.len / sizeof(struct logged_event), trace_shows_apdu_layer(trace),
                              trace_counts_packets(trace)};
    trace_close(trace);
    return ok;
}
