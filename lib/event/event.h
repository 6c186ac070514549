/* What happens in a test, as one stream. doc/recordings.md gives its JSON form. */
#ifndef STK_EVENT_EVENT_H
#define STK_EVENT_EVENT_H

#include "lib/base/seconds.h"
#include "lib/base/value.h"

enum event_kind {
    EVENT_EXCHANGE,     /* An APDU and its reply. */
    EVENT_RESET,        /* The card was powered up or reset; `reply` is the ATR, if known. */
    EVENT_DISPLAY,      /* The terminal showed or played something. */
    EVENT_USER,         /* The user did something. */
    EVENT_TO_NETWORK,   /* The terminal sent a network message. */
    EVENT_FROM_NETWORK, /* The network sent one, or changed. */
    EVENT_OPERATOR,     /* An operator's word on a step that the link cannot see or do. */
    EVENT_TIME,         /* Nothing happened up to now. */
    EVENT_START,        /* A run begins: which sequence, and what the link can see. */
};

struct event {
    enum event_kind kind;
    int64_t time;
    bool untimed;               /* From a log without times. */
    struct bytes apdu, reply;   /* As on the wire. An empty reply means that none came. */
    const struct value *detail; /* A map, for every kind but the first two and time. */
};

struct logged_event {
    struct event event;
    const char *damage; /* What could not be read just before it, or NULL. */
    size_t position;    /* Its line or packet, from 1; 0 if that is not known. */
};

/* The events of one card, in order. */
struct event_log {
    const struct logged_event *events;
    size_t count;
    bool whole_apdu_layer; /* Not so for a log of toolkit AT commands. */
    bool in_packets;
    const struct join *join; /* The capture whose network events it has, or NULL. */
};

struct value *event_to_value(struct arena *arena, const struct event *event);
/* All of that but the time. */
void event_add_members(struct arena *arena, struct value *value, const struct event *event);
/* `network` without "from":"network" is the terminal's. Keys that it does not know are ignored. */
bool event_from_value(struct arena *arena, const struct value *value, struct event *event,
                      struct error *error);
struct event event_copy(struct arena *arena, const struct event *event);

#endif
