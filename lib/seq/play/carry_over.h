/* What a sequence takes over from those before it in the same card session. */
#ifndef STK_SEQ_PLAY_CARRY_OVER_H
#define STK_SEQ_PLAY_CARRY_OVER_H

#include "lib/seq/judge/judge.h"

struct carry_over {
    struct selection selection;
    int channels;
    const struct value *screen;
    uint8_t messages_sent; /* The references of short messages go on from there. */
};

/* What the judge knows of the terminal. Its screen is copied into `arena`. */
struct carry_over carry_over_of(struct arena *arena, const struct judge *judge);
/* The sequence, or a copy that expects later references. */
NEVER_NULL const struct sequence *carry_over_renumber(struct arena *arena, const struct sequence *sequence,
                                                      uint8_t messages_sent);
/* For a judge that has just started, and will see no start-up. */
void carry_over_apply(const struct carry_over *carried, struct judge *judge);

#endif
