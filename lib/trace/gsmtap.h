/* Writes events as a pcap file of GSMTAP. */
#ifndef STK_TRACE_GSMTAP_H
#define STK_TRACE_GSMTAP_H

#include "lib/base/writer.h"
#include "lib/event/event.h"

/* The header of a pcap file. */
void gsmtap_write_start(struct writer *writer);
/* One packet, at the event's time counted from 1970, with the APDU as T=0 carries it. GSMTAP has no form for
 * the other kinds of event, a reset without its ATR or a command without a reply, so those write nothing. */
void gsmtap_write_event(struct writer *writer, const struct event *event);

#endif
