/* One event of a log with all that the tracker has made of it, and its JSON. */
#ifndef STK_TRACE_ENTRY_H
#define STK_TRACE_ENTRY_H

#include "lib/trace/log/item.h"

enum trace_outcome {
    OUTCOME_FINE,
    OUTCOME_FAILED,     /* A result from 20 up, a refused toolkit APDU, or a failure that a reply reports. */
    OUTCOME_UNANSWERED, /* A proactive command without its response, or an APDU without its reply. */
    OUTCOME_UNPAIRED,   /* A response to no command in the log. */
    OUTCOME_LOOP,       /* GET RESPONSE fetched nothing, and is asked for again. */
    /* Only the summary has these, each for a number of exchanges. */
    OUTCOME_REFUSED,
    OUTCOME_REJECTED,
    OUTCOME_RESETS,
    OUTCOME_CHANNEL,
    OUTCOME_COUNT,
};

/* One event, understood. */
struct trace_entry {
    struct trace_event item; /* With the reply that GET RESPONSE fetched. */
    const char *name;        /* Of the instruction. */
    const char *damage;      /* If set, the bytes are not decoded. */
    bool after_damage;       /* Something was lost before it; for an unanswered command, after it. */
    uint16_t warning;        /* The first status word, where joining would hide a warning or an error. */
    enum trace_outcome outcome;
    const char *cause;           /* Of a failure or a loop. */
    const struct value *meaning; /* Of what is neither a file's contents nor a toolkit message. */
    bool shows_secrets;          /* Its line for people may show PINs and session keys. */

    const char *file;
    int64_t record, offset;       /* -1 where the command gives none. */
    const struct value *contents; /* A map with the file's `value` and any `problems`, or NULL. */

    struct bytes message_bytes;
    const struct value *message;
    const struct value *result; /* The card's answer to call control or short message control. */
    uint64_t pair;              /* The same for a command and its response, counting from 1; else 0. */
    int64_t elapsed;            /* From the command to this response; -1 if not known. */
};

/* As `stk trace` prints it. */
NEVER_NULL struct value *entry_to_value(struct arena *arena, const struct trace_entry *entry);
/* "failed", "unanswered" … */
NEVER_NULL const char *outcome_name(enum trace_outcome outcome);
/* Its `t`, which is null for a log without times. */
void entry_add_time(struct arena *arena, struct value *line, const struct event *event);

#endif
