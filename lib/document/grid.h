/* The columns of a Word table (ECMA-376 part 1, clause 17.4). A row lists only the cells that it has, and
 * each spans one or more columns of a grid. A row that is indented by a hair adds narrow columns to that
 * grid, so a cell is put in the widest column that it spans, and columns that get no cell are dropped. */
#ifndef STK_DOCUMENT_GRID_H
#define STK_DOCUMENT_GRID_H

#include "lib/document/model.h"

enum {
    GRID_COLUMNS = 256,
};

/* A zeroed one starts a table. */
struct grid {
    size_t widths[GRID_COLUMNS], width_count;
    bool used[GRID_COLUMNS];
    size_t start, span; /* Of the cell that is being read. */
    bool merged;        /* With the cell above. */
    /* The cells of the row so far. */
    struct {
        size_t column;
        bool merged;
    } cells[GRID_COLUMNS];
    size_t count;
};

/* For each element that opens in the table, but not in one inside it. */
void grid_open(struct grid *grid, const char *name, const char *const *attributes);
void grid_end_cell(struct grid *grid);
/* As document_add_row(), with the texts of the cells that have ended. */
void grid_add_row(struct grid *grid, struct document *document, struct block *table,
                  const struct bytes *texts, size_t count);
void grid_end_table(const struct grid *grid, struct block *table);

#endif
