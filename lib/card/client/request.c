#include "lib/card/client/request.h"

#include "lib/base/data.h"
#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/card/client/image.h"

bool names_profile(struct arena *arena, const char *name)
{
    struct lines lines;
    struct error ignored;
    struct value *first;
    if (data_find("profiles", name))
        return true;
    if (!file_is_regular(name))
        return false;
    const bool profile = lines_open(&lines, arena, name, &ignored) &&
                         value_read(arena, &lines, &first, &ignored) == READ_OK &&
                         (value_get(first, "files") || value_get(first, "base"));
    lines_close(&lines);
    return profile;
}

bool requests_of_dump(struct arena *arena, const char *path, struct value *requests, struct error *error)
{
    struct lines lines;
    if (!lines_load(&lines, arena, path, error))
        return false;
    struct value *line;
    enum read_status status;
    while ((status = value_read(arena, &lines, &line, error)) == READ_OK) {
        if (!value_get_text(line, "path")) {
            error_set(error, "%s:%zu: a line of a dump needs a 'path'", lines.name, lines.number);
            break;
        }
        if (!value_get(line, "omitted") && !value_get(line, "error"))
            value_append(requests, NULL, line);
    }
    return status == READ_END && (requests->first || FAIL(error, "%s has nothing to write", lines.name));
}

/* Its layers are resolved into the lines that a dump of it would have. */
bool requests_of_profile(struct arena *arena, const char *name, bool keys, struct value *requests,
                         struct error *error)
{
    const struct card_profile *profile = card_profile_load(arena, name, error);
    if (!profile)
        return false;
    for (const struct expected_file *file = profile_files(arena, profile); file->image.place; file++) {
        const struct ef_file *entry = file->image.place->entry;
        if (!value_true(file->dont_care) && !(entry && entry->secret && !keys))
            value_append(requests, NULL, image_describe(arena, &file->image, true));
    }
    return true;
}

bool describes_the_card(const struct place *place)
{
    const char *name = place->entry ? ef_name(place->entry) : NULL;
    return name ? text_is(name, "EF.DIR") || text_is(name, "EF.ARR") || text_is(name, "EF.PBR")
                : place->fid == FID_ARR_OF_MF || place->fid == FID_ARR;
}

struct value *requests_choose(struct client *client, const struct value *requests, struct file_choice *choice,
                              struct value *left_out)
{
    struct value *chosen = value_add_list(client->arena, NULL, NULL);
    VALUE_EACH (request, requests) {
        struct error ignored;
        const char *name = value_get_text(request, "path");
        const struct place *place = client_find(client, name, &ignored);
        /* An unknown file that may be among the chosen is for the plan to report. */
        const bool taken = choice_takes(choice, place ? place->path : name);
        if (!taken && (place || !choice_takes(choice, "MF")))
            continue;
        if (left_out && place && describes_the_card(place) && !choice_names(choice, place->path))
            value_add_text(client->arena, left_out, NULL, place->path);
        else
            value_add_shared(client->arena, chosen, NULL, request);
    }
    return chosen;
}
