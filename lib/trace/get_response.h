/* Holds an exchange back until GET RESPONSE has fetched its reply, so that the two show as one. */
#ifndef STK_TRACE_GET_RESPONSE_H
#define STK_TRACE_GET_RESPONSE_H

#include "lib/trace/log/item.h"

/* For one card. Start one as `{.apdu.arena = arena, .reply.arena = arena}`. */
struct held_exchange {
    bool holding;
    struct trace_event item;
    struct buf apdu, reply;
    uint16_t warning;    /* Its first status word, if that is a warning or an error. */
    bool after_wrong_le; /* The card's last answer was 6C xx. The caller keeps this up to date. */
};

enum joining {
    NOT_JOINED,
    JOINED_PART, /* The card has more. */
    JOINED_ALL,
};

/* False, with nothing held, if its status word leaves nothing to fetch. */
bool held_start(struct held_exchange *held, const struct trace_event *item);
/* While one is held: adds what this exchange fetched, if it is the GET RESPONSE for it. */
enum joining held_join(struct held_exchange *held, const struct event *exchange);
/* Gives it up, with the reply so far. `warning` is the status word that joining has replaced, or 0. */
NEVER_NULL const struct trace_event *held_release(struct held_exchange *held, uint16_t *warning);
/* Whether it is a GET RESPONSE that fetched nothing, and that the card asks for again. */
bool get_response_is_stalled(const struct held_exchange *held, const struct event *exchange);

#endif
