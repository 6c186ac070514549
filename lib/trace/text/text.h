/* Logs that are text. Every format reads the start of the log, and the one that finds most reads on. */
#ifndef STK_TRACE_TEXT_TEXT_H
#define STK_TRACE_TEXT_TEXT_H

#include "lib/trace/log/input.h"
#include "lib/trace/log/log.h"

struct text;

/* "json, qualcomm …" */
NEVER_NULL const char *text_format_names(struct arena *arena);
/* `format` is one of those names, or NULL to choose; any other gives NULL. `log` and `input` stay the
 * caller's. */
struct text *text_open(struct log *log, struct log_input *input, const char *format);
/* Reads until the log has a finding. It never returns READ_BAD. */
enum read_status text_step(struct text *text, struct error *error);
/* Where the findings are: the caller's log until a format is chosen, and then that format's. */
NEVER_NULL struct log *text_findings(const struct text *text);
/* The name of the format, or NULL while none has found anything. */
const char *text_format_name(const struct text *text);
size_t text_line_count(const struct text *text);
/* Complete at the end. */
struct unread_lines text_unread(const struct text *text);
void text_close(struct text *text);

#endif
