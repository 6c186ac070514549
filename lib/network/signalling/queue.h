/* What was found in a capture, in order. A request waits here until its subscriber and its APN are known. */
#ifndef STK_NETWORK_SIGNALLING_QUEUE_H
#define STK_NETWORK_SIGNALLING_QUEUE_H

#include "lib/network/signalling/subscribers.h"

enum audience {
    AUDIENCE_SUBSCRIBER,
    AUDIENCE_ALL,      /* A broadcast, or a gap in an interface. */
    AUDIENCE_TUNNEL,   /* Some terminal, but no signalling has told which. */
    AUDIENCE_ANY_HOST, /* The same, outside GTP, so it may be no terminal at all. */
};

/* A message, a loss, a message of which a part is lost, or a change in ciphering. All its text is constant.
 */
struct sighting {
    struct event event; /* Without a message, of the kind EVENT_TIME. */
    size_t packet;
    enum audience audience;
    struct subscriber *subscriber;
    struct cell cell;
    const char *lost;
    int64_t lost_from;
    enum ciphering ciphering; /* From now on; CIPHERING_UNKNOWN for no change. */
};

struct waiting {
    struct waiting *next;
    struct sighting sighting;
    struct value *detail;
    int64_t connection;
    bool for_subscriber, for_apn;
};

/* A zeroed struct is an empty queue. */
struct queue {
    struct arena arena;
    struct waiting *first, *last;
    size_t added; /* Since it was last empty. */
};

/* It copies the sighting. */
NEVER_NULL struct waiting *queue_add(struct queue *queue, const struct sighting *sighting,
                                     int64_t connection);
/* The connection has turned out to be this subscriber's. */
void queue_assign(struct queue *queue, int64_t connection, struct subscriber *subscriber);
/* What waits on that connection no longer does so for its subscriber, or for its APN, which may be NULL. */
void queue_settle_subscriber(struct queue *queue, int64_t connection);
void queue_settle_apn(struct queue *queue, int64_t connection, const char *apn);
/* The oldest, unless it is still worth waiting for at that time. It lasts until the next is added. */
struct sighting *queue_take(struct queue *queue, int64_t now);

#endif
