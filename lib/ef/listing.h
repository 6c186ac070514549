/* The catalogue as `stk ef list` shows it. */
#ifndef STK_EF_LISTING_H
#define STK_EF_LISTING_H

#include "lib/base/writer.h"
#include "lib/ef/catalogue.h"

/* Whether one of the names can mean the file, or a directory above it. No names choose every file. */
bool ef_is_chosen(const struct ef_file *file, char *const *names, size_t count);
NEVER_NULL struct value *ef_describe(struct arena *arena, const struct ef_file *file);
/* The chosen files, under their directories. */
void ef_write_table(struct writer *out, struct arena *arena, char *const *names, size_t count);

#endif
