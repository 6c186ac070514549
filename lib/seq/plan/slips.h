/* Slips in a sequence that can be read all the same: names that nothing knows or uses. */
#ifndef STK_SEQ_PLAN_SLIPS_H
#define STK_SEQ_PLAN_SLIPS_H

#include "lib/card/card.h"
#include "lib/seq/plan/step.h"

/* Fills in `slips` and `weak_check`. False where a misspelt name has made a check empty. `unused` is the
 * list that unused_names() gives. */
bool slips_find(struct arena *arena, struct sequence *sequence, struct card *card, const struct value *unused,
                struct error *error);

#endif
