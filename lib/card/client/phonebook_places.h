/* The places of a phone book's files, as the card's EF.PBR gives them. */
#ifndef STK_CARD_CLIENT_PHONEBOOK_PLACES_H
#define STK_CARD_CLIENT_PHONEBOOK_PLACES_H

#include "lib/card/client/client.h"
#include "lib/ef/phonebook.h"

/* It lists nothing if EF.PBR cannot be read. */
NEVER_NULL const struct phonebook *client_read_phonebook(struct client *client,
                                                         const struct place *directory);
/* The first file of a kind has the catalogue's name, and any other its identifier. */
NEVER_NULL const struct place *phonebook_place(struct arena *arena, const struct place *directory,
                                               const struct phonebook *book,
                                               const struct phonebook_file *file);
/* Whether the catalogue's identifier for this row still holds: EF.PBR lists neither its kind nor that
 * identifier. */
bool phonebook_leaves(const struct phonebook *book, const struct ef_file *row);
/* `usual` is where the catalogue puts a file that was named by its kind, or else `by_identifier`. */
const struct place *client_follow_phonebook(struct client *client, const struct place *usual,
                                            bool by_identifier, struct error *error);

#endif
