/* The folder that an import fills: a file for each sequence, and a list of them. */
#ifndef STK_SEQ_IMPORT_FOLDER_H
#define STK_SEQ_IMPORT_FOLDER_H

#include "lib/base/value.h"

/* Before the slow part: false if the path is taken by something that is no folder. */
bool folder_check(const char *folder, struct error *error);
/* Writes the `sequence` of each result, and puts its `file` in that place. Nothing in the folder changes
 * until every file is written. The files of the import before go; any other that would be lost is renamed,
 * and its new path is appended to `kept`. */
bool folder_write(struct arena *arena, const char *folder, struct value *results, struct value *kept,
                  struct error *error);

#endif
