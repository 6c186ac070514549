/* Turns dissected packets into sightings: each message once, with its subscriber, and what could not be read.
 */
#ifndef STK_NETWORK_SIGNALLING_SIGNALLING_H
#define STK_NETWORK_SIGNALLING_SIGNALLING_H

#include "lib/network/signalling/queue.h"
#include "lib/network/signalling/sessions.h"

/* It must not be moved once it is started. */
struct signalling {
    struct arena arena, scratch;
    struct memo *memo;
    struct memo *copies; /* Apart, since every message leaves something here. */
    struct subscribers subscribers;
    struct sessions sessions;
    struct queue queue;
    uint32_t sight;              /* What the interfaces seen so far can show. */
    bool has_tunnels, has_hosts; /* Traffic of AUDIENCE_TUNNEL, and of AUDIENCE_ANY_HOST. */
};

void signalling_start(struct signalling *signalling);
void signalling_take(struct signalling *signalling, const struct packet *packet);
/* Something may be missing for everybody. `why` is a constant. */
void signalling_lose(struct signalling *signalling, int64_t from, int64_t to, size_t packet, const char *why);
/* The next sighting that is ripe at that time, which is INT64_MAX at the end. It lasts until the next packet.
 */
const struct sighting *signalling_next(struct signalling *signalling, int64_t now);
/* What can be seen of the chosen subscribers. */
uint32_t signalling_sight(const struct signalling *signalling);
/* Whether traffic of that audience counts as the chosen subscriber's. */
bool signalling_concerns(const struct signalling *signalling, enum audience audience);
void signalling_stop(struct signalling *signalling);

#endif
