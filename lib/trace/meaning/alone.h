/* Bytes that are given alone, and are no toolkit message: an ATR, an APDU, or a card's reply. */
#ifndef STK_TRACE_MEANING_ALONE_H
#define STK_TRACE_MEANING_ALONE_H

#include "lib/base/value.h"

/* A map that starts with its `kind`; NULL if their form does not show what they are. */
struct value *describe_alone(struct arena *arena, struct bytes bytes);
/* The first `problem` in such a map, at any depth, or NULL. */
const char *described_problem(const struct value *description);

#endif
