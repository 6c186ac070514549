/* The readers that pcscd knows. */
#ifndef STK_LINK_READER_PCSC_H
#define STK_LINK_READER_PCSC_H

#include "lib/base/value.h"

/* A list of {number, name, state, atr}. `state` is "empty", "card", "busy", "mute" or "unknown". */
struct value *pcsc_list_readers(struct arena *arena, struct error *error);

#endif
