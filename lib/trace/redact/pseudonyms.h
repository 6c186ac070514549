/* Stand-ins for private values. The nth value that is seen gets the nth stand-in of its shape, so a value
 * always gets the same one, and nothing of the value can be worked out from it. */
#ifndef STK_TRACE_REDACT_PSEUDONYMS_H
#define STK_TRACE_REDACT_PSEUDONYMS_H

#include "lib/base/value.h"

/* Start one as `{.arena = arena}`. It holds a hash of each value. */
struct pseudonyms {
    struct arena *arena;
    struct known_value *table;
    size_t capacity, count;
    uint32_t last_serial;
};

/* Marks every text and number in the value as a test value, which needs no stand-in. `arena` is for scratch.
 */
void pseudonyms_learn(struct pseudonyms *pseudonyms, struct arena *arena, const struct value *value);
/* How a value is written for is_test_value(). A position counts to about a kilometre. */
struct bytes value_spelling(struct arena *arena, const struct value *value);
bool is_test_value(const struct pseudonyms *pseudonyms, struct bytes text);

enum {
    IMEI_DIGITS = 14, /* Without the check digit or the software version. */
};

enum shape {
    SHAPE_TEXT,   /* Letters for letters and digits for digits, as long in every alphabet. */
    SHAPE_NUMBER, /* Only its digits change. */
    SHAPE_HEX,
};

/* The first `kept` characters stay. The result has a NUL after it. */
struct bytes pseudonym_of(struct pseudonyms *pseudonyms, struct arena *arena, struct bytes text,
                          enum shape shape, size_t kept);
struct bytes pseudonym_of_bytes(struct pseudonyms *pseudonyms, struct arena *arena, struct bytes bytes);
/* From 1, for a stand-in of another shape. */
uint32_t pseudonym_serial(struct pseudonyms *pseudonyms, struct bytes text);

#endif
