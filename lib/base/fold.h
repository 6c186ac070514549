/* Lines that are too long for a terminal, broken at spaces. Output to anything else is left as it is. */
#ifndef STK_BASE_FOLD_H
#define STK_BASE_FOLD_H

#include "lib/base/writer.h"

/* The terminal's width now, or 0 if there is none. */
size_t fold_width(const struct writer *writer);
/* What is written from here, which is `column` places from the margin, goes on below that place. */
void fold_start(struct writer *writer, size_t column);
/* Also ends the line. */
void fold_end(struct writer *writer);
/* A whole line, or the rest of one. */
void fold_text(struct writer *writer, size_t column, enum style style, const char *text);

#endif
