#include "lib/document/grid.h"

#include "lib/base/words.h"
#include "lib/document/xml.h"

void grid_open(struct grid *grid, const char *name, const char *const *attributes)
{
    if (text_is(name, "gridCol") && grid->width_count < GRID_COLUMNS)
        grid->widths[grid->width_count++] = xml_number(attributes, "w");
    else if (text_is(name, "tr"))
        grid->start = grid->count = 0;
    else if (text_is(name, "gridBefore"))
        grid->start = smaller(xml_number(attributes, "val"), GRID_COLUMNS - 1);
    else if (text_is(name, "gridSpan"))
        grid->span = smaller(xml_number(attributes, "val"), GRID_COLUMNS);
    else if (text_is(name, "vMerge"))
        grid->merged = !text_is(xml_attribute(attributes, "val"), "restart");
}

void grid_end_cell(struct grid *grid)
{
    const size_t end = smaller(grid->start + (grid->span ? grid->span : 1), GRID_COLUMNS);
    size_t widest = grid->start;
    for (size_t column = grid->start; column < end; column++)
        widest = grid->widths[column] > grid->widths[widest] ? column : widest;
    if (widest < GRID_COLUMNS && grid->count < GRID_COLUMNS) {
        grid->cells[grid->count].column = widest;
        grid->cells[grid->count++].merged = grid->merged;
    }
    grid->start = end;
    grid->span = 0;
    grid->merged = false;
}

void grid_add_row(struct grid *grid, struct document *document, struct block *table,
                  const struct bytes *texts, size_t count)
{
    count = smaller(count, grid->count);
    /* A caption or a note across the table is in no column. */
    if (count <= 1) {
        document_add_row(document, table, texts, count, 0);
        return;
    }
    struct bytes cells[GRID_COLUMNS] = {0};
    const struct row *above = table->last_row;
    for (size_t i = 0; i < count; i++) {
        cells[grid->cells[i].column] = texts[i];
        grid->used[grid->cells[i].column] = true;
    }
    document_add_row(document, table, cells, grid->cells[count - 1].column + 1, 0);
    for (size_t i = 0; above && i < count; i++)
        if (grid->cells[i].merged)
            document_repeat_cell(document, above, table->last_row, grid->cells[i].column);
}

void grid_end_table(const struct grid *grid, struct block *table)
{
    for (struct row *row = table->rows; row; row = row->next) {
        size_t kept = 0;
        for (size_t column = 0; column < row->count; column++)
            if (grid->used[column] || row->count == 1)
                row->cells[kept++] = row->cells[column];
        row->count = kept;
    }
}
