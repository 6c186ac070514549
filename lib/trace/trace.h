/* Any log as a stream of events, in constant memory. doc/trace.md lists the formats. */
#ifndef STK_TRACE_TRACE_H
#define STK_TRACE_TRACE_H

#include "lib/base/lines.h"
#include "lib/trace/log/item.h"

struct trace;

/* A file or a pipe, whose contents tell its format; "-" for standard input; or "udp[:[HOST:]PORT]" to
 * listen for GSMTAP, by default on 127.0.0.1:4729. `output` may be NULL; if not, it is flushed before each
 * wait for input. */
struct trace *trace_open(const char *source, struct writer *output, struct error *error);
/* The same, reading text in the named format; NULL lets the contents tell. */
struct trace *trace_open_as(const char *source, const char *format, struct writer *output,
                            struct error *error);
/* "gsmtap, json, qualcomm …" */
NEVER_NULL const char *trace_format_names(struct arena *arena);

/* What `out` points to lasts until the next call.
 * READ_BAD: something was lost, cut or overwritten here, and the error says where. `out->slot` is the slot
 * that it concerns, or 0 if that is not known, and `out->event` holds whatever is left of the exchange, to
 * be shown but not trusted. Reading can go on. Lines that look like APDUs and were not used are reported
 * like that too, once, at the end.
 * READ_FAILED: an input error, or input that turned out to be no log at all. */
enum read_status trace_next(struct trace *trace, struct trace_event *out, struct error *error);

/* Whether the log shows all that passes between terminal and card. An AT log does not: it lacks resets,
 * the TERMINAL PROFILE, 91 xx and the modem's own file access. Ask again at the end: a later line may change
 * it. */
bool trace_shows_apdu_layer(const struct trace *trace);
/* After the end: false, with the formats that there are, if it was read to its end and had no exchange. */
bool trace_found_exchanges(const struct trace *trace, struct error *error);
/* How many lines were reported as unused. */
size_t trace_unread_lines(const struct trace *trace);
/* After the end: where they are. It lasts until the trace is closed. */
struct unread_lines trace_unread_places(const struct trace *trace);
/* Whether it is JSON, as stk writes it. */
bool trace_is_recording(const struct trace *trace);
/* Whether a position is a packet, and not a line. */
bool trace_counts_packets(const struct trace *trace);
/* Whether it listens, and so never ends. */
bool trace_is_live(const struct trace *trace);
/* Where an event is, as errors put it: "FILE:12" or "FILE: packet 12". */
NEVER_NULL const char *trace_place(struct arena *arena, const struct trace *trace, size_t position);
void trace_close(struct trace *trace);

#endif
