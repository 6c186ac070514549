/* The names and $ operators that let sequences say a thing once (doc/sequences.md). */
#ifndef STK_SEQ_TEMPLATE_TEMPLATE_H
#define STK_SEQ_TEMPLATE_TEMPLATE_H

#include "lib/seq/template/device.h"

/* The innermost definition of a name counts, and it is expanded where it is used. */
struct names {
    const struct names *outer;
    const struct value *definitions;
    bool expanded; /* Arguments, which were expanded where they were given. */
};

struct expander {
    struct arena *arena;
    struct tested_device *device; /* NULL where the ICS may not be asked. */
    struct error *error;
    size_t depth, work;
};

NEVER_NULL const struct names *names_add(struct arena *arena, const struct names *outer,
                                         const struct value *definitions, bool expanded);
/* The definition as it was written, or NULL and an error. */
const struct value *template_find(struct expander *expander, const struct names *names, const char *name);
/* `*out` is NULL for "$none", and for no `value`. */
bool template_expand(struct expander *expander, const struct names *names, const struct value *value,
                     const struct value **out);
/* true, false, or an ICS expression, after expansion. */
bool template_holds(struct expander *expander, const struct names *names, const struct value *condition,
                    bool *out);

/* Brackets one level of any recursion over a sequence, against cycles and explosions. */
bool expander_enter(struct expander *expander);
void expander_leave(struct expander *expander);

#endif
