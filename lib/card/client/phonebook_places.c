#include "lib/card/client/phonebook_places.h"

#include "lib/base/words.h"

const struct phonebook *client_read_phonebook(struct client *client, const struct place *directory)
{
    struct phonebook *book = ARENA_NEW(client->arena, struct phonebook);
    const struct ef_file *reference = ef_by_path(arena_printf(client->arena, "%s/EF.PBR", directory->path));
    struct file_image image;
    struct error ignored;
    if (!reference ||
        client_read(client, place_of(client->arena, reference), &image, &ignored) != CLIENT_DONE)
        return book;
    while (image.contents.len && image.fcp.record_size)
        phonebook_add_record(book, reference, bytes_take(&image.contents, image.fcp.record_size));
    return book;
}

const struct place *phonebook_place(struct arena *arena, const struct place *directory,
                                    const struct phonebook *book, const struct phonebook_file *file)
{
    struct place *place = ARENA_NEW(arena, struct place);
    *place = (struct place){.path = phonebook_first_of(book, file->row) == file
                                        ? file->row->path
                                        : arena_printf(arena, "%s/%04X", directory->path, file->fid),
                            .entry = file->row,
                            .parent = directory,
                            .fid = file->fid};
    return place;
}

bool phonebook_leaves(const struct phonebook *book, const struct ef_file *row)
{
    return !phonebook_first_of(book, row) && !phonebook_by_fid(book, row->fid);
}

const struct place *client_follow_phonebook(struct client *client, const struct place *usual,
                                            bool by_identifier, struct error *error)
{
    const bool may_be_member = usual->entry
                                   ? ef_is_phonebook_member(usual->entry)
                                   : usual->parent && text_ends(usual->parent->path, "/DF.PHONEBOOK");
    if (!may_be_member)
        return usual;
    const struct phonebook *book = client_read_phonebook(client, usual->parent);
    const struct phonebook_file *file =
        by_identifier ? phonebook_by_fid(book, usual->fid) : phonebook_first_of(book, usual->entry);
    if (file)
        return phonebook_place(client->arena, usual->parent, book, file);
    if (!usual->entry || phonebook_leaves(book, usual->entry))
        return usual;
    if (!by_identifier) {
        error_set(error, "the card's EF.PBR lists no %s", ef_name(usual->entry));
        return NULL;
    }
    struct place *unlisted = arena_copy(client->arena, usual, sizeof *usual);
    unlisted->path = arena_printf(client->arena, "%s/%04X", usual->parent->path, usual->fid);
    unlisted->entry = NULL;
    return unlisted;
}
