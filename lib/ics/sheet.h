/* Cells as a spreadsheet saves them (RFC 4180, with any separator). */
#ifndef STK_ICS_SHEET_H
#define STK_ICS_SHEET_H

#include "lib/base/bytes.h"

enum {
    SHEET_COLUMN_LIMIT = 256,
};

struct sheet {
    struct arena *arena;
    const char *rest;
    char separator;
    size_t lines_read;
};

struct sheet_row {
    size_t line, count;
    const char *cells[SHEET_COLUMN_LIMIT]; /* Trimmed. */
};

NEVER_NULL const char *text_from_windows_1252(struct arena *arena, struct bytes text);
/* False at the end. */
bool sheet_next(struct sheet *sheet, struct sheet_row *row);
/* Empty where the row has no such cell. */
NEVER_NULL const char *sheet_cell(const struct sheet_row *row, size_t column);

#endif
