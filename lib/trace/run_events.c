#include "lib/trace/run_events.h"

#include "lib/base/fold.h"
#include "lib/cat/summary.h"
#include "lib/coding/apdu.h"
#include "lib/trace/timeline.h"
#include "lib/trace/tracker.h"

struct reading {
    struct listener listener; /* First, so that it leads back to the reading. */
    struct writer *out;
    size_t first;
    bool news;
};

static bool is_news(const struct event *event)
{
    struct apdu apdu;
    if (event->kind != EVENT_EXCHANGE)
        return event->kind < EVENT_OPERATOR && event->kind != EVENT_RESET &&
               !value_get(event->detail, "watching");
    return apdu_parse(event->apdu, &apdu) &&
           (apdu.ins == INS_FETCH || apdu.ins == INS_TERMINAL_RESPONSE || apdu.ins == INS_ENVELOPE);
}

static void track(struct reading *reading, const struct event *events, size_t count)
{
    struct tracker *tracker = tracker_new(&reading->listener);
    for (size_t i = 0; i < count; i++)
        if (events[i].kind != EVENT_TIME && !value_get(events[i].detail, "watching"))
            tracker_take(tracker, &(struct trace_event){.event = events[i], .slot = 1, .position = i}, NULL);
    tracker_finish(tracker);
}

static void write_line(struct listener *listener, struct arena *arena, const struct trace_entry *entry)
{
    const struct reading *reading = (struct reading *)listener;
    if (entry->item.position >= reading->first && (!reading->news || is_news(&entry->item.event)))
        timeline_write(reading->out, arena, entry);
}

void events_write(struct writer *out, const struct event *events, size_t count, size_t first)
{
    track(&(struct reading){{write_line}, out, first}, events, count);
}

void events_write_news(struct writer *out, const struct event *events, size_t count, size_t first)
{
    while (first < count && !is_news(&events[first]))
        first++;
    if (first < count)
        track(&(struct reading){{write_line}, out, first, .news = true}, events, count);
}

static void write_bytes(struct writer *out, const char *label, struct bytes bytes)
{
    fold_start(out, writer_column(out, STYLE_DIM, label, 7));
    writer_hex(out, bytes);
    fold_end(out);
}

/* Each message takes the place of the one before. */
static void write_decoded(struct listener *listener, struct arena *arena, const struct trace_entry *entry)
{
    struct writer *out = ((struct reading *)listener)->out;
    if (!entry->message)
        return;
    out->buf.len = 0;
    write_bytes(out, "apdu", entry->item.event.apdu);
    write_bytes(out, "reply", entry->item.event.reply);
    cat_write_tree(out, arena, entry->message, entry->message_bytes, 0);
    if (entry->result)
        cat_write_tree(out, arena, entry->result, reply_data(entry->item.event.reply), 0);
}

bool events_write_last(struct writer *out, const struct event *events, size_t count)
{
    struct arena arena = {0};
    struct writer last = writer_to_memory(&arena);
    last.colour = out->colour;
    track(&(struct reading){{write_decoded}, &last}, events, count);
    writer_add(out, buf_bytes(&last.buf));
    arena_free(&arena);
    return last.buf.len > 0;
}
