/* The one table (table.c) from tshark's fields to the messages and keys of the event vocabulary. */
#ifndef STK_NETWORK_MAPPING_MESSAGES_H
#define STK_NETWORK_MAPPING_MESSAGES_H

#include "lib/network/mapping/reading.h"

/* What a message means for those around it. */
enum effect {
    EFFECT_NONE,
    EFFECT_WRAPS,       /* The messages inside it are the ones that count. */
    EFFECT_IDENTIFIES,  /* It names the subscriber, but the network may yet find that it is another. */
    EFFECT_ASKS_WHO,    /* The network does not know the subscriber yet. */
    EFFECT_OPENS,       /* It asks for a connection or a call. */
    EFFECT_NAMES_APN,   /* It has the APN of the request before it. */
    EFFECT_SETS_CIPHER, /* It chooses the ciphering. */
};

struct message_row {
    int64_t code;
    /* NULL for one that is no event. With a | between each two, where a source gives the name. */
    const char *name;
    enum way way;
    const struct source *sources;
    enum effect effect;
    const char *only_with; /* A field without which the row does not apply, */
    uint32_t values;       /* and if not 0, a bit for each number that it may show. */
};

enum {
    ANY_CODE = 0x10000,
};

enum user_plane_row {
    USER_DATA,
    USER_HTTP_GET,
    USER_SIP_REGISTER,
    USER_SIP_SUBSCRIBE,
    USER_SIP_RESPONSE,
    USER_SIP_NOTIFY,
    USER_SIP_INVITE,
    USER_INVITE,
    USER_BUSY_HERE,
};

extern const struct message_row user_plane_rows[];

struct protocol {
    const char *type_field;
    uint32_t sight;
    const struct message_row *rows; /* Up to one with a negative code. */
    /* For session management: the key for the connection's name, and the fields that number it. */
    const char *name_key, *identifiers[3];
    const char *radio;
};

/* It ends with a row that has no `rows`. */
extern const struct protocol protocols[];

/* The protocol whose message type this field is, or NULL. */
const struct protocol *protocol_of(const struct node *field);
/* The node that holds the fields of the message with this type field. */
const struct node *message_of(const struct node *type);
/* NULL for a message that we do not know, or that does not go that way. */
const struct message_row *message_row_of(const struct protocol *protocol, const struct node *type,
                                         enum way way);
/* Gives `reading->detail` its name and keys. */
void message_read(const struct message_row *row, struct reading *reading);
/* Whether a capture with this sight shows that message, with every key that the pattern has. */
bool message_is_shown(uint32_t sight, const char *name, enum way way, const struct value *pattern);

#endif
