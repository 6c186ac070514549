#include "lib/network/join.h"

#include <stdlib.h>
#include <time.h>

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/event/vocabulary.h"
#include "lib/network/dissect/tshark.h"

enum {
    MOST_EVENTS = 1000000,
};

struct captured {
    struct event event; /* On the capture's clock. */
    size_t order;
    const struct value *cell, *watching; /* As they stand after it. */
};

struct joining {
    struct arena *arena;
    struct capture *capture;
    struct clocks clocks;
    int64_t patience;
    int64_t first, last; /* Of the log, on the capture's clock. */
    struct buf captured, events, notes;
    bool card_reader;
};

static struct captured *captured_of(const struct joining *joining, size_t *count)
{
    *count = joining->captured.len / sizeof(struct captured);
    return (struct captured *)(void *)joining->captured.data;
}

static void keep(struct joining *joining, const struct event *event)
{
    const struct captured captured = {event_copy(joining->arena, event), joining->captured.len};
    buf_add(&joining->captured, (struct bytes){(const uint8_t *)&captured, sizeof captured});
}

static void keep_unseen(struct joining *joining, int64_t from, int64_t to, const char *why)
{
    const struct event begin = view_watching(joining->arena, from, why),
                       end = view_watching(joining->arena, to, NULL);
    keep(joining, &begin);
    keep(joining, &end);
}

static const char *time_words(struct arena *arena, int64_t time)
{
    const time_t seconds = (time_t)(time / SECONDS(1));
    struct tm parts;
    char text[sizeof "2000-01-01 00:00:00"];
    return gmtime_r(&seconds, &parts) && strftime(text, sizeof text, "%F %T", &parts)
               ? arena_strdup(arena, text)
               : "?";
}

/* Why the capture says nothing at all of this log, or NULL. */
static const char *why_useless(const struct joining *joining)
{
    const struct capture *capture = joining->capture;
    struct arena *arena = joining->arena;
    if (capture->tshark_failed)
        return arena_strdup(arena, capture->problem);
    if (joining->first > joining->last)
        return "the log has no times, so it cannot be joined to a capture";
    if (!capture->signalling.subscribers.active && !capture->signalling.has_tunnels &&
        !capture->signalling.has_hosts)
        return "the capture has no terminal's signalling";
    if (joining->first <= capture->last + TSHARK_TICK && joining->last + joining->patience >= capture->first)
        return NULL;
    return arena_printf(
        arena,
        "the capture is from %s to %s UTC, and the log from %s to %s; if their clocks differ, give "
        "--network-offset (with %.3f they would begin together)",
        time_words(arena, capture->first), time_words(arena, capture->last),
        time_words(arena, joining->first), time_words(arena, joining->last),
        in_seconds(capture->first - joining->first + joining->clocks.offset));
}

static bool is_message(const struct event *event, const char *name)
{
    return text_is(value_get_text(event->detail, "message"), name);
}

static bool is_watching(const struct event *event)
{
    return value_get(event->detail, "watching") != NULL;
}

/* {"watching": false}, with its reason. */
static bool begins_loss(const struct event *event)
{
    return is_watching(event) && value_get(event->detail, "why");
}

/* The last event of its kind before the log begins. Its `detail` is NULL if there is none. */
struct earlier {
    struct event event;
    struct arena arena;
};

static void replace_earlier(struct earlier *earlier, const struct event *event)
{
    arena_reset(&earlier->arena);
    earlier->event = event_copy(&earlier->arena, event);
}

static bool is_full(const struct joining *joining)
{
    return joining->captured.len >= MOST_EVENTS * sizeof(struct captured);
}

/* Keeps what falls in the log's time, with the cell and any loss that were there when it began, and the end
 * of a loss that outlasts it. */
static void keep_relevant(struct joining *joining)
{
    const int64_t from = joining->first - joining->clocks.doubt, to = joining->last + joining->patience;
    struct earlier cell = {0}, watching = {0};
    bool in_loss = false;
    for (const struct event *event; (event = capture_next(joining->capture)) && !is_full(joining);) {
        const bool ends_loss = is_watching(event) && !begins_loss(event);
        if (event->time >= from && (event->time <= to || (ends_loss && in_loss))) {
            if (ends_loss && begins_loss(&watching.event))
                keep(joining, &watching.event);
            if (ends_loss)
                watching.event.detail = NULL;
            keep(joining, event);
        } else if (event->time < from && (is_watching(event) || is_message(event, "CELL"))) {
            replace_earlier(is_watching(event) ? &watching : &cell, event);
        }
        if (is_watching(event))
            in_loss = !ends_loss && event->time <= to;
    }
    if (cell.event.detail)
        keep(joining, &cell.event);
    if (begins_loss(&watching.event))
        keep(joining, &watching.event);
    arena_free(&cell.arena);
    arena_free(&watching.arena);
}

static bool gather(struct joining *joining, struct error *error)
{
    const struct capture *capture = joining->capture;
    keep_relevant(joining);
    keep_unseen(joining, INT64_MIN, capture->first - 1,
                "the capture begins after the test does; start it earlier");
    keep_unseen(joining, capture->last + TSHARK_TICK, INT64_MAX,
                capture->problem ? capture->problem
                                 : "the capture ends before the test does; let it run longer");
    return !is_full(joining) ||
           FAIL(error, "%s has over %d events in the time of the log; filter the user's data out",
                capture->name, MOST_EVENTS);
}

static int compare(const void *a, const void *b)
{
    const struct captured *first = a, *second = b;
    if (first->event.time != second->event.time)
        return first->event.time < second->event.time ? -1 : 1;
    return first->order < second->order ? -1 : first->order > second->order;
}

/* Losses may overlap, and the network is seen again only when all have ended. */
static void put_in_order(struct joining *joining)
{
    size_t count, kept = 0, losses = 0;
    struct captured *all = captured_of(joining, &count);
    const struct value *cell = NULL, *watching = NULL;
    qsort(all, count, sizeof *all, compare);
    for (size_t i = 0; i < count; i++) {
        const struct event *event = &all[i].event;
        if (begins_loss(event)) {
            if (losses++ > 0)
                continue;
        } else if (is_watching(event) && (!losses || --losses > 0)) {
            continue;
        }
        cell = is_message(event, "CELL") ? event->detail : cell;
        watching = is_watching(event) ? event->detail : watching;
        all[kept++] = (struct captured){all[i].event, .cell = cell, .watching = watching};
    }
    joining->captured.len = kept * sizeof *all;
}

static void add(struct joining *joining, const struct logged_event *logged, struct join_note note,
                size_t next)
{
    size_t count;
    const struct captured *all = captured_of(joining, &count);
    note.cell = next ? all[next - 1].cell : NULL;
    note.watching = next ? all[next - 1].watching : NULL;
    buf_add(&joining->events, (struct bytes){(const uint8_t *)logged, sizeof *logged});
    buf_add(&joining->notes, (struct bytes){(const uint8_t *)&note, sizeof note});
}

/* A whole log, or one run of a recording. */
struct part {
    int64_t to_capture; /* What to add to its times. */
    bool served;        /* Our own server saw its channel data. */
    size_t next;        /* Of the captured events. */
};

static void add_captured(struct joining *joining, struct part *part, int64_t before, bool overtime)
{
    size_t count;
    const struct captured *all = captured_of(joining, &count);
    for (; part->next < count && all[part->next].event.time < before; part->next++) {
        struct logged_event logged = {all[part->next].event};
        logged.event.time -= part->to_capture;
        if (!part->served || !is_message(&logged.event, "DATA"))
            add(joining, &logged, (struct join_note){true, overtime}, part->next);
    }
}

static size_t first_from(const struct joining *joining, int64_t time)
{
    size_t low = 0, high;
    const struct captured *all = captured_of(joining, &high);
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (all[middle].event.time < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The capture takes the place of the log's network events, but for those that it cannot show. */
static bool stays(struct joining *joining, const struct part *part, const struct event *event)
{
    if (reach_of_event(event->kind) != REACH_NETWORK)
        return true;
    const struct event_type *type = event_type_of(event->kind, event->detail);
    const bool card_reader = type && type->topic == TOPIC_CARD_READER;
    joining->card_reader |= card_reader;
    return card_reader || (part->served && is_message(event, "DATA"));
}

static void merge(struct joining *joining, const struct event_log *log)
{
    struct clues clues = {0};
    struct part part = {0};
    int64_t last = 0;
    for (size_t i = 0; i < log->count; i++) {
        const struct event *event = &log->events[i].event;
        const int64_t time = clues_time(&clues, event) + joining->clocks.offset;
        if (event->kind == EVENT_START && i)
            add_captured(joining, &part,
                         time > last && time < last + joining->patience ? time : last + joining->patience,
                         true);
        if (event->kind == EVENT_START || !i)
            part = (struct part){time - event->time, value_get(event->detail, "bip_server") != NULL,
                                 first_from(joining, time - joining->clocks.doubt)};
        if (event->kind != EVENT_START && !event->untimed)
            add_captured(joining, &part, time, false);
        if (stays(joining, &part, event))
            add(joining, &log->events[i], (struct join_note){0}, part.next);
        last = event->untimed ? last : time;
    }
    if (log->count)
        add_captured(joining, &part, last + joining->patience, true);
}

static const struct value *summary_of(const struct joining *joining, uint32_t sight)
{
    struct arena *arena = joining->arena;
    const struct subscribers *subscribers = &joining->capture->signalling.subscribers;
    struct value *names = value_add_list(arena, NULL, NULL);
    for (const struct subscriber *chosen = NULL; (chosen = subscribers_next_chosen(subscribers, chosen));)
        value_add_text(arena, names, NULL, arena_strdup(arena, subscriber_name(arena, chosen)));
    struct value *summary = MAP_OF(arena, TEXT("capture", joining->capture->name),
                                   VALUE("subscribers", names), VALUE("shows", sight_names(arena, sight)),
                                   TEXT("clocks", clock_basis_name(joining->clocks.basis)));
    value_add_real(arena, summary, "offset", in_seconds(joining->clocks.offset));
    value_add_real(arena, summary, "doubt", in_seconds(joining->clocks.doubt));
    return summary;
}

static void find_span(struct joining *joining, const struct event_log *log)
{
    struct clues clues = {0};
    joining->first = INT64_MAX;
    joining->last = INT64_MIN;
    for (size_t i = 0; i < log->count; i++) {
        const struct event *event = &log->events[i].event;
        const int64_t time = clues_time(&clues, event) + joining->clocks.offset;
        joining->first = !event->untimed && time < joining->first ? time : joining->first;
        joining->last = !event->untimed && time > joining->last ? time : joining->last;
    }
}

bool join_log(struct arena *arena, struct event_log *log, struct capture *capture, const char *imsi,
              struct clocks clocks, int64_t patience, struct error *error)
{
    struct joining joining = {arena,
                              capture,
                              clocks,
                              patience,
                              .captured.arena = arena,
                              .events.arena = arena,
                              .notes.arena = arena};
    struct clues clues = {arena};
    for (size_t i = 0; i < log->count; i++)
        clues_take(&clues, capture, &log->events[i].event);
    if (!clues_conclude(&clues, capture, imsi, &joining.clocks, error) && !capture->tshark_failed)
        return false;
    find_span(&joining, log);
    const char *useless = why_useless(&joining);
    if (useless)
        keep_unseen(&joining, INT64_MIN, INT64_MAX, useless);
    else if (!gather(&joining, error))
        return false;
    put_in_order(&joining);
    merge(&joining, log);
    const uint32_t sight = signalling_sight(&capture->signalling);
    struct join *join = ARENA_NEW(arena, struct join);
    /* A useless capture stands for every step, so that each gets the reason. */
    *join = (struct join){capture_observer(useless ? SIGHT_ALL : sight), joining.clocks,
                          (const struct join_note *)(void *)joining.notes.data, summary_of(&joining, sight)};
    join->observer.card_reader = joining.card_reader;
    log->events = (const struct logged_event *)(void *)joining.events.data;
    log->count = joining.events.len / sizeof(struct logged_event);
    log->join = join;
    return true;
}
