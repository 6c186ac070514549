/* The `files` of a profile: which file a name means, and its attributes. layout.c does its contents. */
#include "lib/base/words.h"
#include "lib/card/settings.h"
#include "lib/ef/phonebook.h"

enum {
    MOST_FILES = 4096,
    MOST_BYTES = 32 * 1024 * 1024,
    SHORTEST_AID = 5,
};

const char *const operation_names[OPERATION_COUNT + 1] = {"read", "update", "increase", "deactivate",
                                                          "activate"};

struct card_file file_of_entry(const struct ef_file *entry)
{
    const struct ef_access *access = entry->access;
    return (struct card_file){
        .path = entry->path,
        .entry = entry,
        .fid = entry->fid,
        .sfi = entry->sfi,
        .structure = entry->structure,
        .access = {access->read, access->update, access->increase, access->deactivate, access->activate},
        .aid = entry->aid,
    };
}

/* Gives the file, if the card has it, and the catalogue's entry, if there is one. */
static file_index look_up(const struct store *store, const char *name, const struct ef_file **entry)
{
    const file_index unlisted = store_unlisted(store, name);
    *entry = NULL;
    if (unlisted)
        return unlisted;
    *entry = text_starts(name, "MF") ? ef_by_path(name) : NULL;
    *entry = *entry ? *entry : ef_by_name(name);
    return *entry ? store_at_path(store, (*entry)->path) : FILE_NONE;
}

file_index file_named(const struct store *store, const char *name, struct error *error)
{
    const struct ef_file *entry;
    const file_index index = look_up(store, name, &entry);
    if (!index && entry)
        error_set(error, "the card has no %s", entry->path);
    else if (!index)
        ef_refuse_name(name, error);
    return index;
}

/* A directory of the catalogue comes into being with the first file in it. */
static file_index directory_of(struct store *store, const char *path, struct error *error)
{
    const char *name = arena_copy(store->arena, path, (size_t)(strrchr(path, '/') - path));
    file_index index = store_at_path(store, name);
    const struct ef_file *entry = NULL;
    index = index ? index : look_up(store, name, &entry);
    if (!index && !entry) {
        ef_refuse_name(name, error);
        return FILE_NONE;
    }
    if (!ef_is_directory(index ? store->files[index].structure : entry->structure)) {
        error_set(error, "%s is not a directory", name);
        return FILE_NONE;
    }
    if (index)
        return index;
    struct card_file directory = file_of_entry(entry);
    directory.parent = directory_of(store, entry->path, error);
    return store_add(store, &directory);
}

static bool apply_access(struct arena *arena, struct card_file *file, const struct value *access,
                         struct error *error)
{
    if (access && !value_check_keys(arena, access, operation_names, error))
        return false;
    for (size_t operation = 0; operation < OPERATION_COUNT; operation++) {
        uint32_t condition = file->access[operation];
        if (!setting_choice(arena, access, operation_names[operation], ef_condition_names, &condition, error))
            return false;
        file->access[operation] = condition;
    }
    return true;
}

static bool check_keys(struct arena *arena, enum ef_structure structure, const struct value *settings,
                       struct error *error)
{
#define ANY_FILE "description", "structure", "fid"
#define ANY_EF ANY_FILE, "sfi", "access", "deactivated", "problems", "error", "omitted", "dont_care"
    static const char *const directory[] = {ANY_FILE, NULL};
    static const char *const application[] = {ANY_FILE, "aid", NULL};
    static const char *const with_records[] = {ANY_EF, "record_size", "record_count", "records", NULL};
    static const char *const with_body[] = {ANY_EF,  "size",   "fill",    "hex",
                                            "value", "enable", "disable", NULL};
    if (ef_is_directory(structure))
        return value_check_keys(arena, settings, structure == EF_ADF ? application : directory, error);
    return value_check_keys(arena, settings, ef_has_records(structure) ? with_records : with_body, error);
}

static bool apply_attributes(struct arena *arena, struct card_file *file, const struct value *settings,
                             struct error *error)
{
    uint32_t structure = file->structure;
    struct bytes fid = {0};
    size_t sfi = file->sfi;
    if (!setting_choice(arena, settings, "structure", ef_structure_names, &structure, error) ||
        !check_keys(arena, structure, settings, error) ||
        !setting_bytes(arena, settings, "fid", 2, 2, &fid, error) ||
        !setting_bytes(arena, settings, "aid", SHORTEST_AID, AID_LIMIT, &file->aid, error) ||
        !setting_number(settings, "sfi", 0, LAST_SFI, &sfi, error) ||
        !setting_flag(settings, "deactivated", &file->deactivated, error))
        return false;
    if (structure != file->structure) {
        if ((file->present || file->entry) &&
            (ef_is_directory(structure) || ef_is_directory(file->structure)))
            return FAIL(error, "structure: it is %s", ef_structure_names[file->structure].name);
        file->contents = (struct bytes){0};
        file->record_size = 0;
        file->structure = structure;
    }
    file->sfi = (uint8_t)sfi;
    file->fid = fid.len ? (uint16_t)bytes_number(fid) : file->fid;
    if (structure == EF_ADF) {
        file->fid = FID_CURRENT_ADF;
        if (!file->aid.len)
            return FAIL(error, "an application needs its aid");
    }
    return apply_access(arena, file, value_get(settings, "access"), error) || FAIL_IN(error, "access");
}

static bool check_identifiers(const struct store *store, const struct card_file *file, file_index index,
                              struct error *error)
{
    if (file->structure == EF_ADF)
        return file->parent == FILE_MF || FAIL(error, "an application belongs in the MF");
    if ((file->fid == FID_MF) != (index == FILE_MF) || file->fid == FID_CURRENT_ADF)
        return FAIL(error, "fid: %04X is not allowed here", file->fid);
    const file_index same_fid = store_child(store, file->parent, file->fid);
    if (same_fid && same_fid != index)
        return FAIL(error, "fid: %s has %04X already", store->files[same_fid].path, file->fid);
    const file_index same_sfi = file->sfi ? store_child_by_sfi(store, file->parent, file->sfi) : FILE_NONE;
    if (same_sfi && same_sfi != index)
        return FAIL(error, "sfi: %s has %d already", store->files[same_sfi].path, file->sfi);
    return true;
}

/* A file that the catalogue lacks needs a directory in its name, and an identifier in its settings. */
static bool start_file(struct store *store, const char *name, const struct ef_file *entry,
                       const struct value *settings, struct card_file *file, struct error *error)
{
    const char *slash = strrchr(name, '/');
    if (!entry && !(slash && slash[1] && (value_get(settings, "fid") || value_get(settings, "aid"))))
        return ef_refuse_name(name, error);
    if (store->count >= MOST_FILES)
        return FAIL(error, "a card holds at most %d files", MOST_FILES);
    *file =
        entry ? file_of_entry(entry) : (struct card_file){.access = {EF_PIN, EF_PIN, EF_PIN, EF_ADM, EF_ADM}};
    file->parent = directory_of(store, entry ? entry->path : name, error);
    if (!entry)
        file->path = arena_printf(store->arena, "%s%s", store->files[file->parent].path, slash);
    return file->parent != FILE_NONE;
}

/* A dump names a phone book's second file of one kind by its identifier. The EF.PBR before it says what it
 * is. */
static const struct ef_file *further_phonebook_row(const struct store *store, const char *path)
{
    const char *slash = strrchr(path, '/');
    int64_t fid;
    if (!slash || !strstr(path, "/DF.PHONEBOOK/") ||
        !text_number(arena_printf(store->arena, "0x%s", slash + 1), &fid))
        return NULL;
    const struct card_file *reference = &store->files[store_at_path(
        store, arena_printf(store->arena, "%.*s/EF.PBR", (int)(slash - path), path))];
    struct phonebook book = {0};
    for (struct bytes records = reference->contents;
         reference->entry && reference->record_size && records.len;)
        phonebook_add_record(&book, reference->entry, bytes_take(&records, reference->record_size));
    const struct phonebook_file *file = phonebook_by_fid(&book, (uint16_t)fid);
    return file && file != phonebook_first_of(&book, file->row) ? file->row : NULL;
}

bool file_apply(struct store *store, const char *name, const struct value *settings, struct error *error)
{
    const struct ef_file *entry = NULL;
    const struct ef_file *further = value_get(settings, "fid") ? further_phonebook_row(store, name) : NULL;
    const file_index index = further ? store_unlisted(store, name) : look_up(store, name, &entry);
    store->revision++;
    if (value_is(settings, VALUE_NULL)) {
        if (index == FILE_MF)
            return FAIL(error, "the MF cannot be removed");
        if (index)
            store_remove(store, index);
        return index || entry || ef_refuse_name(name, error);
    }
    struct card_file file = store->files[index];
    if (!index && !start_file(store, name, entry, settings, &file, error))
        return false;
    file.entry = further ? further : file.entry;
    if (!apply_attributes(store->arena, &file, settings, error) ||
        !check_identifiers(store, &file, index, error) ||
        (!ef_is_directory(file.structure) && !layout_apply(store->arena, &file, settings, error)) ||
        !dont_care_apply(store->arena, &file, settings, error))
        return FAIL_IN(error, "%s", name);
    store->laid_out += file.contents.len;
    if (store->laid_out > MOST_BYTES)
        return FAIL(error, "the contents of the files are over the limit of %d MiB", MOST_BYTES >> 20);
    if (index)
        store_replace(store, index, &file);
    else
        store_add(store, &file);
    return true;
}

bool files_apply(struct store *store, const struct value *files, struct error *error)
{
    if (!value_is(files, VALUE_MAP))
        return FAIL(error, "files: expected an object, with a file's name for each key");
    VALUE_EACH (settings, files)
        if (!file_apply(store, settings->key, settings, error))
            return false;
    return true;
}
