#include "lib/card/client/image.h"

#include "lib/base/words.h"
#include "lib/card/client/objects.h"
#include "lib/card/settings.h"

static struct card_file file_of_image(const struct file_image *image)
{
    return (struct card_file){.path = image->place->path,
                              .entry = image->place->entry,
                              .fid = image->place->fid,
                              .structure = image->fcp.structure,
                              .contents = image->contents,
                              .record_size =
                                  ef_has_records(image->fcp.structure) ? image->fcp.record_size : 0,
                              .present = true,
                              .deactivated = image->fcp.deactivated};
}

struct value *image_describe(struct arena *arena, const struct file_image *image, bool contents)
{
    const struct card_file file = file_of_image(image);
    struct value *line = file_dump_line(arena, &file);
    static const char *const about_contents[] = {"hex", "value", "problems", "records"};
    for (size_t i = 0; !contents && i < COUNT_OF(about_contents); i++)
        value_remove(line, about_contents[i]);
    return line;
}

static bool contradicts(const struct value *line, const char *key, const char *actual)
{
    const char *given = value_get_text(line, key);
    return given ? !text_like(given, actual) : value_get(line, key) != NULL;
}

static bool check_line(struct arena *arena, const struct file_image *image, const struct value *line,
                       struct error *error)
{
#define ANY_LINE "path", "fid", "structure", "deactivated", "problems"
    static const char *const with_records[] = {ANY_LINE, "records", NULL};
    static const char *const with_body[] = {ANY_LINE, "hex", "value", "enable", "disable", NULL};
    const char *fid = arena_printf(arena, "%04X", image->place->fid);
    const char *structure = ef_structure_names[image->fcp.structure].name;
    if (contradicts(line, "fid", fid))
        return FAIL(error, "fid: the file's is %s", fid);
    if (contradicts(line, "structure", structure))
        return FAIL(error, "structure: the card's file is %s", structure);
    return value_check_keys(arena, line, ef_has_records(image->fcp.structure) ? with_records : with_body,
                            error);
}

bool image_change(struct arena *arena, const struct file_image *image, const struct value *line,
                  struct file_image *changed, struct error *error)
{
    const struct card_file old = file_of_image(image);
    struct card_file file = old;
    if (!check_line(arena, image, line, error) || !layout_apply(arena, &file, line, error))
        return false;
    *changed = *image;
    if (old.structure == EF_BER_TLV) {
        changed->contents = objects_ordered_as(arena, objects_in(file.contents), old.contents);
        return objects_check(arena, file.contents, error);
    }
    if (old.record_size && (file.record_size != old.record_size || file.contents.len != old.contents.len))
        return FAIL(error, "the card's file has %zu records of %zu bytes, not %zu of %zu",
                    file_record_count(&old), old.record_size, file_record_count(&file), file.record_size);
    if (file.contents.len != old.contents.len)
        return FAIL(error, "the card's file has %zu bytes, not %zu", old.contents.len, file.contents.len);
    changed->contents = file.contents;
    return true;
}

static const struct place *place_in(struct arena *arena, const struct store *store, file_index index)
{
    const struct card_file *file = &store->files[index];
    struct place *place = ARENA_NEW(arena, struct place);
    /* The rest of an AID differs from one issuer to the next. */
    *place = (struct place){.path = file->path,
                            .entry = file->entry,
                            .parent = index == FILE_MF ? NULL : place_in(arena, store, file->parent),
                            .fid = file->fid,
                            .aid = file->entry ? file->entry->aid : file->aid};
    return place;
}

const struct expected_file *profile_files(struct arena *arena, const struct card_profile *profile)
{
    const struct store *store = &profile->store;
    struct expected_file *files = ARENA_ARRAY(arena, struct expected_file, store->count), *next = files;
    for (size_t i = FILE_MF; i < store->count; i++) {
        const struct card_file *file = &store->files[i];
        if (!file->present || ef_is_directory(file->structure))
            continue;
        const struct fcp fcp = {.structure = file->structure,
                                .size = file->contents.len,
                                .record_size = file->record_size,
                                .records = file_record_count(file),
                                .deactivated = file->deactivated};
        *next++ = (struct expected_file){
            {place_in(arena, store, (file_index)i), fcp,
             file->structure == EF_BER_TLV ? objects_in(file->contents) : file->contents},
            file->dont_care};
    }
    return files;
}
