/* What the reader of each format reports to, and the checks that all of them share. */
#ifndef STK_TRACE_LOG_LOG_H
#define STK_TRACE_LOG_LOG_H

#include "lib/base/lines.h"
#include "lib/trace/log/item.h"
#include "lib/trace/meaning/instruction.h"

enum {
    LONGEST_APDU = 65536 + 9,
};

/* What several readers find. */
#define DAMAGE_NOT_HEX "the bytes are cut short or are not hex"
#define DAMAGE_NO_BYTES "the bytes are left out"
#define DAMAGE_NO_HEADER "data whose command header is not in the log"
#define DAMAGE_NO_REPLY_BODY "the log leaves out the body of the reply"

/* An event, or damage, that waits to be handed out. */
struct finding {
    struct finding *next;
    struct trace_event item;
    const char *damage; /* NULL if it is sound. */
    bool placed;        /* `damage` starts with the place. */
};

struct log {
    const char *name;
    struct arena lasting;
    struct arena scratch; /* Reset whenever all findings have been handed out. */
    struct finding *first, *last;
    bool in_packets; /* Positions count packets, not lines. */
    bool exact_le;   /* It shows T=0, where a card sends just as many bytes as P3 asks for. */
    bool partial;    /* It does not show the whole APDU layer. */
};

/* `at` gives the time, slot and position. All of these copy the bytes of a text log. */
void log_event(struct log *log, const struct trace_event *at, const char *damage);
void log_reset(struct log *log, const struct trace_event *at, struct bytes atr);
/* Reports damage instead if the bytes cannot be a whole exchange. */
void log_exchange(struct log *log, const struct trace_event *at, struct bytes apdu, struct bytes reply);
/* Header, data and status word in one run, as T=0 carries them. `damage` may be NULL. */
void log_tpdu(struct log *log, const struct trace_event *at, struct bytes tpdu, const char *damage);
/* Damage of which nothing is left to show. */
void log_loss(struct log *log, const struct trace_event *at, const char *damage);
/* The same with a message that already says where. */
void log_error(struct log *log, size_t position, const struct error *error);
void log_free(struct log *log);

/* An exchange that is spread over several lines. */
struct pending {
    bool open;
    struct trace_event at;
    struct buf apdu, reply;
    const char *damage; /* The first that was found; a constant. */
};

/* Ends the one before, if it is still open. */
void pending_start(struct log *log, struct pending *pending, const struct trace_event *at);
/* Starts one for a reply that has no command. */
void pending_orphan(struct log *log, struct pending *pending, const struct trace_event *at);
/* `part` is its `apdu` or its `reply`. */
void pending_add(struct pending *pending, struct buf *part, struct bytes bytes);
void pending_add_status(struct pending *pending, uint16_t status);
/* NULL does nothing. */
void pending_spoil(struct pending *pending, const char *damage);
void pending_end(struct log *log, struct pending *pending);

#endif
