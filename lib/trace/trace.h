/* Any log as a stream of events, in constant memory. doc/trace.md lists the formats. */
#ifndef STK_TRACE_TRACE_H
#define STK_TRACE_TRACE_H

#include "lib/base/lines.h"
#include "lib/event/event.h"

enum {
    TRACE_SLOTS = 8, /* Numbered from 1. A log that names none has only slot 1. */
};

struct trace_event {
    /* As on the wire: T=0 is reassembled, but GET RESPONSE is an exchange of its own. The time is the
     * log's, so it need not start at 0, and slots may be out of order with each other. */
    struct event event;
    size_t position; /* The line or packet where it starts, from 1. */
    uint32_t slot;
    bool synthesised; /* The log has only the toolkit message; the header and status word are ours. */
};

struct trace;

/* A file or a pipe, whose contents tell its format; "-" for standard input; or "udp[:[HOST:]PORT]" to
 * listen for GSMTAP, by default on 127.0.0.1:4729. `output` may be NULL; if not, it is flushed before each
 * wait for input. */
struct trace *trace_open(const char *source, struct writer *output, struct error *error);

/* What `out` points to lasts until the next call.
 * READ_BAD: something was lost, cut or overwritten here, and the error says where. `out->slot` is the slot
 * that it concerns, or 0 if that is not known, and `out->event` holds whatever is left of the exchange, to
 * be shown but not trusted. Reading can go on.
 * READ_FAILED: an input error, or text that turned out to be no log at all. */
enum read_status trace_next(struct trace *trace, struct trace_event *out, struct error *error);

/* Whether the log shows all that passes between terminal and card. An AT log does not: it lacks resets,
 * the TERMINAL PROFILE, 91 xx and the modem's own file access. Ask again at the end: a later line may change
 * it. */
bool trace_shows_apdu_layer(const struct trace *trace);
/* Whether it is JSON, as stk writes it. */
bool trace_is_recording(const struct trace *trace);
/* Whether it listens, and so never ends. */
bool trace_is_live(const struct trace *trace);
/* Where an event is, as errors put it: "FILE:12" or "FILE: packet 12". */
NEVER_NULL const char *trace_place(struct arena *arena, const struct trace *trace, size_t position);
void trace_close(struct trace *trace);

#endif
