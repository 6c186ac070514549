/* One card's events from a log, all in memory, for judging. */
#ifndef STK_TRACE_EVENT_LOG_H
#define STK_TRACE_EVENT_LOG_H

#include "lib/event/event.h"
#include "lib/trace/trace.h"

/* With a `slot` of 0, the first slot that has a FETCH or an ENVELOPE. Damage in a recording of ours is an
 * error; in any other log it is noted where it is. */
bool event_log_read(struct arena *arena, const char *source, uint32_t slot, struct event_log *log,
                    struct error *error);

#endif
