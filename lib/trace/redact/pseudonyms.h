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

/* Learns the texts and numbers of the built-in sequences and card profiles. They are the standards' test
 * values, which a judge needs to see. */
void pseudonyms_learn_test_values(struct pseudonyms *pseudonyms);
bool is_test_value(const struct pseudonyms *pseudonyms, struct bytes text);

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
