/* The rows that pass between the terminal and the card. */
#ifndef STK_SEQ_IMPORT_CARD_STEPS_H
#define STK_SEQ_IMPORT_CARD_STEPS_H

#include "lib/seq/import/draft.h"

/* Tells the row's kind, and finds the messages that it names. */
void card_row_read(struct import_job *job, struct step_row *row);
/* For the present row, which is not ROW_PROSE. */
void card_steps_add(struct draft *draft);

/* If the row's comment says which alternative applies: the condition under which the one with the letter
 * `*first` does. Else NULL. */
const char *alternatives_condition(const struct draft *draft, const char **first);

#endif
