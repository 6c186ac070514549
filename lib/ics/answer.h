/* What people write in a cell to say yes or no. */
#ifndef STK_ICS_ANSWER_H
#define STK_ICS_ANSWER_H

#include "lib/ics/ics.h"

/* A word, a tick or a box, or a pair such as "☒ Yes ☐ No". ICS_UNANSWERED for anything else. */
enum ics_answer answer_of(struct arena *arena, const char *text);
/* A dash, or a pair of boxes that are both empty. */
bool answer_is_blank(struct arena *arena, const char *text);
bool answer_is_empty_box(const char *text);
/* The text before a note at its end: "Yes (see below)" or "Y*". `note` gets the words in brackets, or "". */
NEVER_NULL const char *answer_without_note(struct arena *arena, const char *text, const char **note);

#endif
