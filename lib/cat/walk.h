/* One pass over the objects of a message: it decodes each, finds its slot and records what is wrong. */
#ifndef STK_CAT_WALK_H
#define STK_CAT_WALK_H

#include "lib/cat/layout.h"

struct walk {
    struct decoder *decoder;
    enum cat_kind kind;
    const struct layout *layout;
    bool nested;                     /* Inside another object. */
    const struct slot *cursor;       /* The first slot that may still come. */
    uint32_t filled;                 /* A bit for each slot. */
    struct bytes values[SLOT_LIMIT]; /* Of the first object in each filled slot. */
    size_t items, null_items;
    uint32_t item_identifiers[256 / 32];
};

static inline void walk_start(struct walk *walk, struct decoder *decoder, enum cat_kind kind,
                              const struct layout *layout)
{
    walk->decoder = decoder;
    walk->kind = kind;
    walk->layout = layout;
    walk->nested = false;
    walk->cursor = layout->slots;
    walk->filled = 0;
    walk->items = walk->null_items = 0;
}

/* Adds `objects` to `map`, and returns the bytes that could not be read as objects. */
struct bytes walk_objects(struct walk *walk, struct bytes rest, struct value *map);
/* A problem of the message as a whole, with a `code` for programs. */
PRINTF_LIKE(6, 7)
void message_problem(struct decoder *decoder, enum severity severity, const char *code, const char *clause,
                     const uint8_t *at, const char *format, ...);

/* The rules that go beyond one object's coding. `end` is where a missing object is reported. */
void validate_item(struct walk *walk, struct bytes item);
void validate_message(const struct walk *walk, const uint8_t *end);

#endif
