/* Which file an exchange selects, reads or writes, and what that file holds. */
#ifndef STK_TRACE_FILE_ACCESS_H
#define STK_TRACE_FILE_ACCESS_H

#include "lib/coding/apdu.h"
#include "lib/ef/selection.h"
#include "lib/trace/entry.h"

/* Follows the entry's exchange, and fills in its file, record, offset and contents. */
void file_access_read(struct arena *arena, struct selection *selection, const struct apdu *apdu,
                      struct trace_entry *entry);
/* Forgets as much of the selection as a damaged exchange may have changed. `apdu` is what is left of it. */
void file_access_lost(struct selection *selection, struct bytes apdu);

#endif
