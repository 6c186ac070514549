/* Whole files. In reading, "-" is standard input. Errors name the file. */
#ifndef STK_BASE_FILE_H
#define STK_BASE_FILE_H

#include <sys/types.h>

#include "lib/base/error.h"
#include "lib/base/writer.h"

enum {
    FILE_LIMIT = 16 * 1024 * 1024,
};

/* How messages name it. */
NEVER_NULL const char *file_name(const char *path);
bool file_exists(const char *path);
/* So that it can be read twice. */
bool file_is_regular(const char *path);
/* A descriptor for reading, or -1. */
int file_open(const char *path, struct error *error);
/* Leaves standard input open. */
void file_close(int fd);
/* As read(), but it waits through signals, and on a descriptor that its owner has made non-blocking. `output`
 * may be NULL; if not, it is flushed first, and its failure or an interrupt ends the input. */
ssize_t file_read_some(int fd, void *buffer, size_t size, struct writer *output);

/* Both put a NUL after the contents. Text comes as lines.h reads it, each line ended by LF. */
bool file_read(struct arena *arena, const char *path, struct bytes *out, struct error *error);
bool file_read_text(struct arena *arena, const char *path, struct bytes *out, struct error *error);

/* A file that takes the place of the old one only when it is complete. A pipe, a device, and a file that
 * is open as our standard output or is named by its descriptor, are written directly. */
struct new_file {
    struct writer writer;
    const char *path, *target, *temporary;
};

bool new_file_open(struct new_file *file, struct arena *arena, const char *path, struct error *error);
/* For keys: only its owner may read it, whoever could read the old one. */
bool new_file_open_private(struct new_file *file, struct arena *arena, const char *path, struct error *error);
/* Whether writing the one would destroy or garble the other. Either may be NULL, or not exist yet. */
bool new_file_collides(const char *path, const char *other);
bool new_file_commit(struct new_file *file, struct error *error);
void new_file_discard(struct new_file *file);
/* A private file, all at once. */
bool file_replace(const char *path, struct bytes contents, struct error *error);

#endif
