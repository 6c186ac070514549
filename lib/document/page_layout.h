/* Finds the paragraphs and tables in words that have only a place on a page. */
#ifndef STK_DOCUMENT_PAGE_LAYOUT_H
#define STK_DOCUMENT_PAGE_LAYOUT_H

#include "lib/document/model.h"

enum {
    PAGE_MOST_POINTS = 2000,
};

/* Places are in points from the top left corner, from 0 to PAGE_MOST_POINTS. */
struct placed_word {
    const char *text;
    float left, top, right, bottom;
    float page_width, page_height;
    uint32_t page;
};

/* The words must be in the order in which they were drawn: a word processor draws a table cell by cell, and
 * that tells where a row ends. Only a table with a row of headings and numbered rows is known as one; the
 * rows of any other become paragraphs with tabs. Running heads and feet are taken out of `words`. */
void page_layout_read(struct document *document, struct placed_word *words, size_t count);

#endif
