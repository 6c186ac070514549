/* What went wrong in a log, beyond single exchanges: what repeats is grouped and counted, and each BIP
 * channel is followed to its end. Memory does not grow with the log. */
#ifndef STK_TRACE_SUMMARY_SUMMARY_H
#define STK_TRACE_SUMMARY_SUMMARY_H

#include "lib/base/writer.h"
#include "lib/trace/summary/report.h"

struct summary;

NEVER_NULL struct summary *summary_new(struct arena *arena, struct report_listener *listener);
/* Returns whether the entry has an outcome that is to be listed by itself. */
bool summary_take(struct summary *summary, struct arena *scratch, const struct trace_entry *entry);
/* Reports the groups, and the channels that are still open. */
void summary_finish(struct summary *summary, struct arena *scratch);

void report_write(struct writer *writer, const struct report *report);

#endif
