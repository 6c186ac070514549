#include "lib/card/store.h"

#include "lib/base/lookup.h"
#include "lib/base/words.h"

enum {
    SPARE_FILES = 16,
};

static size_t chain_of_names(const char *path, size_t count)
{
    const char *start = path + strlen(path);
    while (start > path && (start[-1] != '/' || --count))
        start--;
    return lookup_hash(bytes_of_text(start)) % CHAINS;
}

static size_t chain_of_identifier(file_index parent, uint16_t identifier)
{
    const uint16_t key[] = {parent, identifier};
    return lookup_hash((struct bytes){(const uint8_t *)key, sizeof key}) % CHAINS;
}

static file_index *chain_of(struct store *store, const struct card_file *file, enum file_key key)
{
    if (key == BY_FID || key == BY_SFI)
        return &store->chains[key][chain_of_identifier(file->parent, key == BY_FID ? file->fid : file->sfi)];
    return &store->chains[key][chain_of_names(file->path, key == BY_NAME ? 1 : 2)];
}

static void join_chain(struct store *store, file_index index, enum file_key key)
{
    struct card_file *file = &store->files[index];
    file_index *first = chain_of(store, file, key);
    if (key == BY_SFI && !file->sfi)
        return;
    file->next_in_chain[key] = *first;
    *first = index;
}

static void leave_chain(struct store *store, file_index index, enum file_key key)
{
    file_index *link = chain_of(store, &store->files[index], key);
    while (*link && *link != index)
        link = &store->files[*link].next_in_chain[key];
    if (*link)
        *link = store->files[index].next_in_chain[key];
}

static void move_files(struct store *store, size_t capacity)
{
    struct card_file *files = arena_alloc(store->arena, capacity * sizeof *files);
    memcpy(files, store->files, store->count * sizeof *files);
    store->files = files;
    store->capacity = capacity;
}

struct store store_new(struct arena *arena)
{
    struct card_file none = {.path = ""};
    struct store store = store_copy(arena, &(struct store){.files = &none, .count = 1});
    store_add(&store, &(struct card_file){.path = "MF", .fid = FID_MF, .structure = EF_DF});
    return store;
}

struct store store_copy(struct arena *arena, const struct store *source)
{
    struct store store = *source;
    store.arena = arena;
    store.revision = 0;
    move_files(&store, (size_t)store.count + SPARE_FILES);
    for (size_t i = 0; i < store.count; i++)
        store.files[i].writable = NULL;
    return store;
}

file_index store_add(struct store *store, const struct card_file *file)
{
    if (store->count == store->capacity)
        move_files(store, 2 * store->capacity);
    store->files[store->count] = *file;
    store->files[store->count].present = true;
    for (enum file_key key = BY_NAME; key < FILE_KEY_COUNT; key++)
        join_chain(store, store->count, key);
    return store->count++;
}

void store_replace(struct store *store, file_index index, const struct card_file *file)
{
    struct card_file *old = &store->files[index], new = *file;
    leave_chain(store, index, BY_FID);
    leave_chain(store, index, BY_SFI);
    memcpy(new.next_in_chain, old->next_in_chain, sizeof new.next_in_chain);
    *old = new;
    join_chain(store, index, BY_FID);
    join_chain(store, index, BY_SFI);
}

/* A file always comes after its parent. What is removed stays in its chains. */
void store_remove(struct store *store, file_index index)
{
    store->files[index].present = false;
    for (size_t i = index; ef_is_directory(store->files[index].structure) && i < store->count; i++)
        if (!store->files[store->files[i].parent].present)
            store->files[i].present = false;
}

/* Where several files fit, each of these gives the last in the chain, which is the oldest. */

file_index store_at_path(const struct store *store, const char *path)
{
    file_index found = FILE_NONE;
    for (file_index i = store->chains[BY_LAST_TWO_NAMES][chain_of_names(path, 2)]; i;
         i = store->files[i].next_in_chain[BY_LAST_TWO_NAMES])
        found = store->files[i].present && text_is(store->files[i].path, path) ? i : found;
    return found;
}

static bool is_unlisted_with_end(const struct card_file *file, const char *end)
{
    if (!file->present || !file->parent || !text_ends(file->path, end) ||
        (file->entry && text_is(file->path, file->entry->path)))
        return false;
    const size_t start = strlen(file->path) - strlen(end);
    return !start || file->path[start - 1] == '/';
}

file_index store_unlisted(const struct store *store, const char *end)
{
    const enum file_key key = strchr(end, '/') ? BY_LAST_TWO_NAMES : BY_NAME;
    file_index found = FILE_NONE;
    for (file_index i = store->chains[key][chain_of_names(end, 2)]; i; i = store->files[i].next_in_chain[key])
        found = is_unlisted_with_end(&store->files[i], end) ? i : found;
    return found;
}

file_index store_child(const struct store *store, file_index directory, uint16_t fid)
{
    file_index found = FILE_NONE;
    for (file_index i = store->chains[BY_FID][chain_of_identifier(directory, fid)]; i;
         i = store->files[i].next_in_chain[BY_FID]) {
        const struct card_file *file = &store->files[i];
        if (file->present && i != FILE_MF && file->parent == directory && file->fid == fid &&
            file->structure != EF_ADF)
            found = i;
    }
    return found;
}

file_index store_child_by_sfi(const struct store *store, file_index directory, uint8_t sfi)
{
    file_index found = FILE_NONE;
    for (file_index i = store->chains[BY_SFI][chain_of_identifier(directory, sfi)]; i;
         i = store->files[i].next_in_chain[BY_SFI]) {
        const struct card_file *file = &store->files[i];
        if (file->present && file->parent == directory && file->sfi == sfi)
            found = i;
    }
    return found;
}

/* All are in one chain, as each has the identifier 7FFF in the MF. */
file_index store_next_application(const struct store *store, file_index previous)
{
    file_index index = previous ? store->files[previous].next_in_chain[BY_FID]
                                : store->chains[BY_FID][chain_of_identifier(FILE_MF, FID_CURRENT_ADF)];
    while (index && !(store->files[index].present && store->files[index].structure == EF_ADF))
        index = store->files[index].next_in_chain[BY_FID];
    return index;
}

bool store_has_service(const struct store *store, const char *table_path, size_t service)
{
    const struct bytes table = store->files[store_at_path(store, table_path)].contents;
    return bytes_number(bytes_slice(table, (service - 1) / 8, 1)) >> (service - 1) % 8 & 1;
}

uint8_t *store_write(struct store *store, struct card_file *file)
{
    if (!file->writable) {
        file->writable = arena_copy(store->arena, file->contents.data, file->contents.len);
        file->contents.data = file->writable;
    }
    store->revision++;
    return file->writable;
}

size_t file_record_count(const struct card_file *file)
{
    return file->record_size ? file->contents.len / file->record_size : 0;
}

struct bytes file_record(const struct card_file *file, size_t number)
{
    return bytes_slice(file->contents, (number - 1) * file->record_size, file->record_size);
}
