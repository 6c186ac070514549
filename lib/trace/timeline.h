/* Entries for people, one to a line. */
#ifndef STK_TRACE_TIMELINE_H
#define STK_TRACE_TIMELINE_H

#include "lib/base/writer.h"
#include "lib/trace/entry.h"

struct trace_totals {
    size_t exchanges, commands, damaged, unread, outcomes[OUTCOME_COUNT];
};

/* `arena` is for scratch. */
void timeline_write(struct writer *writer, struct arena *arena, const struct trace_entry *entry);
/* A line of the summary: when, what went wrong, and with which command. */
void timeline_write_outcome(struct writer *writer, struct arena *arena, const struct trace_entry *entry);
/* The first columns of such a line, which fold_end() ends. */
void timeline_start_outcome(struct writer *writer, const struct trace_event *item,
                            enum trace_outcome outcome);
/* The last line of the summary. */
void timeline_write_totals(struct writer *writer, const struct trace_totals *totals);

#endif
