/* The old contents of files that are about to change, as a dump that restores them. */
#ifndef STK_CARD_CLIENT_BACKUP_H
#define STK_CARD_CLIENT_BACKUP_H

#include "lib/card/client/client.h"

/* Adds a dump's line to the list, unless the file is there already. */
void backup_add(struct arena *arena, struct value *lines, const struct file_image *old);
/* A name that no file has: the card's ICCID and the time, in `folder`. */
NEVER_NULL const char *backup_name(struct client *client, const char *folder);
/* Only its owner may read it, and it never replaces a file that has contents. */
bool backup_save(struct arena *arena, const char *path, const struct value *lines, struct error *error);

#endif
