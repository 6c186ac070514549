#include "lib/document/document.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lib/base/file.h"
#include "lib/base/words.h"
#include "lib/document/archive.h"
#include "lib/document/docx.h"
#include "lib/document/pdf.h"

enum {
    HEAD_SIZE = 1024, /* A PDF's signature may stand anywhere in so many bytes. */
    DEEPEST = 3,      /* A .docx in a zip in a zip. */
};

struct reading {
    struct document *document;
    const struct progress *progress;
    struct error *error;
    uint64_t unpacked;
};

static bool read_any(struct reading *reading, int fd, size_t depth);

/* macOS adds a folder of file attributes to a zip, and Word a lock file for each open document. */
static bool is_document(const char *path)
{
    static const char *const endings[] = {".docx", ".docm", ".doc", ".pdf", ".zip"};
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path, *ending = strrchr(name, '.');
    if (!ending || text_starts(name, "._") || text_starts(name, "~$"))
        return false;
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (text_like(ending, endings[i]))
            return true;
    return false;
}

static bool write_part(void *context, struct bytes part, struct error *error)
{
    return write(*(const int *)context, part.data, part.len) == (ssize_t)part.len ||
           FAIL(error, "cannot unpack it: %s", strerror(errno));
}

static bool read_member(struct reading *reading, struct archive *archive, const char *name, size_t depth)
{
    int fd = memfd_create("member", MFD_CLOEXEC);
    if (fd < 0)
        return FAIL(reading->error, "cannot unpack %s: %s", name, strerror(errno));
    const bool ok =
        archive_read(archive, name, write_part, &fd, reading->error) && read_any(reading, fd, depth);
    close(fd);
    return ok || FAIL_IN(reading->error, "%s", name);
}

static int compare_names(const void *a, const void *b)
{
    return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

/* 3GPP splits a long standard into parts, whose names give their order. */
static bool read_members(struct reading *reading, struct archive *archive, size_t depth)
{
    const char **names = ARENA_ARRAY(reading->document->arena, const char *, archive_count(archive));
    size_t count = 0;
    for (size_t i = 0; i < archive_count(archive); i++)
        if (is_document(archive_name(archive, i)))
            names[count++] = archive_name(archive, i);
    if (!count)
        return FAIL(reading->error,
                    "this zip holds no .docx and no PDF; give the standard as it was downloaded");
    qsort(names, count, sizeof *names, compare_names);
    for (size_t i = 0; i < count; i++)
        if (!read_member(reading, archive, names[i], depth))
            return false;
    return true;
}

static bool read_zip(struct reading *reading, int fd, size_t depth)
{
    if (depth == DEEPEST)
        return FAIL(reading->error,
                    "zips lie over %d deep in each other; unpack them, and give the documents", DEEPEST);
    struct archive *archive = archive_open(reading->document->arena, fd, &reading->unpacked, reading->error);
    if (!archive)
        return false;
    const bool ok = docx_is(archive)
                        ? docx_read(reading->document, archive, reading->progress, reading->error)
                        : read_members(reading, archive, depth + 1);
    archive_close(archive);
    return ok;
}

static bool read_any(struct reading *reading, int fd, size_t depth)
{
    char head[HEAD_SIZE + 1] = {0};
    const ssize_t size = pread(fd, head, HEAD_SIZE, 0);
    if (size < 0 || lseek(fd, 0, SEEK_SET) < 0)
        return FAIL(reading->error, "%s",
                    errno == ESPIPE ? "a document cannot be read from a pipe; save it, and give its name"
                                    : strerror(errno));
    if (!size)
        return FAIL(reading->error, "the file is empty; download it again");
    if (text_starts(head, "PK"))
        return read_zip(reading, fd, depth);
    if (memmem(head, (size_t)size, "%PDF-", strlen("%PDF-")))
        return pdf_read(reading->document, fd, reading->progress, reading->error);
    if (text_starts(head, "\xD0\xCF\x11\xE0") || text_starts(head, "{\\rtf"))
        return FAIL(reading->error,
                    "this is an old Word file (.doc), or one with a password; save it as .docx "
                    "('soffice --headless --convert-to docx FILE'), or take ETSI's PDF");
    if (strcasestr(head, "<html") || strcasestr(head, "<!doctype html"))
        return FAIL(reading->error, "this is a web page, not the document; download it again with a browser");
    return FAIL(reading->error, "this is no PDF, .docx or zip; give the standard as it was downloaded");
}

bool document_read(struct document *document, const char *path, const struct progress *progress,
                   struct error *error)
{
    const int fd = file_open(path, error);
    if (fd < 0)
        return false;
    struct reading reading = {document, progress, error};
    const bool ok = read_any(&reading, fd, 0);
    file_close(fd);
    return ok || FAIL_IN(error, "%s", file_name(path));
}
