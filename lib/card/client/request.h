/* What is to be written to a card. A request has the form of a dump's line, and is appended to a list. */
#ifndef STK_CARD_CLIENT_REQUEST_H
#define STK_CARD_CLIENT_REQUEST_H

#include "lib/card/client/choice.h"

/* Whether the name is a built-in profile's, or that of a file which holds a profile and not a dump. */
bool names_profile(struct arena *arena, const char *name);
bool requests_of_dump(struct arena *arena, const char *path, struct value *requests, struct error *error);
/* Without `keys`, the files that hold keys are left out. */
bool requests_of_profile(struct arena *arena, const char *name, bool keys, struct value *requests,
                         struct error *error);
/* Whether the file says where a card's applications or phone book are, or who may use each file. That of
 * another card could make it unusable. */
bool describes_the_card(const struct place *place);
/* The requests for the chosen files. With a list `left_out`, a file that describes the card must itself be
 * named, or else its path goes there. */
NEVER_NULL struct value *requests_choose(struct client *client, const struct value *requests,
                                         struct file_choice *choice, struct value *left_out);

#endif
