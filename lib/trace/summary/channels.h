/* Follows one card's BIP channels (TS 102 223 clauses 6.4.27 to 6.4.31, 7.5.10 and 7.5.11). */
#ifndef STK_TRACE_SUMMARY_CHANNELS_H
#define STK_TRACE_SUMMARY_CHANNELS_H

#include "lib/trace/summary/report.h"

enum {
    BIP_CHANNELS = 7,
};

struct bip_channel {
    bool in_use, opening_seen;
    struct trace_event first;
    struct kept_text apn, address, protocol;
    int64_t port; /* -1 if it has none. */
    size_t sent, received;
    struct kept_text trouble; /* What may prove to be its end, unless the card goes on to use it. */
};

/* It starts zeroed. */
struct bip_channels {
    struct bip_channel channels[BIP_CHANNELS + 1]; /* The first is one that is being opened. */
    /* The last command on a channel. */
    uint64_t pair;
    size_t number, size;
};

void channels_take(struct bip_channels *channels, struct arena *arena, struct report_listener *listener,
                   const struct trace_entry *entry);
/* `end` is why those that are still open end: "reset" or "still open". */
void channels_end_all(struct bip_channels *channels, struct arena *arena, struct report_listener *listener,
                      const char *end);

#endif
