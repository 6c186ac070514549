/* The names of a `define` or a `with` that nothing uses. It goes by the file as it is written, so that a name
 * which only another variant or device needs counts as used. */
#ifndef STK_SEQ_PLAN_UNUSED_H
#define STK_SEQ_PLAN_UNUSED_H

#include "lib/seq/catalogue/catalogue.h"

/* What one file uses and defines. A zeroed one is of no file yet. */
struct name_survey {
    const struct value *file;
    struct value *definitions; /* Each under its name, which may repeat. */
    struct value *used;        /* A list of names, or of how a computed one starts, with a final *. */
};

/* A list of {message, misspelt} for the entry and the groups around it. `survey` serves the next entry of
 * the same file. */
NEVER_NULL const struct value *unused_names(struct arena *arena, const struct catalogue *catalogue,
                                            const struct entry *entry, struct name_survey *survey);

#endif
