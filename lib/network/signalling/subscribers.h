/* Whose signalling it is. Most messages name nobody, so this follows connections and temporary identities. */
#ifndef STK_NETWORK_SIGNALLING_SUBSCRIBERS_H
#define STK_NETWORK_SIGNALLING_SUBSCRIBERS_H

#include "lib/event/event.h"
#include "lib/network/signalling/carrier.h"

enum ciphering {
    CIPHERING_UNKNOWN,
    CIPHERING_NULL,
    CIPHERING_ON,
};

struct subscriber {
    struct subscriber *same_as; /* It has turned out to be this one. */
    int64_t number;             /* From 1. */
    const char *imsi;           /* NULL while the capture has not shown it. */
    int64_t tmsi;               /* The first that it used, or 0. */
    size_t messages;
    enum ciphering ciphering;
    size_t read_in_clear; /* Protected messages, while that is unknown. */
    bool concealed;       /* It has hidden its identity in a SUCI. */
    bool has_address, has_traffic, has_ims, has_sip;
    bool answers_card; /* The card has answered a challenge that was sent to it. */
    bool chosen;
};

/* Start one with its arena and memo. */
struct subscribers {
    struct arena *arena;
    struct memo *memo;
    struct buf list;
    size_t active; /* How many have messages. */
};

/* The one that is remembered under this key, or NULL. */
struct subscriber *subscriber_at(struct subscribers *subscribers, int64_t key);
/* What it has turned out to be; NULL for NULL. */
struct subscriber *subscriber_now(struct subscriber *subscriber);
/* The subscriber of the parcel's connection, by all that the parcel tells. Without `needed` it is NULL as
 * long as nothing does. */
struct subscriber *subscribers_follow(struct subscribers *subscribers, struct arena *scratch,
                                      const struct parcel *parcel, bool needed);
void subscribers_count_message(struct subscribers *subscribers, struct subscriber *subscriber);
/* Notes the IMSI, if that is what the terminal reads from the card here. */
void subscribers_note_card(struct subscribers *subscribers, const struct event *exchange);
/* Marks as chosen those that `names` lists, with commas between. Without names it takes the only one, or else
 * the card's. The error lists them all. */
bool subscribers_choose(struct subscribers *subscribers, const char *names, struct error *error);
/* The chosen ones, one after another; start with NULL. */
struct subscriber *subscribers_next_chosen(const struct subscribers *subscribers,
                                           const struct subscriber *previous);
/* Its IMSI, or else "tmsi:D2006FBC" or "unnamed:2". */
NEVER_NULL const char *subscriber_name(struct arena *arena, const struct subscriber *subscriber);

#endif
