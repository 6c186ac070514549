/* Steps that name the subscriber or depend on the key, made to follow a lab's own. */
#ifndef STK_SEQ_PLAN_OVERLAY_H
#define STK_SEQ_PLAN_OVERLAY_H

#include "lib/card/card.h"
#include "lib/seq/plan/step.h"

/* The sequence was written for the card `usual`, and will meet the card `own`. */
bool overlay_steps(struct arena *arena, struct sequence *sequence, const struct card_profile *usual,
                   const struct card_profile *own, struct error *error);

#endif
