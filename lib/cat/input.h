/* Toolkit messages from text as people paste it: one a line, or a table or an array over several lines. */
#ifndef STK_CAT_INPUT_H
#define STK_CAT_INPUT_H

#include "lib/base/lines.h"
#include "lib/cat/unwrap.h"

struct cat_input {
    struct unwrapped found;
    size_t line;                   /* Where it starts. */
    size_t last_line, last_column; /* Of its last digit, where the reading is ambiguous. */
};

/* The next message. An error reads "NAME:LINE: column N: cause", and after READ_BAD the stream goes on. */
enum read_status cat_read(struct arena *arena, struct lines *lines, enum cat_kind kind, struct cat_input *out,
                          struct error *error);

#endif
