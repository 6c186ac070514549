/* What GET INKEY, GET INPUT and SELECT ITEM share: asking until the user answers, leaves or runs out of time.
 */
#ifndef STK_ME_FEATURES_USER_INTERFACE_QUESTION_H
#define STK_ME_FEATURES_USER_INTERFACE_QUESTION_H

#include "lib/me/core/me.h"

/* Sees each action, and NULL when the time runs out. It adds what the response needs to `objects`, in the
 * short form, and says whether the action answers the question. */
typedef bool question_reader(struct me *me, const struct value *action, struct value *objects);

/* Without a display or a keypad, it refuses the command and returns false. */
bool question_is_possible(struct me *me);
/* Whether the command has help, and the terminal offers it. */
bool question_has_help(const struct me *me);
/* Shows the display, with `help` if there is any, and sends the response. A `timeout` of 0 is none. */
void question_ask(struct me *me, const struct value *display, int64_t timeout, question_reader *read);
/* For a reader: what is being shown, and for how long it has been. */
const struct value *question_display(struct me *me);
int64_t question_age(struct me *me);

#endif
