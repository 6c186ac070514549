/* GSMTAP, in which SIMtrace and Wireshark carry the card interface, and pcap files of it. */
#ifndef STK_TRACE_GSMTAP_H
#define STK_TRACE_GSMTAP_H

#include "lib/base/writer.h"
#include "lib/event/event.h"

enum {
    UDP_HEADER_SIZE = 8,
    GSMTAP_PORT = 4729,
    GSMTAP_VERSION = 2,
    GSMTAP_HEADER_SIZE = 16,
    GSMTAP_TYPE_SIM = 4,
    GSMTAP_AT_TYPE = 2,
    GSMTAP_AT_SUBTYPE = 12,
    GSMTAP_SIM_APDU = 0,
    GSMTAP_SIM_ATR = 1,
};

/* The header of a pcap file. */
void gsmtap_write_start(struct writer *writer);
/* One packet, at the event's time counted from 1970, with the APDU as T=0 carries it. GSMTAP has no form for
 * the other kinds of event, a reset without its ATR or a command without a reply, so those write nothing. */
void gsmtap_write_event(struct writer *writer, const struct event *event);

#endif
