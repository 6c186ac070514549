/* The parts of the HTML page. */
#ifndef STK_SEQ_REPORT_HTML_H
#define STK_SEQ_REPORT_HTML_H

#include "lib/seq/report/report.h"

/* `text`, escaped, between two pieces of our own markup. Nothing at all for NULL. */
void html_wrap(struct writer *out, const char *before, const char *text, const char *after);
/* "✓" for a verdict or a step's status of "pass", and so on. */
NEVER_NULL const char *html_symbol(const char *status);
void html_write_style(struct writer *out);
/* The message sequence chart. `arena` is for scratch. */
void html_write_chart(struct writer *out, struct arena *arena, const struct value *result);

#endif
