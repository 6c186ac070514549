/* Excel's workbooks (ECMA-376 part 1, clause 18). Each visible worksheet becomes a paragraph with its name,
 * then a table, in which the `page` of a row is its number. A formula gives the value that was saved with it.
 * Hidden columns are left out; hidden rows are not, since a filter hides rows too. It is always read
 * `as_form`. */
#ifndef STK_DOCUMENT_XLSX_H
#define STK_DOCUMENT_XLSX_H

#include "lib/document/archive.h"
#include "lib/document/model.h"

bool xlsx_is(const struct archive *archive);
bool xlsx_read(struct document *document, struct archive *archive, struct error *error);

#endif
