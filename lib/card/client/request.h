/* What is to be written to a card. A request has the form of a dump's line, and is appended to a list. */
#ifndef STK_CARD_CLIENT_REQUEST_H
#define STK_CARD_CLIENT_REQUEST_H

#include "lib/card/client/client.h"

/* Whether the name is a built-in profile's, or that of a file which holds a profile and not a dump. */
bool names_profile(struct arena *arena, const char *name);
bool requests_of_dump(struct arena *arena, const char *path, struct value *requests, struct error *error);
/* Without `keys`, the files that hold keys are left out. */
bool requests_of_profile(struct arena *arena, const char *name, bool keys, struct value *requests,
                         struct error *error);
/* Adds `hex` or `value` to `contents`. The words are hex, the JSON of a value, or KEY=VALUE. */
bool request_contents(struct arena *arena, const char *name, char *const *words, size_t count,
                      struct value *contents, struct error *error);
/* Appends to `chosen` the requests for the place, or for files below it. False if there are none. */
bool requests_within(struct client *client, const struct value *requests, const struct place *place,
                     struct value *chosen);

/* One row for each of the file's keys, as field_describe() gives them. */
NEVER_NULL const struct value *ef_keys(struct arena *arena, const struct ef_file *file);
/* Adds KEY=VALUE to `map` as `stk encode` would, but the items of a list may also stand between commas. */
bool ef_assign(struct arena *arena, const struct ef_file *file, const char *word, struct value *map,
               struct error *error);

#endif
