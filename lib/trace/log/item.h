/* One event of a log, and where it stands in it. */
#ifndef STK_TRACE_LOG_ITEM_H
#define STK_TRACE_LOG_ITEM_H

#include "lib/event/event.h"

enum {
    TRACE_SLOTS = 8, /* Numbered from 1. A log that names none has only slot 1. */
};

/* What a modem says about an exchange that it carried out for its host. */
struct modem_note {
    const char *error;  /* It refused the AT command: "+CME ERROR: 13 (SIM failure)". */
    struct bytes path;  /* It selected this file first: a path from the MF, or one identifier. */
    bool outline;       /* It gave only the message's type and result; the other bytes are ours. */
    bool answers_alone; /* It answers this proactive command itself, so the log may have no response. */
};

#define DAMAGE_UNREAD "this line looks like an APDU, and was not used"

/* The lines of a text log that look like APDUs, and were not used. */
struct unread_lines {
    size_t count;
    const size_t *numbers; /* Of the first `listed` of them, in order. */
    size_t listed;
};

struct trace_event {
    /* As on the wire: T=0 is reassembled, but GET RESPONSE is an exchange of its own. The time is the
     * log's, so it need not start at 0, and slots may be out of order with each other. */
    struct event event;
    size_t position; /* The line or packet where it starts, from 1. */
    uint32_t slot;
    bool synthesised; /* The log has only the toolkit message; the header and status word are ours. */
    const struct modem_note *modem; /* Usually NULL. */
};

#endif
