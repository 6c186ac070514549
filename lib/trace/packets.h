/* Readers of GSMTAP packets: from a capture, and from a socket. */
#ifndef STK_TRACE_PACKETS_H
#define STK_TRACE_PACKETS_H

#include "lib/trace/log.h"

enum {
    MAGIC_SIZE = 4,
};

struct packets;

bool is_capture(struct bytes head);
/* `head` is what has been read from `fd` already; it and `fd` stay the caller's. */
struct packets *packets_from_capture(struct log *log, int fd, struct bytes head, struct writer *output,
                                     struct error *error);
/* `address` is "[HOST:]PORT", or NULL for the usual one. A signal that has a handler ends the stream. */
struct packets *packets_from_socket(struct log *log, const char *address, struct writer *output,
                                    struct error *error);
/* Reads one packet, and reports what it holds to the log. */
enum read_status packets_step(struct packets *packets, struct error *error);
void packets_close(struct packets *packets);

#endif
