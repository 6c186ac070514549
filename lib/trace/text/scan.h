/* The scanning that the text formats share. */
#ifndef STK_TRACE_TEXT_SCAN_H
#define STK_TRACE_TEXT_SCAN_H

#include "lib/trace/log/log.h"
#include "lib/trace/text/unread.h"

/* One format's view of a text log. */
struct text_log {
    struct log *log;
    struct arena *line_arena;      /* Reset for each line. */
    size_t number;                 /* Of the current line. */
    struct bytes raw;              /* It, before NUL bytes and colour codes were taken out. */
    int64_t time_of_day, midnight; /* Of the last line that had a time. */
    struct unread unread;
};

/* The current line in slot 1, at the first clock time that stands before `end`, if there is one. */
struct trace_event text_here(struct text_log *text, const char *line, const char *end);
/* What follows the first `marker` in the line, or NULL. */
const char *text_after(const char *line, const char *marker);

NEVER_NULL static inline const char *skip_blanks(const char *text)
{
    while (*text == ' ' || *text == '\t')
        text++;
    return text;
}

/* Takes a decimal number of up to nine digits; -1 if there is none. */
int64_t take_number(const char **text);
/* Takes words of hex, and the blanks round them, up to the first word that is not whole bytes. */
struct bytes take_hex(struct text_log *text, const char **at);
/* The damage to report if more than blanks follow the hex, or NULL. */
const char *hex_damage(const char *rest);

#endif
