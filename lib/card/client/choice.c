#include "lib/card/client/choice.h"

struct file_choice choice_of(struct arena *arena, const struct place *const *named)
{
    struct file_choice choice = {named, {.arena = arena}, {.arena = arena}};
    for (; *named; named++)
        lookup_add(&choice.by_path, bytes_of_text((*named)->path), *named);
    return choice;
}

bool choice_names(const struct file_choice *choice, const char *path)
{
    return lookup_find(&choice->by_path, bytes_of_text(path));
}

bool choice_takes(struct file_choice *choice, const char *path)
{
    bool taken = false;
    for (struct bytes start = bytes_of_text(path); start.len; start.len--) {
        const bool whole_parts = !path[start.len] || path[start.len] == '/';
        const struct place *named = whole_parts ? lookup_find(&choice->by_path, start) : NULL;
        if (named)
            lookup_add(&choice->matched, bytes_of_text(named->path), named);
        taken = taken || named;
    }
    return taken;
}

const struct place *choice_unmatched(const struct file_choice *choice)
{
    const struct place *const *named = choice->named;
    while (*named && lookup_find(&choice->matched, bytes_of_text((*named)->path)))
        named++;
    return *named;
}
