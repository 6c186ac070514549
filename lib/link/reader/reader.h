/* A way to a card: the simulated one, a PC/SC reader or a modem. */
#ifndef STK_LINK_READER_READER_H
#define STK_LINK_READER_READER_H

#include "lib/base/error.h"
#include "lib/coding/apdu.h"
#include "lib/link/io/link.h"

struct reader {
    const struct reader_ops *ops;
    bool physical; /* A wrong PIN or a write has consequences. */
    bool t1;       /* The protocol is T=1, so a command with data must carry its Le too. */
    bool shared;   /* A modem uses the basic channel as well, and the card cannot be reset. */
};

struct reader_ops {
    /* Begins a new card session. The ATR is empty where the way does not tell it. */
    bool (*reset)(struct reader *reader, struct arena *arena, struct bytes *atr, struct error *error);
    /* One APDU exactly as given, and the card's data and status word. */
    bool (*transmit)(struct reader *reader, struct arena *arena, struct bytes apdu, struct bytes *reply,
                     struct error *error);
    void (*close)(struct reader *reader);
};

/* A whole command over either protocol: it repeats after 6C xx, and joins what GET RESPONSE fetches.
 * `le` is set whenever data is wanted back, to 256 for "all there is". */
bool reader_command(struct reader *reader, struct arena *arena, const struct apdu *command,
                    struct bytes *reply, struct error *error);
/* The same, for a caller that holds the reader as an untyped context. */
bool reader_port_command(void *reader, struct arena *arena, const struct apdu *command, struct bytes *reply,
                         struct error *error);

#endif
