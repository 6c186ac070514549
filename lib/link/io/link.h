/* A link is a way to a terminal or to a card. Each is defined in its own file, and listed in links.c. */
#ifndef STK_LINK_IO_LINK_H
#define STK_LINK_IO_LINK_H

#include "lib/base/arena.h"
#include "lib/base/error.h"

enum link_status {
    LINK_ACTIVE, /* Something happened. */
    LINK_IDLE,   /* The deadline came, or an interrupt did. */
    LINK_LOST,   /* The peer has gone or broke the protocol; the error says how. */
};

enum link_kind {
    LINK_CARD,         /* For --card; all the others are for --me. */
    LINK_LIVE,         /* A terminal on the real clock. */
    LINK_BUILT_IN,     /* The reference terminal. */
    LINK_LOG,          /* What a terminal did earlier. */
    LINK_APPLET_NOTES, /* The same, as a test applet has noted it. */
};

struct link {
    const char *syntax; /* Its name, and what may follow: "vpcd[:HOST:PORT]". */
    enum link_kind kind;
    /* For LINK_CARD and LINK_LIVE. Each takes what follows the colon, and returns NULL with a plain message.
     * What it gives is released by its own close(). */
    struct reader *(*open_reader)(struct arena *arena, const char *argument, struct error *error);
    struct terminal *(*open_terminal)(const char *argument, struct error *error);
};

#endif
