#include "lib/document/archive.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

#include "lib/base/clock.h"
#include "lib/base/shared_library.h"

/* clang-format off */
#define ZIP_SYMBOLS(X) \
    X(zip_fdopen) X(zip_discard) X(zip_get_num_entries) X(zip_get_name) X(zip_name_locate) X(zip_stat) \
    X(zip_fopen) X(zip_fread) X(zip_fclose) X(zip_strerror) X(zip_file_strerror)
/* clang-format on */
SHARED_LIBRARY(libzip, ZIP_SYMBOLS, "libzip4", "libzip.so.4", "libzip.so.5")

enum {
    MOST_UNPACKED = 1024 * 1024 * 1024,
    /* Word's XML of a table of bytes packs about 100 to 1, and deflate can do no better than 1032 to 1. */
    MOST_RATIO = 400,
    ANY_RATIO_UP_TO = 16 * 1024 * 1024,
    PART_SIZE = 64 * 1024,
};

struct archive {
    struct libzip library;
    zip_t *zip;
    uint64_t *unpacked;
    uint8_t part[PART_SIZE];
};

struct archive *archive_open(struct arena *arena, int fd, uint64_t *unpacked, struct error *error)
{
    struct archive *archive = ARENA_NEW(arena, struct archive);
    archive->unpacked = unpacked;
    if (!libzip_load(&archive->library, error))
        return NULL;
    const int own = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    if (own < 0) {
        error_set(error, "%s", strerror(errno));
        return NULL;
    }
    archive->zip = archive->library.zip_fdopen(own, 0, NULL);
    if (archive->zip)
        return archive;
    close(own);
    error_set(error, "the zip is damaged or cut short; download it again");
    return NULL;
}

void archive_close(struct archive *archive)
{
    archive->library.zip_discard(archive->zip);
}

size_t archive_count(const struct archive *archive)
{
    return (size_t)archive->library.zip_get_num_entries(archive->zip, 0);
}

const char *archive_name(const struct archive *archive, size_t index)
{
    const char *name = archive->library.zip_get_name(archive->zip, index, 0);
    return name ? name : "";
}

bool archive_has(const struct archive *archive, const char *name)
{
    return archive->library.zip_name_locate(archive->zip, name, 0) >= 0;
}

static bool within_limits(uint64_t before, uint64_t size, uint64_t packed, struct error *error)
{
    if (size <= MOST_UNPACKED - before && (size <= ANY_RATIO_UP_TO || size / MOST_RATIO <= packed))
        return true;
    return FAIL(error,
                "it unpacks to over %d MiB or over %d times its size, as a zip bomb does and no standard; "
                "download it again from 3GPP or ETSI",
                MOST_UNPACKED >> 20, MOST_RATIO);
}

/* The size that the zip states may be a lie, so what comes out is counted too. */
static bool read_parts(struct archive *archive, zip_file_t *file, uint64_t packed, archive_sink *sink,
                       void *context, struct error *error)
{
    const uint64_t before = *archive->unpacked;
    for (;;) {
        const zip_int64_t size = archive->library.zip_fread(file, archive->part, PART_SIZE);
        if (size <= 0)
            return !size || FAIL(error, "the zip is damaged (%s); download it again",
                                 archive->library.zip_file_strerror(file));
        if (clock_interrupted())
            return FAIL(error, "interrupted");
        *archive->unpacked += (uint64_t)size;
        if (!within_limits(before, *archive->unpacked - before, packed, error) ||
            !sink(context, (struct bytes){archive->part, (size_t)size}, error))
            return false;
    }
}

bool archive_read(struct archive *archive, const char *name, archive_sink *sink, void *context,
                  struct error *error)
{
    const struct libzip *library = &archive->library;
    zip_stat_t stated;
    zip_file_t *file = library->zip_stat(archive->zip, name, 0, &stated) == 0
                           ? library->zip_fopen(archive->zip, name, 0)
                           : NULL;
    if (!file)
        return FAIL(error, "cannot unpack it (%s); unpack it yourself, and give the documents",
                    library->zip_strerror(archive->zip));
    const bool ok = within_limits(*archive->unpacked, stated.size, stated.comp_size, error) &&
                    read_parts(archive, file, stated.comp_size, sink, context, error);
    library->zip_fclose(file);
    return ok;
}
