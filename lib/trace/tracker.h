/* Makes sense of a stream of events: joins GET RESPONSE, follows the selected files, decodes, and pairs each
 * proactive command with its response. Slots are kept apart. */
#ifndef STK_TRACE_TRACKER_H
#define STK_TRACE_TRACKER_H

#include "lib/trace/entry.h"

/* The entry and the arena last only as long as the call. */
struct listener {
    void (*entry)(struct listener *listener, struct arena *arena, const struct trace_entry *entry);
    /* May be NULL. A FETCH again, once it is clear that its command will get no response. */
    void (*unanswered)(struct listener *listener, struct arena *arena, const struct trace_entry *entry);
    bool toolkit_only; /* It need not hear of anything but toolkit APDUs. */
};

struct tracker;

NEVER_NULL struct tracker *tracker_new(struct listener *listener);
/* `damage` is the message that came with READ_BAD, or NULL. */
void tracker_take(struct tracker *tracker, const struct trace_event *item, const char *damage);
/* Reports what is still held or open, and frees the tracker. */
void tracker_finish(struct tracker *tracker);

#endif
