#include "lib/seq/import/folder.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/build.h"
#include "lib/base/clock.h"
#include "lib/base/file.h"
#include "lib/base/hash.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/seq/catalogue/imported.h"

struct folder {
    struct arena *arena;
    const char *path, *staging;
    const struct value *old_files; /* Digests by name. */
    struct value *new_files, *kept;
    struct error *error;
};

/* Enough to tell whether someone has edited a file. */
static const char *digest(struct arena *arena, struct bytes text)
{
    return arena_printf(arena, "%016llx", (unsigned long long)hash_more(HASH_START, text));
}

static const char *within(const struct folder *folder, const char *directory, const char *name)
{
    return arena_printf(folder->arena, "%s%s%s", directory, text_ends(directory, "/") ? "" : "/", name);
}

bool folder_check(const char *folder, struct error *error)
{
    struct stat status;
    return stat(folder, &status) != 0 || S_ISDIR(status.st_mode) ||
           FAIL(error, "%s is not a folder; --output takes a folder, which may be new", folder);
}

static bool stage(struct folder *folder, const char *name, const struct value *contents)
{
    struct writer text = writer_to_memory(folder->arena);
    value_write_indented(&text, contents);
    value_add_text(folder->arena, folder->new_files, name, digest(folder->arena, buf_bytes(&text.buf)));
    FILE *file = fopen(within(folder, folder->staging, name), "wbx");
    const bool written = file && fwrite(text.buf.data, 1, text.buf.len, file) == text.buf.len;
    if ((file && fclose(file) != 0) || !written)
        return FAIL(folder->error, "cannot write in %s: %s", folder->path, strerror(errno));
    return !clock_interrupted() || FAIL(folder->error, "interrupted");
}

static bool stage_all(struct folder *folder, struct value *results)
{
    struct arena *arena = folder->arena;
    struct value *voided = value_add_map(arena, NULL, NULL);
    for (struct value *result = results->first; result; result = result->next) {
        const struct value *sequence = value_remove(result, "sequence");
        const char *id = value_get_text(result, "id"), *name = imported_file_name(arena, id);
        if (sequence && !stage(folder, name, sequence))
            return false;
        if (text_is(value_get_text(result, "status"), "void"))
            value_add_bool(arena, voided, id, true);
        value_set(arena, result, sequence ? TEXT("file", within(folder, folder->path, name)) : NIL("file"));
    }
    return stage(folder, imported_index,
                 MAP_OF(arena, VALUE("files", value_add_copy(arena, NULL, NULL, folder->new_files)),
                        VALUE("void", voided)));
}

/* A file goes only if it is as an import left it. */
static bool clear_place(struct folder *folder, const char *name)
{
    const char *path = within(folder, folder->path, name),
               *spare = arena_printf(folder->arena, "%s.edited", path);
    struct bytes text;
    struct error ignored;
    struct stat status;
    if (lstat(path, &status) != 0 || text_is(name, imported_index))
        return true;
    const char *now = S_ISREG(status.st_mode) && file_read(folder->arena, path, &text, &ignored)
                          ? digest(folder->arena, text)
                          : NULL;
    if (text_is(now, value_get_text(folder->old_files, name)) ||
        text_is(now, value_get_text(folder->new_files, name)))
        return value_get(folder->new_files, name) || unlink(path) == 0;
    for (size_t copy = 2; lstat(spare, &status) == 0; copy++)
        spare = arena_printf(folder->arena, "%s.edited-%zu", path, copy);
    value_add_text(folder->arena, folder->kept, NULL, spare);
    return rename(path, spare) == 0;
}

/* The list comes last, so that an import which is cut short here can be run again. */
static bool move_in(struct folder *folder)
{
    bool ok = true;
    VALUE_EACH (file, folder->old_files)
        ok = ok && (strchr(file->key, '/') || !text_ends(file->key, ".json") ||
                    value_get(folder->new_files, file->key) || clear_place(folder, file->key));
    VALUE_EACH (file, folder->new_files)
        ok = ok && clear_place(folder, file->key) &&
             rename(within(folder, folder->staging, file->key), within(folder, folder->path, file->key)) == 0;
    return ok || FAIL(folder->error, "cannot replace the files in %s: %s", folder->path, strerror(errno));
}

static bool make_folders(struct arena *arena, const char *path)
{
    for (const char *slash = strchr(path + (*path == '/'), '/'); slash && slash[1];
         slash = strchr(slash + 1, '/'))
        mkdir(arena_copy(arena, path, (size_t)(slash - path)), 0777);
    return mkdir(path, 0777) == 0;
}

bool folder_write(struct arena *arena, const char *path, struct value *results, struct value *kept,
                  struct error *error)
{
    struct folder folder = {arena, path, .new_files = value_add_map(arena, NULL, NULL), .kept = kept,
                            .error = error};
    const bool is_new = make_folders(arena, path);
    if (!is_new && errno != EEXIST)
        return FAIL(error, "cannot make the folder %s: %s", path, strerror(errno));
    struct error ignored;
    const struct value *old_files =
        value_get(value_load(arena, within(&folder, path, imported_index), &ignored), "files");
    folder.old_files = value_is(old_files, VALUE_MAP) ? old_files : NULL;
    folder.staging = mkdtemp(arena_strdup(arena, within(&folder, path, ".importing-XXXXXX")));
    if (!folder.staging)
        return FAIL(error, "cannot write in %s: %s", path, strerror(errno));
    const bool ok = stage_all(&folder, results) && move_in(&folder);
    VALUE_EACH (file, ok ? NULL : folder.new_files)
        unlink(within(&folder, folder.staging, file->key));
    rmdir(folder.staging);
    if (!ok && is_new)
        rmdir(path);
    return ok;
}
