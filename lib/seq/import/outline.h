/* What a test specification holds: its expected sequences, and the messages that they name. */
#ifndef STK_SEQ_IMPORT_OUTLINE_H
#define STK_SEQ_IMPORT_OUTLINE_H

#include "lib/document/model.h"
#include "lib/seq/import/name.h"
#include "lib/seq/import/phrasebook.h"

/* A line of a paragraph, or a row of a table with spaces between its cells. */
struct line {
    const char *text;
    const struct block *block;
    const struct row *row;
    size_t page;
};

/* The tests that share their initial conditions. */
struct section {
    const char *clause;
    const char *edition; /* "TS 31.124 V18.1.0" */
    struct buf conditions;
    size_t first_line, end_line;
};

struct printed_step {
    struct printed_step *next;
    const char *number, *direction, *action, *comment;
    size_t page;
};

struct printed_test {
    struct printed_test *next;
    const struct section *section;
    const char *number, *variant, *title;
    bool is_void;
    struct buf preamble; /* What stands between its heading and its steps, or in their place. */
    struct printed_step *steps;
    const struct line *stray_step; /* One that was not read as a row of the table. */
    size_t line, end_line, page;
};

struct definition {
    struct definition *next;
    const struct section *section;
    struct message_name name;
    size_t line, end_line;
};

struct outline {
    const struct line *lines;
    size_t line_count;
    struct printed_test *tests;
    struct definition *definitions;
    const struct value *options; /* Of its own table A.1: mnemonics by item. */
};

/* One for each file that was read, in order. */
struct part {
    const struct block *first; /* NULL for a file without text. */
    const char *name;          /* For the edition, where no cover states one. */
};

void outline_read(struct arena *arena, const struct phrasebook *book, const struct part *parts, size_t count,
                  struct outline *outline);
/* "page 72", or where there are no pages, "clause 27.22.4.1.1". */
NEVER_NULL const char *outline_place(struct arena *arena, const struct section *section, size_t page);
/* The conditions of a section, or the preamble of a test. */
NEVER_NULL const char *outline_text(struct arena *arena, const struct buf *text);

#endif
