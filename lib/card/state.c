/* A live card's files and state, seen and changed from outside. */
#include "lib/card/commands.h"
#include "lib/card/settings.h"
#include "lib/ef/contents.h"

bool card_change(struct card *card, const struct value *files, struct error *error)
{
    const bool applied = files_apply(&card->store, files, error);
    const struct card_file *all = card->store.files;
    for (size_t i = 0; i < LOGICAL_CHANNELS; i++) {
        struct channel *channel = &card->session.channels[i];
        channel->ef = all[channel->ef].present ? channel->ef : FILE_NONE;
        channel->application = all[channel->application].present ? channel->application : FILE_NONE;
        channel->directory = all[channel->directory].present ? channel->directory : FILE_MF;
    }
    return applied;
}

const char *card_path(const struct card *card, const char *name)
{
    struct error ignored;
    const file_index index = file_named(&card->store, name, &ignored);
    return index ? card->store.files[index].path : NULL;
}

static struct value *add_contents(struct arena *arena, struct value *map, const struct card_file *file,
                                  struct bytes contents)
{
    contents = bytes_copy(arena, contents);
    value_add_bytes(arena, map, "hex", contents);
    ef_decode(arena, file->entry, contents, map);
    return map;
}

static void add_fid(struct arena *arena, struct value *map, const struct card_file *file)
{
    value_add_text(arena, map, "fid", arena_printf(arena, "%04X", file->fid));
}

static void add_structure(struct arena *arena, struct value *map, const struct card_file *file)
{
    value_add_text(arena, map, "structure", ef_structure_names[file->structure].name);
}

struct value *file_dump_line(struct arena *arena, const struct card_file *file)
{
    struct value *map = value_add_map(arena, NULL, NULL);
    value_add_text(arena, map, "path", file->path);
    add_fid(arena, map, file);
    add_structure(arena, map, file);
    if (file->deactivated)
        value_add_bool(arena, map, "deactivated", true);
    if (!ef_has_records(file->structure))
        return ef_is_directory(file->structure) ? map : add_contents(arena, map, file, file->contents);
    struct value *records = value_add_list(arena, map, "records");
    for (size_t number = 1; number <= file_record_count(file); number++)
        add_contents(arena, value_add_map(arena, records, NULL), file, file_record(file, number));
    return map;
}

struct value *card_read(const struct card *card, struct arena *arena, const char *name, size_t record,
                        struct error *error)
{
    const file_index index = file_named(&card->store, name, error);
    const struct card_file *file = &card->store.files[index];
    if (!index)
        return NULL;
    if (record > file_record_count(file)) {
        error_set(error, "%s has no record %zu", file->path, record);
        return NULL;
    }
    if (record)
        return add_contents(arena, value_add_map(arena, NULL, NULL), file, file_record(file, record));
    return file_dump_line(arena, file);
}

/* Only where they are not the catalogue's. */
static void describe_attributes(struct arena *arena, struct value *map, const struct card_file *file)
{
    const struct card_file usual = file->entry ? file_of_entry(file->entry) : (struct card_file){0};
    if (!file->entry || file->fid != usual.fid)
        add_fid(arena, map, file);
    if (!file->entry || file->structure != usual.structure)
        add_structure(arena, map, file);
    if (file->structure == EF_ADF)
        value_add_bytes(arena, map, "aid", file->aid);
    if (ef_is_directory(file->structure))
        return;
    if (file->sfi != usual.sfi)
        value_add_int(arena, map, "sfi", file->sfi);
    if (file->deactivated)
        value_add_bool(arena, map, "deactivated", true);
    struct value *access = NULL;
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        if (file->entry && file->access[i] == usual.access[i])
            continue;
        access = access ? access : value_add_map(arena, map, "access");
        value_add_text(arena, access, operation_names[i], ef_condition_names[file->access[i]].name);
    }
}

static void describe_file(struct arena *arena, struct value *map, const struct card_file *file)
{
    describe_attributes(arena, map, file);
    if (ef_has_records(file->structure)) {
        struct value *records = value_add_list(arena, map, "records");
        for (size_t number = 1; number <= file_record_count(file); number++)
            value_add_bytes(arena, records, NULL, bytes_copy(arena, file_record(file, number)));
    } else if (!ef_is_directory(file->structure)) {
        value_add_bytes(arena, map, "hex", bytes_copy(arena, file->contents));
    }
}

struct value *card_state(const struct card *card, struct arena *arena)
{
    const struct store *store = &card->store;
    struct value *profile = value_add_map(arena, NULL, NULL);
    value_add_int(arena, profile, "format", PROFILE_FORMAT);
    value_add_bytes(arena, profile, "atr", store->atr);
    secrets_describe(store, arena, profile);
    value_append(profile, "ota", remote_describe(store, arena));
    struct value *files = value_add_map(arena, profile, "files");
    for (const struct card_file *file = store->files + FILE_MF + 1; file < store->files + store->count;
         file++)
        if (file->present && !file->generated)
            describe_file(arena, value_add_map(arena, files, file->path), file);
    return profile;
}
