/* KEY=VALUE words, as a command line gives them, into the short form. */
#ifndef STK_CAT_ASSIGNMENT_H
#define STK_CAT_ASSIGNMENT_H

#include "lib/base/value.h"

/* KEY=VALUE, taken apart. */
struct setting {
    const char *key;
    const char *rest; /* From the = or := on; empty for a key alone. */
};

struct setting setting_of(struct arena *arena, const char *word);

/* Dots nest, a number picks an item of a list, and a key that comes again makes a list. A value is text,
 * unless it is a JSON list or object; KEY:=JSON takes any JSON, and KEY alone is true. */
bool assignment_apply(struct arena *arena, struct value *message, const char *word, struct error *error);

#endif
