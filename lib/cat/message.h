/* Toolkit messages (TS 102 223, TS 31.111) to and from the value tree of doc/messages.md. */
#ifndef STK_CAT_MESSAGE_H
#define STK_CAT_MESSAGE_H

#include "lib/base/value.h"

enum {
    CAT_DECODE_LIMIT = 2048, /* A longer message is kept whole, as `hex`. */
};

enum cat_kind {
    CAT_DETECT,
    CAT_COMMAND,
    CAT_RESPONSE,
    CAT_ENVELOPE,
    CAT_PROFILE,
    CAT_CONTROL_RESULT,
};

/* The first byte of a message (TS 101 220 clause 7.2). */
enum {
    PROACTIVE_TAG = 0xD0,
    ENVELOPE_CALL_CONTROL = 0xD4,
    ENVELOPE_MO_SMS_CONTROL = 0xD5,
    ENVELOPE_EVENT_DOWNLOAD = 0xD6,
};

/* "command", "response" … */
NEVER_NULL const char *cat_kind_name(enum cat_kind kind);
/* CAT_DETECT for any other name, and for NULL. */
enum cat_kind cat_kind_of(const char *name);

/* The most bytes that one APDU carries in the direction of this kind. */
size_t cat_size_limit(enum cat_kind kind);

/* Decodes as far as it goes; what is wrong is in `problems`. The tree borrows `bytes`. */
NEVER_NULL struct value *cat_decode(struct arena *arena, struct bytes bytes, enum cat_kind kind);
/* From the full form or the short one. `kind` applies where the message names none. */
bool cat_encode(struct arena *arena, const struct value *message, enum cat_kind kind, struct bytes *out,
                struct error *error);

/* The kind that cat_encode() takes this message for. */
enum cat_kind cat_kind_given(const struct value *message, enum cat_kind kind);
/* The shortest short form that gives the bytes of this message; the full form where none does. NULL, with
 * the error, for a message that cannot be encoded. */
struct value *cat_shorten(struct arena *arena, const struct value *message, struct error *error);

/* The first object with this role, or else with this name. */
const struct value *cat_object(const struct value *message, const char *name);
/* A decoded object without its name, its role and its comprehension bit. */
NEVER_NULL struct value *cat_object_fields(struct arena *arena, const struct value *object);
/* Whether the standard lists this object of a decoded message for that message: for a response, with
 * that type of command; for an event download, with that event. */
bool cat_object_belongs(const struct value *message, const struct value *object);
/* The first problem whose severity is "error", or NULL. */
const struct value *cat_first_error(const struct value *message);
/* The first problem with this `code` (doc/messages.md), or NULL. */
const struct value *cat_problem(const struct value *message, const char *code);

#endif
