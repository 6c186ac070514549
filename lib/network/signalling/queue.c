#include "lib/network/signalling/queue.h"

#include "lib/base/build.h"

enum {
    MOST_WAITING = 8192,
};

/* The network asks for the APN three times, 4 s apart (TS 24.301 clause 6.6.1.2.6). */
static const int64_t patience = SECONDS(15);

struct waiting *queue_add(struct queue *queue, const struct sighting *sighting, int64_t connection)
{
    if (!queue->first) {
        arena_reset(&queue->arena);
        queue->added = 0;
    }
    struct waiting *waiting = ARENA_NEW(&queue->arena, struct waiting);
    *waiting = (struct waiting){.sighting = *sighting, .connection = connection};
    if (sighting->event.detail)
        waiting->sighting.event.detail = waiting->detail =
            value_add_copy(&queue->arena, NULL, NULL, sighting->event.detail);
    *(queue->first ? &queue->last->next : &queue->first) = waiting;
    queue->added++;
    return queue->last = waiting;
}

void queue_assign(struct queue *queue, int64_t connection, struct subscriber *subscriber)
{
    bool in_doubt = false;
    for (struct waiting *waiting = queue->first; waiting; waiting = waiting->next) {
        in_doubt |= waiting->connection == connection && waiting->for_subscriber;
        if (waiting->connection == connection && in_doubt)
            waiting->sighting.subscriber = subscriber;
    }
}

void queue_settle_subscriber(struct queue *queue, int64_t connection)
{
    for (struct waiting *waiting = queue->first; waiting; waiting = waiting->next)
        waiting->for_subscriber &= waiting->connection != connection;
}

void queue_settle_apn(struct queue *queue, int64_t connection, const char *apn)
{
    for (struct waiting *waiting = queue->first; waiting; waiting = waiting->next) {
        if (waiting->connection != connection || !waiting->for_apn)
            continue;
        struct value *pdn = value_get_mutable(waiting->detail, "pdn");
        if (apn)
            value_set(&queue->arena, pdn ? pdn : waiting->detail,
                      TEXT("apn", arena_strdup(&queue->arena, apn)));
        waiting->for_apn = false;
    }
}

struct sighting *queue_take(struct queue *queue, int64_t now)
{
    struct waiting *oldest = queue->first;
    if (!oldest || ((oldest->for_subscriber || oldest->for_apn) &&
                    now - patience < oldest->sighting.event.time && queue->added < MOST_WAITING))
        return NULL;
    queue->first = oldest->next;
    if (oldest->for_apn) {
        oldest->sighting.lost = "the APN of a request was to follow it, and the capture does not show it";
        oldest->sighting.lost_from = oldest->sighting.event.time;
    }
    return &oldest->sighting;
}
