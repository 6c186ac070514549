/* Counts the lines of a log that look like APDUs, and that its format did not use. */
#ifndef STK_TRACE_TEXT_UNREAD_H
#define STK_TRACE_TEXT_UNREAD_H

#include "lib/event/event.h"

enum {
    REMEMBERED_BYTES = 24,
    REMEMBERED_USED = 12,
    REMEMBERED_SUSPECTS = 4,
    MOST_UNREAD_LISTED = 4096,
};

struct remembered {
    size_t line, size; /* A `size` of 0 is a free place. */
    size_t next_used;  /* As it was then. */
    uint8_t bytes[REMEMBERED_BYTES];
};

/* Many tools print an APDU twice, so a line does not count if an exchange near it has the same bytes. Start
 * one with the arena of `lines`. */
struct unread {
    size_t count;     /* Complete after unread_finish(). */
    struct buf lines; /* The numbers of the first MOST_UNREAD_LISTED, in order, as size_t. */
    struct remembered used[REMEMBERED_USED], suspects[REMEMBERED_SUSPECTS];
    size_t next_used, next_suspect;
};

/* The bytes in a line that look like an APDU or a toolkit message; none if it has none. */
struct bytes apdu_in_line(struct arena *arena, const char *line);
void unread_suspect(struct unread *unread, size_t line, struct bytes bytes);
void unread_note_used(struct unread *unread, const struct event *exchange);
void unread_finish(struct unread *unread);

#endif
