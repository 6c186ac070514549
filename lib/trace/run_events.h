/* The events of a run, as `stk trace` shows them. */
#ifndef STK_TRACE_RUN_EVENTS_H
#define STK_TRACE_RUN_EVENTS_H

#include "lib/base/writer.h"
#include "lib/event/event.h"

/* Both write those from the index `first` on. News leaves out polls and file access. */
void events_write(struct writer *out, const struct event *events, size_t count, size_t first);
void events_write_news(struct writer *out, const struct event *events, size_t count, size_t first);
/* The last exchange that carried a toolkit message, decoded. False if there is none. */
bool events_write_last(struct writer *out, const struct event *events, size_t count);

#endif
