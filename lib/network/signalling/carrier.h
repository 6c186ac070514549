/* The interfaces that carry a terminal's messages: whose connection a packet belongs to, which way it goes,
 * and whether something before it was lost. */
#ifndef STK_NETWORK_SIGNALLING_CARRIER_H
#define STK_NETWORK_SIGNALLING_CARRIER_H

#include "lib/network/mapping/reading.h"
#include "lib/network/signalling/memo.h"

/* What one S1AP, NGAP or SCCP message, or one frame on the air, holds. A packet may have several. */
struct parcel {
    struct nodes nodes;
    int64_t connection; /* 0 if it is for no one terminal. */
    int64_t leg;    /* Where it was seen: a message that passes several places is in the capture as often. */
    enum way way;   /* WAY_EITHER if the carrier does not say. */
    uint32_t sight; /* What can be seen on this interface. */
    struct cell cell;
    bool echo;         /* It repeats what was sent before. */
    bool deciphered;   /* A program has logged it, and may have deciphered it first. */
    bool user_plane;   /* It is IP, and not signalling. */
    const char *lost;  /* What is missing before it, or NULL, */
    int64_t lost_from; /* and from when on. */
};

/* Start one as `{arena, memo, packet, packet->nodes}`. */
struct unpacker {
    struct arena *arena;
    struct memo *memo;
    const struct packet *packet;
    struct nodes rest;
    int64_t source, destination; /* The addresses and ports so far, */
    int64_t origin, target;      /* and the point codes. */
};

bool carrier_next(struct unpacker *unpacker, struct parcel *parcel);
/* Whether SCTP's sequence numbers show that chunks of signalling are missing, and if so from when on. */
bool carrier_skips(struct memo *memo, const struct packet *packet, int64_t *since);

#endif
