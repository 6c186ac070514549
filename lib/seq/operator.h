/* Someone who sees and does what the link cannot: a person, or a program. */
#ifndef STK_SEQ_OPERATOR_H
#define STK_SEQ_OPERATOR_H

#include "lib/base/value.h"

struct operator_link {
    const struct operator_ops *ops;
};

/* One question is open at a time, and the card goes on answering the terminal meanwhile. */
struct operator_ops {
    /* `question` is the step as results have it, with the sequence's `id`. It replaces an open one. */
    bool (*ask)(struct operator_link *link, const struct value *question, struct error *error);
    /* Does not wait. `*answer` is NULL until there is one: {ok, by, note}, without `ok` for "I cannot tell".
     */
    bool (*poll)(struct operator_link *link, struct arena *arena, const struct value **answer,
                 struct error *error);
    /* The open question no longer needs an answer. */
    void (*withdraw)(struct operator_link *link);
    void (*close)(struct operator_link *link);
};

#endif
