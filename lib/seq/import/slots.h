/* What the words in a phrase's {slots} stand for. A quoted text counts only if a message of the test has it,
 * so that a line break or a misprint in a step cannot fail a terminal that shows what the card sent. */
#ifndef STK_SEQ_IMPORT_SLOTS_H
#define STK_SEQ_IMPORT_SLOTS_H

#include "lib/seq/import/draft.h"

/* The $names for the steps of a phrase: its slots, and what the test has said so far. NULL if a slot does not
 * agree with the test. `letter` and `wanted` choose among lettered network messages; `letter` may be NULL. */
const struct value *slots_resolve(struct draft *draft, const struct value *slots, const char *letter,
                                  bool wanted);

#endif
