/* A zip, read with libzip, that may be a bomb. */
#ifndef STK_DOCUMENT_ARCHIVE_H
#define STK_DOCUMENT_ARCHIVE_H

#include "lib/base/bytes.h"
#include "lib/base/error.h"

struct archive;

/* Takes the next part of a member, which lasts only for the call. */
typedef bool archive_sink(void *context, struct bytes part, struct error *error);

/* `fd` stays the caller's. `unpacked` counts the bytes read, so that zips in zips share one limit. */
struct archive *archive_open(struct arena *arena, int fd, uint64_t *unpacked, struct error *error);
void archive_close(struct archive *archive);
size_t archive_count(const struct archive *archive);
/* It lasts until the archive is closed. */
NEVER_NULL const char *archive_name(const struct archive *archive, size_t index);
bool archive_has(const struct archive *archive, const char *name);
bool archive_read(struct archive *archive, const char *name, archive_sink *sink, void *context,
                  struct error *error);

#endif
