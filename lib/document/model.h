/* A document, whatever it was read from: headings, paragraphs and tables, in reading order. */
#ifndef STK_DOCUMENT_MODEL_H
#define STK_DOCUMENT_MODEL_H

#include "lib/base/bytes.h"
#include "lib/base/error.h"

enum {
    DOCUMENT_MOST_TEXT = 64 * 1024 * 1024,
    DOCUMENT_MOST_PIECES = 2 * 1000 * 1000, /* Paragraphs, rows and cells. */
};

enum block_kind {
    BLOCK_HEADING,
    BLOCK_PARAGRAPH,
    BLOCK_TABLE,
};

/* Text is valid UTF-8 without blanks around it. In a paragraph a tab stands for a wide gap, and a newline for
 * a line break. A cell is one line. */
struct row {
    struct row *next;
    const char **cells;
    size_t count;
    size_t page;
};

struct block {
    struct block *next;
    enum block_kind kind;
    const char *number; /* Of a heading: "27.22.4.1". */
    const char *text;   /* Of a heading or a paragraph. */
    struct row *rows, *last_row;
    size_t page;       /* From 1; 0 in a format that has no pages. */
    bool has_controls; /* The table has check boxes or the like whose state is not in the text. */
};

/* Start one as `{.arena = arena}`. */
struct document {
    struct arena *arena;
    /* Read as a form that someone has filled in: struck-out text and raised marks of notes are left out,
     * cells keep their columns beside a merged one, and a cell that is merged downwards is in each of its
     * rows. */
    bool as_form;
    struct block *first, *last;
    size_t text_size, pieces;
};

/* One that begins with a clause number becomes a heading, and an empty one is left out. */
void document_add_paragraph(struct document *document, struct bytes text, size_t page);
NEVER_NULL struct block *document_add_table(struct document *document, size_t page);
void document_add_row(struct document *document, struct block *table, const struct bytes *cells, size_t count,
                      size_t page);
/* Gives the row the same text in that column as `above` has. */
void document_repeat_cell(struct document *document, const struct row *above, struct row *row, size_t column);
/* `pending` is text that a reader holds and has not added yet. */
bool document_within_limits(const struct document *document, size_t pending, struct error *error);

/* Empty beyond the row's end. */
static inline const char *row_cell(const struct row *row, size_t column)
{
    return column < row->count ? row->cells[column] : "";
}

#endif
