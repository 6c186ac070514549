#ifndef STK_SEQ_CATALOGUE_ENTRIES_H
#define STK_SEQ_CATALOGUE_ENTRIES_H

#include "lib/seq/catalogue/catalogue.h"

/* Unfolds a file's groups, rows and variants into a chain of entries. NULL on failure. */
const struct entry *entries_read(struct catalogue *catalogue, const char *file, const char *family,
                                 const struct value *contents, struct error *error);
/* Sets $pcs_1900 and $test_plmn, also for the sequences that have been read. */
void catalogue_choose_cell(struct catalogue *catalogue, bool pcs_1900);

#endif
