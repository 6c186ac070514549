#include "lib/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/base/lines.h"
#include "lib/base/words.h"

enum {
    CHUNK = 64 * 1024,
    TEMPORARY_NAMES = 100,
};

const char *file_name(const char *path)
{
    return text_is(path, "-") ? "standard input" : path;
}

bool file_exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0;
}

bool file_is_regular(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

int file_open(const char *path, struct error *error)
{
    if (text_is(path, "-"))
        return STDIN_FILENO;
    const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    struct stat status;
    if (fd >= 0 && fstat(fd, &status) == 0 && !S_ISDIR(status.st_mode))
        return fd;
    error_set(error, "%s: %s", *path ? path : "''", strerror(fd < 0 ? errno : EISDIR));
    file_close(fd);
    return -1;
}

void file_close(int fd)
{
    if (fd > STDIN_FILENO)
        close(fd);
}

ssize_t file_read_some(int fd, void *buffer, size_t size, struct writer *output)
{
    while (!output || writer_await_input(output, fd)) {
        const ssize_t got = read(fd, buffer, size);
        if (got >= 0 || (errno != EINTR && errno != EAGAIN))
            return got;
        if (!output)
            clock_wait_through(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, NO_DEADLINE);
    }
    return 0;
}

static bool read_all(int fd, struct buf *contents, struct error *error)
{
    for (;;) {
        const ssize_t got = file_read_some(fd, buf_extend(contents, CHUNK), CHUNK, NULL);
        contents->len -= CHUNK - (got > 0 ? (size_t)got : 0);
        if (got == 0)
            return true;
        if (got < 0)
            return FAIL(error, "%s", strerror(errno));
        if (contents->len > FILE_LIMIT)
            return FAIL(error, "the file is over the limit of %d MiB", FILE_LIMIT >> 20);
    }
}

bool file_read(struct arena *arena, const char *path, struct bytes *out, struct error *error)
{
    const int fd = file_open(path, error);
    if (fd < 0)
        return false;
    struct buf contents = {.arena = arena};
    const bool ok = read_all(fd, &contents, error);
    file_close(fd);
    buf_text(&contents);
    *out = buf_bytes(&contents);
    return ok || FAIL_IN(error, "%s", file_name(path));
}

bool file_read_text(struct arena *arena, const char *path, struct bytes *out, struct error *error)
{
    struct lines lines;
    struct bytes line;
    if (!lines_load(&lines, arena, path, error))
        return false;
    struct buf text = {.arena = arena};
    enum read_status status;
    while ((status = lines_next(&lines, &line, error)) == READ_OK) {
        buf_add(&text, line);
        buf_byte(&text, '\n');
    }
    buf_text(&text);
    *out = buf_bytes(&text);
    return status == READ_END;
}

static int open_temporary(struct new_file *file, struct arena *arena, mode_t mode)
{
    char resolved[PATH_MAX]; /* Through a symbolic link, replace what it points to. */
    file->target = realpath(file->path, resolved) ? arena_strdup(arena, resolved) : file->path;
    for (int attempt = 0; attempt < TEMPORARY_NAMES; attempt++) {
        file->temporary = arena_printf(arena, "%s.%d-%d.tmp", file->target, getpid(), attempt);
        const int fd = open(file->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (fd >= 0 || errno != EEXIST)
            return fd;
    }
    return -1;
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* The descriptor through which the shell has given us this file, or -1. Replacing the file would erase what
 * `>>` was to keep, and cut off all that is written to the descriptor afterwards. */
static int inherited_descriptor(const char *path, const struct stat *file)
{
    const char *slash = strrchr(path, '/');
    int64_t named;
    if (!(text_starts(path, "/dev/fd/") || text_starts(path, "/proc/")) || !text_number(slash + 1, &named) ||
        named > INT_MAX)
        named = -1;
    const int candidates[] = {(int)named, STDOUT_FILENO, STDERR_FILENO};
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        struct stat open_file;
        if (candidates[i] >= 0 && fstat(candidates[i], &open_file) == 0 && is_same_file(file, &open_file))
            return candidates[i];
    }
    return -1;
}

/* `allowed` limits the permissions of a file that is made or replaced. */
static bool open_new(struct new_file *file, struct arena *arena, const char *path, mode_t allowed,
                     struct error *error)
{
    *file = (struct new_file){.path = path, .writer.fd = -1};
    if (!*path || text_is(path, "-"))
        return FAIL(error, "'%s' names no file to write; /dev/stdout does", path);
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    const int inherited = exists ? inherited_descriptor(path, &old) : -1;
    const int fd = inherited >= 0                    ? fcntl(inherited, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)
                   : exists && !S_ISREG(old.st_mode) ? open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY)
                                                     : open_temporary(file, arena, allowed & 0666);
    if (fd < 0)
        return FAIL(error, "cannot write %s: %s", path, strerror(errno));
    if (exists && file->temporary)
        fchmod(fd, old.st_mode & allowed);
    file->writer = writer_to_fd(arena, fd);
    return true;
}

bool new_file_open(struct new_file *file, struct arena *arena, const char *path, struct error *error)
{
    return open_new(file, arena, path, ACCESSPERMS, error);
}

bool new_file_open_private(struct new_file *file, struct arena *arena, const char *path, struct error *error)
{
    return open_new(file, arena, path, S_IRWXU, error);
}

/* The folder of a file that need not exist. Returns the file's name in it, or NULL. */
static const char *stat_folder(const char *path, struct stat *folder)
{
    char name[PATH_MAX];
    const char *slash = strrchr(path, '/');
    snprintf(name, sizeof name, "%.*s.", slash ? (int)(slash - path + 1) : 0, path);
    return stat(name, folder) != 0 ? NULL : slash ? slash + 1 : path;
}

bool new_file_collides(const char *path, const char *other)
{
    struct stat a, b;
    if (!path || !other)
        return false;
    if (stat(path, &a) == 0 && stat(other, &b) == 0)
        return is_same_file(&a, &b) && !S_ISCHR(a.st_mode);
    const char *name = stat_folder(path, &a), *other_name = stat_folder(other, &b);
    return text_is(name, other_name) && is_same_file(&a, &b);
}

void new_file_discard(struct new_file *file)
{
    if (file->writer.fd < 0)
        return;
    close(file->writer.fd);
    file->writer.fd = -1;
    if (file->temporary)
        unlink(file->temporary);
}

bool new_file_commit(struct new_file *file, struct error *error)
{
    int failure = writer_flush(&file->writer) ? 0 : file->writer.failure;
    if (!failure && file->temporary) {
        if (fsync(file->writer.fd) == 0 && rename(file->temporary, file->target) == 0)
            file->temporary = NULL;
        else
            failure = errno;
    }
    new_file_discard(file);
    return !failure || FAIL(error, "cannot write %s: %s", file->path, strerror(failure));
}

bool file_replace(const char *path, struct bytes contents, struct error *error)
{
    struct arena arena = {0};
    struct new_file file;
    bool ok = new_file_open_private(&file, &arena, path, error);
    if (ok) {
        writer_add(&file.writer, contents);
        ok = new_file_commit(&file, error);
    }
    arena_free(&arena);
    return ok;
}
