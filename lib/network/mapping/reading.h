/* A message as tshark shows it, and how one key of its event is read from it. */
#ifndef STK_NETWORK_MAPPING_READING_H
#define STK_NETWORK_MAPPING_READING_H

#include "lib/coding/field.h"
#include "lib/network/dissect/pdml.h"

enum way {
    WAY_EITHER,
    WAY_UP,
    WAY_DOWN,
};

/* What a capture can show depends on the interfaces that it was taken on. */
enum sight {
    SIGHT_CIRCUIT = 1 << 0, /* Location updates, calls, supplementary services. */
    SIGHT_GPRS = 1 << 1,
    SIGHT_EPS = 1 << 2,
    SIGHT_5GS = 1 << 3,
    SIGHT_SHORT_MESSAGES = 1 << 4,
    SIGHT_USER_PLANE = 1 << 5,
    SIGHT_BROADCAST = 1 << 6,
    SIGHT_CELL = 1 << 7,     /* Where the terminal is. */
    SIGHT_IDENTITY = 1 << 8, /* Its permanent identity, which 5G may conceal. */
    SIGHT_RADIOS = SIGHT_CIRCUIT | SIGHT_GPRS | SIGHT_EPS | SIGHT_5GS,
    SIGHT_ALL = (1 << 9) - 1,
};

struct cell {
    const char *radio; /* A constant, or NULL. */
    char plmn[8];      /* Empty if the place is not known. */
    int64_t area, identity;
};

struct reading {
    struct arena *arena;
    const struct node *message; /* What holds its fields. */
    struct nodes around;        /* With whatever wraps it. */
    enum way way;
    struct value *detail;
    bool unreadable; /* Our codecs cannot make sense of it. */
};

struct source {
    /* With a space between each two, if `read` gives several. "*" stands for all that the vocabulary has. */
    const char *key;
    const char *field;
    /* It is called if the message has the field. Without it, the key is given elsewhere. */
    void (*read)(struct reading *reading, const struct source *source, const struct node *field);
    const struct name *names;
    const struct field *const *coding;
    uint8_t element; /* Only a field inside the element with this identifier will do. */
    bool wrapper;    /* The field is in what wraps the message. */
    uint32_t needs;  /* Of enum sight. */
};

#endif
