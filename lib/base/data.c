#include "lib/base/data.h"

#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"

static const char extension[] = ".json";

const struct data_file *data_next(const char *folder, const struct data_file *previous)
{
    for (const struct data_file *file = previous ? previous + 1 : data_files; file->path; file++)
        if (text_starts(file->path, folder) && file->path[strlen(folder)] == '/')
            return file;
    return NULL;
}

const struct data_file *data_find(const char *folder, const char *name)
{
    for (const struct data_file *file = NULL; (file = data_next(folder, file));) {
        const char *rest = file->path + strlen(folder) + 1;
        if (text_starts(rest, name) && text_is(rest + strlen(name), extension))
            return file;
    }
    return NULL;
}

const char *data_name(struct arena *arena, const char *folder, const struct data_file *file)
{
    const char *rest = file->path + strlen(folder) + 1;
    return arena_copy(arena, rest, strlen(rest) - strlen(extension));
}

struct value *data_parse(struct arena *arena, const struct data_file *file, struct error *error)
{
    return value_parse(arena, file->text, file->path, 1, error);
}

struct value *data_load(struct arena *arena, const char *folder, const char *name, const char *what,
                        struct error *error)
{
    const struct data_file *file = data_find(folder, name);
    if (file)
        return data_parse(arena, file, error);
    if (strpbrk(name, "./") || text_is(name, "-") || file_exists(name))
        return value_load(arena, name, error);
    struct suggestion suggestion = {.typed = name};
    while ((file = data_next(folder, file)))
        suggestion_offer(&suggestion, data_name(arena, folder, file));
    error_set(error, "no %s or file is called '%s'%s", what, name, suggestion_hint(arena, &suggestion));
    return NULL;
}
