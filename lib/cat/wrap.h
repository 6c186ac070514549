/* A message in what carries it: the reverse of unwrap.h. */
#ifndef STK_CAT_WRAP_H
#define STK_CAT_WRAP_H

#include "lib/base/writer.h"
#include "lib/cat/message.h"

/* Both together mean +CSIM. */
struct wrapping {
    bool apdu, at;
};

/* One line of hex. Any wrapping needs a known kind, and a message within its cat_size_limit(). */
void cat_write_wrapped(struct writer *out, struct arena *arena, enum cat_kind kind, struct bytes bytes,
                       struct wrapping wrapping);

#endif
