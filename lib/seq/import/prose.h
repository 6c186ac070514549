/* Steps, comments and initial conditions in words. A phrase of data/import turns them into ordinary steps;
 * any other wording is kept for the operator. */
#ifndef STK_SEQ_IMPORT_PROSE_H
#define STK_SEQ_IMPORT_PROSE_H

#include "lib/seq/import/draft.h"

/* Words in the present row's column of actions. */
void prose_add_action(struct draft *draft, const char *text);
/* The row's comment takes two calls, one before its action and one after. `first` is how many steps there
 * were before the action. */
void prose_prepare_comment(struct draft *draft);
void prose_add_comment(struct draft *draft, size_t first);
/* Before the first row. What cannot be applied goes into the sequence's `conditions`. */
void prose_add_conditions(struct draft *draft, const char *text);
/* The same for a condition that only the title states. */
void prose_add_title(struct draft *draft);

#endif
