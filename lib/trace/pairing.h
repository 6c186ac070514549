/* The proactive commands of one card that await their responses. */
#ifndef STK_TRACE_PAIRING_H
#define STK_TRACE_PAIRING_H

#include "lib/trace/log/item.h"

enum {
    OPEN_COMMANDS = 32,
    COMMAND_DETAILS_SIZE = 3,
    LONGEST_FETCH = 7 + 256 + 2,
};

struct open_command {
    uint64_t pair; /* 0 if the place is free. */
    uint8_t details[COMMAND_DETAILS_SIZE];
    bool after_damage, untimed;
    bool excused; /* The log need not show a response, or cannot show the command again. */
    int64_t time;
    struct trace_event fetch; /* Only after command_keep_fetch(). Its bytes are in `bytes`. */
    uint8_t bytes[LONGEST_FETCH];
};

/* A ring, whose oldest command is at `next`. It starts zeroed. */
struct pairing {
    struct open_command commands[OPEN_COMMANDS];
    size_t next;
};

/* The place that the next command will take; if its `pair` is not 0, that command is about to be given up. */
NEVER_NULL struct open_command *pairing_oldest(struct pairing *pairing);
NEVER_NULL struct open_command *pairing_open(struct pairing *pairing, const struct event *fetch,
                                             uint64_t pair);
/* For a command that is to be shown again if it gets no response. */
void command_keep_fetch(struct open_command *command, const struct trace_event *fetch);
/* The newest open command with the response's number and type, or NULL. The caller frees its place. */
struct open_command *pairing_find(struct pairing *pairing, struct bytes response);
/* False for a REFRESH with UICC reset (TS 102 223 clause 6.4.7). */
bool command_needs_response(const struct open_command *command);
/* Whether the general result is a problem, temporary or permanent (TS 102 223 clause 8.12). */
bool response_is_failure(struct bytes response);

#endif
