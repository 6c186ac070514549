/* The files of data/, compiled in. */
#ifndef STK_BASE_DATA_H
#define STK_BASE_DATA_H

#include "lib/base/value.h"

struct data_file {
    const char *path; /* Below data/: "profiles/default.json". */
    struct bytes text;
};

/* Sorted by path, and ended by a row without one. */
extern const struct data_file data_files[];

/* data/FOLDER/NAME.json, or NULL. */
const struct data_file *data_find(const char *folder, const char *name);
/* The files anywhere below a folder, one after another; start with NULL. */
const struct data_file *data_next(const char *folder, const struct data_file *previous);
/* The path without the folder and ".json". */
NEVER_NULL const char *data_name(struct arena *arena, const char *folder, const struct data_file *file);
struct value *data_parse(struct arena *arena, const struct data_file *file, struct error *error);
/* A built-in by its name, or else a user's file by its path. `what` names the thing in errors. */
struct value *data_load(struct arena *arena, const char *folder, const char *name, const char *what,
                        struct error *error);

#endif
