/* A folder of sequences, as `stk seq import` leaves it. */
#ifndef STK_SEQ_CATALOGUE_IMPORTED_H
#define STK_SEQ_CATALOGUE_IMPORTED_H

#include "lib/seq/catalogue/catalogue.h"

/* The file that lists what was imported: {files: {NAME: DIGEST}, void: {ID: true}}. */
extern const char imported_index[];

NEVER_NULL const char *imported_file_name(struct arena *arena, const char *id);
/* From now on, the sequences of every .json file in the folder take the place of the built-in ones. */
bool catalogue_use_folder(struct catalogue *catalogue, const char *folder, struct error *error);

#endif
