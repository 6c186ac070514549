/* Someone who sees and does what the link cannot: a person, or a program. doc/operators.md has the protocol.
 */
#ifndef STK_LINK_OPERATOR_OPERATOR_H
#define STK_LINK_OPERATOR_OPERATOR_H

#include "lib/base/value.h"

struct operator_link {
    const struct operator_ops *ops;
    bool unhurried; /* A person, who has all the time that they want. */
};

/* One question is open at a time, and the card goes on answering the terminal meanwhile. */
struct operator_ops {
    /* A sequence is about to begin: {id, title, options}. */
    bool (*start)(struct operator_link *link, const struct value *sequence, struct error *error);
    /* `question` is the step as results have it, with the keys that doc/operators.md adds. */
    bool (*ask)(struct operator_link *link, const struct value *question, struct error *error);
    /* Does not wait. `*answer` is NULL until there is one: {ok, by, note}, without `ok` for "I cannot tell".
     */
    bool (*poll)(struct operator_link *link, struct arena *arena, const struct value **answer,
                 struct error *error);
    /* The open question no longer needs an answer. */
    void (*withdraw)(struct operator_link *link);
    void (*stop)(struct operator_link *link);
    void (*close)(struct operator_link *link);
};

/* One child process for all sequences. NULL on failure. */
struct operator_link *exec_operator_open(const char *command, struct error *error);
/* One for the screen and the user, which may be NULL, and one for the network. Closing the pair closes both.
 */
NEVER_NULL struct operator_link *operator_pair(struct arena *arena, struct operator_link *screen,
                                               struct operator_link *network);

#endif
