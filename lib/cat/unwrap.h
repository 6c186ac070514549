/* Finds the toolkit message in bytes that may also hold an APDU's header, a status word, padding or GSMTAP.
 */
#ifndef STK_CAT_UNWRAP_H
#define STK_CAT_UNWRAP_H

#include "lib/cat/message.h"

/* From least to most like a message. */
enum likeness {
    LIKE_NOTHING,
    LIKE_A_START,   /* Its first bytes might start a message. */
    LIKE_A_MESSAGE, /* They can hardly be anything else. */
};

struct unwrapped {
    struct bytes whole; /* All but a GSMTAP header. */
    struct bytes message;
    enum cat_kind kind; /* What was asked for, or what the APDU says. */
    enum likeness likeness;
    bool incomplete; /* A length asks for more bytes. */
    bool open_ended; /* No length says where it ends. */
    bool ambiguous;  /* The status word could also be an empty data object. */
    struct bytes header, le, reply, status;
    size_t declared; /* Lc */
    size_t padding;
};

/* Takes the first of several commands or envelopes that follow one another, or else everything. */
struct bytes cat_take_message(struct bytes *bytes);
struct unwrapped cat_unwrap(struct bytes bytes, enum cat_kind kind);
/* cat_decode(), plus `apdu` and any problem of the wrapping. NULL for a status word or an APDU without a
 * message. */
struct value *cat_decode_unwrapped(struct arena *arena, const struct unwrapped *unwrapped,
                                   struct error *error);

#endif
