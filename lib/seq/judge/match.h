/* Whether something that happened is what a step describes. */
#ifndef STK_SEQ_JUDGE_MATCH_H
#define STK_SEQ_JUDGE_MATCH_H

#include "lib/event/pattern.h"
#include "lib/seq/plan/step.h"

enum match {
    MATCH_OTHER,   /* It is about something else. */
    MATCH_DIFFERS, /* It is the thing, but wrong; see the mismatch. */
    MATCH_SAME,
};

enum match step_match(struct arena *arena, const struct step *step, struct tested_device *device,
                      const struct observation *observation, struct mismatch *mismatch);

#endif
