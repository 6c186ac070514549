#include "lib/network/view.h"

#include "lib/base/build.h"
#include "lib/base/words.h"

struct event view_watching(struct arena *arena, int64_t time, const char *why)
{
    return (struct event){EVENT_TO_NETWORK, time,
                          .detail = MAP_OF(arena, BOOL("watching", !why), TEXT("why", why))};
}

static void add(struct view *view, struct event event)
{
    view->events[view->count++] = event;
}

static void follow_cell(struct view *view, struct arena *arena, const struct sighting *sighting)
{
    const struct cell *cell = &sighting->cell, *last = &view->cell;
    const bool placed = *cell->plmn,
               moved = placed && (!text_is(cell->plmn, last->plmn) || cell->area != last->area ||
                                  cell->identity != last->identity);
    if (!cell->radio || (text_is(cell->radio, last->radio) && !moved))
        return;
    view->cell = *cell;
    add(view,
        (struct event){EVENT_FROM_NETWORK, sighting->event.time,
                       .detail = MAP_OF(
                           arena, TEXT("message", "CELL"), BOOL("observed", true), TEXT("radio", cell->radio),
                           ONLY_IF(placed, TEXT("plmn", arena_strdup(arena, cell->plmn))),
                           ONLY_IF(placed && cell->area >= 0, INT("area", cell->area)),
                           ONLY_IF(placed && cell->identity >= 0, INT("cell", cell->identity)))});
}

static void follow_ciphering(struct view *view, struct arena *arena, const struct sighting *sighting)
{
    const bool ciphered = sighting->ciphering == CIPHERING_ON;
    if (sighting->ciphering == CIPHERING_UNKNOWN || ciphered == view->ciphered)
        return;
    view->ciphered = ciphered;
    add(view, view_watching(
                  arena, sighting->event.time,
                  ciphered ? arena_printf(arena,
                                          "NAS is ciphered from packet %zu on; set the core network to null "
                                          "ciphering (EEA0, NEA0 or GEA0)",
                                          sighting->packet)
                           : NULL));
}

void view_take(struct view *view, struct arena *arena, const struct signalling *signalling,
               const struct sighting *sighting)
{
    const struct subscriber *subscriber = subscriber_now(sighting->subscriber);
    const bool own = subscriber ? subscriber->chosen : signalling_concerns(signalling, sighting->audience);
    const char *lost = own ? sighting->lost : NULL;
    int64_t lost_from = sighting->lost_from;
    view->count = view->taken = 0;
    view->packet = sighting->packet;
    view->begun |= own && subscriber;
    if (!own && subscriber && !subscriber->imsi && (!view->begun || subscriber->concealed)) {
        lost = "the capture does not say whose a message is; begin it before the terminal attaches";
        lost_from = sighting->event.time;
    }
    lost = view->ciphered ? NULL : lost;
    if (lost)
        add(view,
            view_watching(arena, lost_from, arena_printf(arena, "%s (packet %zu)", lost, sighting->packet)));
    if (own && sighting->event.detail) {
        follow_cell(view, arena, sighting);
        add(view, sighting->event);
    }
    if (lost)
        add(view, view_watching(arena, sighting->event.time, NULL));
    if (own)
        follow_ciphering(view, arena, sighting);
}

const struct event *view_next(struct view *view)
{
    return view->taken < view->count ? &view->events[view->taken++] : NULL;
}
