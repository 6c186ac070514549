#include "lib/seq/catalogue/imported.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>

#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"

const char imported_index[] = ".imported";

const char *imported_file_name(struct arena *arena, const char *id)
{
    char *name = arena_printf(arena, "%s.json", id);
    for (char *slash; (slash = strchr(name, '/'));)
        *slash = '-';
    return name;
}

static int is_sequence_file(const struct dirent *file)
{
    return file->d_name[0] != '.' && text_ends(file->d_name, ".json");
}

/* The variants of a test must follow each other, though each has a file of its own. */
static bool add_entry(struct arena *arena, struct entry **first, const struct entry *entry,
                      struct error *error)
{
    struct entry *before = NULL;
    for (struct entry *other = *first; other; other = (struct entry *)other->next) {
        if (text_is(other->id, entry->id))
            return FAIL(error, "%s and %s both hold %s", other->file, entry->file, entry->id);
        if (!before || !text_is(before->test, entry->test) || text_is(other->test, entry->test))
            before = other;
    }
    struct entry *copy = arena_copy(arena, entry, sizeof *entry);
    copy->next = before ? before->next : NULL;
    if (before)
        before->next = copy;
    else
        *first = copy;
    return true;
}

static bool add_file(struct catalogue *catalogue, const char *path, struct entry **first, struct error *error)
{
    const struct value *contents = value_load(catalogue->arena, path, error);
    struct choices choices = {0};
    bool ok = contents && catalogue_read(catalogue, path, contents, &choices, error);
    for (const struct choice *choice = choices.first; ok && choice; choice = choice->next)
        ok = add_entry(catalogue->arena, first, choice->entry, error);
    return ok;
}

bool catalogue_use_folder(struct catalogue *catalogue, const char *folder, struct error *error)
{
    struct arena *arena = catalogue->arena;
    const char *slash = text_ends(folder, "/") ? "" : "/";
    struct dirent **files;
    const int count = scandir(folder, &files, is_sequence_file, versionsort);
    if (count < 0)
        return FAIL(error, "cannot read the folder %s: %s", folder, strerror(errno));
    struct entry *first = NULL;
    bool ok = count || FAIL(error, "%s holds no sequences; 'stk seq import' fills such a folder", folder);
    for (int i = 0; i < count; i++) {
        ok = ok && add_file(catalogue, arena_printf(arena, "%s%s%s", folder, slash, files[i]->d_name), &first,
                            error);
        free(files[i]);
    }
    free((void *)files);
    const char *path = arena_printf(arena, "%s%s%s", folder, slash, imported_index);
    const struct value *index = ok && file_exists(path) ? value_load(arena, path, error) : NULL;
    if (!ok || (!index && file_exists(path)))
        return false;
    catalogue->imported = first;
    catalogue->voided = value_is(value_get(index, "void"), VALUE_MAP) ? value_get(index, "void") : NULL;
    return true;
}
