#ifndef STK_SEQ_CATALOGUE_ENTRIES_H
#define STK_SEQ_CATALOGUE_ENTRIES_H

#include "lib/seq/catalogue/catalogue.h"

/* Unfolds a file's groups, rows and variants into a chain of entries. NULL on failure. */
const struct entry *entries_read(struct catalogue *catalogue, const char *file, const char *family,
                                 const struct value *contents, struct error *error);

#endif
