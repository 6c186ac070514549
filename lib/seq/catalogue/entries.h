#ifndef STK_SEQ_CATALOGUE_ENTRIES_H
#define STK_SEQ_CATALOGUE_ENTRIES_H

#include "lib/seq/catalogue/catalogue.h"

/* Unfolds a file's groups, rows and variants into a chain of entries. NULL on failure. */
const struct entry *entries_read(struct catalogue *catalogue, const char *file, const char *family,
                                 const struct value *contents, bool built_in, struct error *error);
/* It holds also for the sequences that have been read. */
void catalogue_choose(struct catalogue *catalogue, struct test_setting setting);

#endif
