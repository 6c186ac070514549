/* What a sequence leaves behind in the terminal, and the steps that take it away again. */
#ifndef STK_SEQ_CAMPAIGN_UNDO_H
#define STK_SEQ_CAMPAIGN_UNDO_H

#include "lib/seq/judge/judge.h"

/* False for a step whose effect only a restart takes away. */
bool undo_is_possible(const struct step *step);
/* A sequence, as a file would have it, that undoes the steps which happened. NULL if they left nothing. */
struct value *undo_sequence(struct arena *arena, const struct judge *judge);

#endif
