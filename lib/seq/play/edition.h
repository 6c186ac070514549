#ifndef STK_SEQ_PLAY_EDITION_H
#define STK_SEQ_PLAY_EDITION_H

#include "lib/seq/plan/plan.h"

/* Chooses the edition whose values the card of the log has sent, where the two differ. */
void edition_choose_for_log(struct planner *planner, const struct event_log *log);

#endif
