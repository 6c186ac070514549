/* Readers of GSMTAP packets: from a capture, and from a socket. */
#ifndef STK_TRACE_CAPTURE_PACKETS_H
#define STK_TRACE_CAPTURE_PACKETS_H

#include "lib/trace/log/input.h"
#include "lib/trace/log/log.h"

struct packets;

/* `input` stays the caller's. */
struct packets *packets_from_capture(struct log *log, struct log_input *input, struct error *error);
/* `address` is "[HOST:]PORT", or NULL for the usual one. A signal that has a handler ends the stream. */
struct packets *packets_from_socket(struct log *log, const char *address, struct writer *output,
                                    struct error *error);
/* Reads one packet, and reports what it holds to the log. */
enum read_status packets_step(struct packets *packets, struct error *error);
/* Whether a capture had packets, but none that is GSMTAP for a SIM. */
bool packets_are_foreign(const struct packets *packets);
void packets_close(struct packets *packets);

#endif
