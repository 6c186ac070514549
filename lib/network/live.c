#include "lib/network/live.h"

#include "lib/base/build.h"
#include "lib/network/dissect/tap.h"
#include "lib/network/observer.h"
#include "lib/network/view.h"

struct live {
    struct capture_observer observer; /* First, so that it leads back here. */
    struct tap *tap;
    const char *imsi;
    struct signalling signalling;
    struct view view;
    struct arena scratch, state;
    const struct value *cell, *watching; /* The latest such events, in `state`. */
    int64_t time;                        /* Of the latest packet. */
    bool in_batch;
    struct error broken; /* Why nothing more can be seen; empty while it can. */

    /* What the run has yet to be told. */
    uint32_t told_sight;
    bool owes_cell, owes_watching, owes_loss, owes_intervention;
};

static void break_off(struct live *live, const struct error *why)
{
    if (*live->broken.message)
        return;
    live->broken = *why;
    live->owes_loss = live->owes_intervention = true;
}

static void note_state(struct live *live, const struct event *event)
{
    const bool is_cell = value_get(event->detail, "observed");
    if (!is_cell && !value_get(event->detail, "watching"))
        return;
    struct arena state = {0};
    const struct value *cell = is_cell ? event->detail : live->cell,
                       *watching = is_cell ? live->watching : event->detail;
    live->cell = cell ? value_add_copy(&state, NULL, NULL, cell) : NULL;
    live->watching = watching ? value_add_copy(&state, NULL, NULL, watching) : NULL;
    arena_free(&live->state);
    live->state = state;
}

/* With --imsi, the subscriber may simply not have come yet. */
static void take_sighting(struct live *live, const struct sighting *sighting)
{
    struct error error;
    if (!subscribers_choose(&live->signalling.subscribers, live->imsi, &error) && !live->imsi) {
        error_prefix(&error, "the live capture");
        break_off(live, &error);
    }
    arena_reset(&live->scratch);
    view_take(&live->view, &live->scratch, &live->signalling, sighting);
}

/* Returns whether there was a packet. */
static bool take_packet(struct live *live, int64_t deadline, bool probe)
{
    struct packet packet;
    struct error error;
    const enum link_status status = tap_next(live->tap, deadline, probe, &packet, &error);
    if (status == LINK_LOST)
        break_off(live, &error);
    if (status == LINK_ACTIVE) {
        live->time = packet.time;
        signalling_take(&live->signalling, &packet);
    }
    if (status != LINK_IDLE || !(live->in_batch || probe) || !tap_dropped(live->tap))
        return live->in_batch = status == LINK_ACTIVE;
    signalling_lose(&live->signalling, live->time, live->time, 0,
                    "the kernel dropped packets; capture on a quieter interface");
    return true;
}

static const struct event *next_seen(struct live *live, int64_t deadline, bool flush)
{
    for (bool more = true; !*live->broken.message;) {
        const struct event *event = view_next(&live->view);
        if (event) {
            note_state(live, event);
            return event;
        }
        const struct sighting *sighting =
            signalling_next(&live->signalling, flush && !more ? INT64_MAX : live->time);
        if (sighting)
            take_sighting(live, sighting);
        else if (more)
            more = take_packet(live, deadline, flush);
        else
            break;
    }
    return NULL;
}

static const struct event *next_owed(struct live *live, struct arena *arena)
{
    struct event event = {EVENT_TO_NETWORK};
    const uint32_t sight = signalling_sight(&live->signalling);
    if (live->owes_loss) {
        event = view_watching(arena, 0, live->broken.message);
        live->owes_loss = live->owes_watching = false;
    } else if (live->owes_intervention) {
        event = (struct event){EVENT_OPERATOR,
                               .detail = MAP_OF(arena, TEXT("intervention", live->broken.message))};
        live->owes_intervention = false;
    } else if (live->owes_watching) {
        event.detail = live->watching;
        live->owes_watching = false;
    } else if (live->owes_cell) {
        event = (struct event){EVENT_FROM_NETWORK, .detail = live->cell};
        live->owes_cell = false;
    } else if (sight != live->told_sight) {
        event.detail = MAP_OF(arena, VALUE("shows", sight_names(arena, sight)));
        live->told_sight = sight;
    }
    return event.detail ? arena_copy(arena, &event, sizeof event) : NULL;
}

static const struct event *take(struct observer *observer, struct arena *arena, const struct value *expected,
                                int64_t deadline, bool flush)
{
    (void)expected;
    struct live *live = (struct live *)observer;
    const struct event *event = next_owed(live, arena);
    event = event ? event : next_seen(live, deadline, flush);
    return event ? event : next_owed(live, arena);
}

/* What came before a run is no part of it, apart from how things stand. */
static void follow(struct observer *observer, const struct event *event)
{
    struct live *live = (struct live *)observer;
    subscribers_note_card(&live->signalling.subscribers, event);
    if (event->kind != EVENT_START)
        return;
    while (next_seen(live, 0, false))
        continue;
    live->told_sight = 0;
    live->owes_cell = live->cell != NULL;
    live->owes_watching = value_get(live->watching, "why") != NULL;
    live->owes_loss = live->owes_intervention = *live->broken.message;
}

struct observer *live_capture_open(struct arena *arena, const char *interface, const char *imsi,
                                   int64_t patience, struct error *error)
{
    struct live *live = ARENA_NEW(arena, struct live);
    *live = (struct live){capture_observer_live(), tap_open(arena, interface, patience, error), imsi};
    if (!live->tap)
        return NULL;
    live->observer.observer.take = take;
    live->observer.observer.follow = follow;
    signalling_start(&live->signalling);
    while (next_seen(live, 0, true))
        continue;
    return &live->observer.observer;
}

void live_capture_close(struct observer *observer)
{
    struct live *live = (struct live *)observer;
    tap_close(live->tap);
    signalling_stop(&live->signalling);
    arena_free(&live->scratch);
    arena_free(&live->state);
}
