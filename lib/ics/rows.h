/* Tables A.1 to A.4 as makers fill them in, a row at a time, whatever the rows were read from. */
#ifndef STK_ICS_ROWS_H
#define STK_ICS_ROWS_H

#include "lib/ics/columns.h"

struct row_reader {
    struct arena *arena;
    struct ics *ics;
    const char *name;  /* Of the file or the worksheet, for messages. */
    const char *table; /* That a bare number belongs to; NULL below the caption of any other table. */
    struct columns columns;
    bool in_table;
    bool named_worksheet; /* The name of the worksheet is a caption. */
    bool uncaptioned;     /* Headings have come again, with no caption before them. */
    size_t items, items_at_caption, answers;
    const char *first_stray; /* Where an answer first stood beside the Support column. */
};

struct row_reader rows_start(struct arena *arena, struct ics *ics, const char *name);
/* A name such as "A.3" is a caption, which holds for that worksheet alone. */
void rows_start_worksheet(struct row_reader *reader, const char *name);
/* What is wrong with a row goes to the faults or the warnings of the ICS. */
void rows_take(struct row_reader *reader, const struct sheet_row *row);
/* The same for what is outside the tables of items: only a caption, the release and the profile count. */
void rows_take_outside(struct row_reader *reader, const struct sheet_row *row);
/* Whether the row has an item that we know in the current columns. */
bool rows_name_item(const struct row_reader *reader, const struct sheet_row *row);
/* False if the rows make no ICS at all. */
bool rows_finish(const struct row_reader *reader, const char *place, struct error *error);

#endif
