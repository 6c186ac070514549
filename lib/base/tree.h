/* A value tree for people: aligned, with the bytes that each value came from beside it. */
#ifndef STK_BASE_TREE_H
#define STK_BASE_TREE_H

#include "lib/base/value.h"
#include "lib/base/writer.h"

/* All of it is optional: pass `&(struct tree_view){0}` for plain names and values. */
struct tree_view {
    /* What the values' offsets count in. Without it, there is no column of bytes. */
    struct bytes source;
    /* As decoding lists them. Each shows under the row that holds its offset. */
    const struct value *problems;
    /* Keys to leave out, at any depth; ends with NULL. */
    const char *const *hidden;
    /* What the bytes before the first value are, and those after the last. */
    const char *lead, *tail;
    size_t indent;
};

/* Writes the members of a map or the items of a list. An item with a `name` has that as its heading.
 * `arena` is for scratch. */
void tree_write(struct writer *writer, struct arena *arena, const struct value *root,
                const struct tree_view *view);

#endif
