/* A line of the summary that stands for several exchanges. */
#ifndef STK_TRACE_SUMMARY_REPORT_H
#define STK_TRACE_SUMMARY_REPORT_H

#include "lib/trace/entry.h"

struct report {
    struct trace_event first; /* Its time, slot and position. */
    enum trace_outcome outcome;
    size_t count;        /* Of what it adds to the totals. */
    struct value *value; /* As JSON has it. */
    const char *words;
};

struct report_listener {
    void (*report)(struct report_listener *listener, struct arena *arena, const struct report *report);
};

/* With the members that all have. */
struct report report_start(struct arena *arena, const struct trace_event *first, enum trace_outcome outcome);
/* The time, slot and position alone, which can be kept. */
struct trace_event place_of_entry(const struct trace_entry *entry);
/* Text that outlives its arena; what does not fit is cut at a character. */
struct kept_text {
    char text[128];
};
struct kept_text keep_text(const char *text);

#endif
