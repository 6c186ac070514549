/* The kinds of meaning. Each gives a NULL `value` for bytes that are not of its kind. */
#ifndef STK_TRACE_MEANING_PARTS_H
#define STK_TRACE_MEANING_PARTS_H

#include "lib/trace/meaning/meaning.h"

static inline struct value *new_meaning(struct arena *arena, const char *kind)
{
    struct value *map = value_add_map(arena, NULL, NULL);
    value_add_text(arena, map, "kind", kind);
    return map;
}

/* An FCP, an FCI, or a 2G card's response to SELECT. */
struct value *describe_file(struct arena *arena, struct bytes response);
/* A response packet, from its user data header on. */
struct meaning describe_receipt(struct arena *arena, struct bytes packet);
/* `request` is its first block, and either may be empty. `function` names it if neither does; it may be NULL.
 */
struct meaning describe_es10(struct arena *arena, const char *function, struct bytes request,
                             struct bytes response);
struct value *describe_install(struct arena *arena, const struct apdu *command);
/* GET DATA, the secure channel, and the commands that create and delete. */
struct value *describe_management(struct arena *arena, const struct apdu *command, struct bytes response);

#endif
