/* The answer to reset (ISO/IEC 7816-3 clause 8, TS 102 221 clause 6.3). */
#ifndef STK_TRACE_MEANING_ATR_H
#define STK_TRACE_MEANING_ATR_H

#include "lib/base/value.h"

/* Whether they start with the byte of one of the two conventions. */
bool atr_has_start(struct bytes bytes);
/* Whether they also are at least as long as its own counts say. */
bool atr_is_plausible(struct bytes bytes);
/* A map of the kind "atr", with `problem` if the length or the check byte is wrong; NULL for no ATR at all.
 */
struct value *atr_describe(struct arena *arena, struct bytes bytes);

#endif
