#include "lib/card/store.h"

#include "lib/base/words.h"

enum {
    SPARE_FILES = 16,
};

static void move_files(struct store *store, size_t capacity)
{
    struct card_file *files = arena_alloc(store->arena, capacity * sizeof *files);
    memcpy(files, store->files, store->count * sizeof *files);
    store->files = files;
    store->capacity = capacity;
}

struct store store_new(struct arena *arena)
{
    struct card_file first[] = {
        [FILE_NONE] = {.path = ""},
        [FILE_MF] = {.path = "MF", .fid = FID_MF, .structure = EF_DF, .present = true},
    };
    return store_copy(arena, &(struct store){.files = first, .count = COUNT_OF(first)});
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
    return store->count++;
}

/* A file always comes after its parent. */
void store_remove(struct store *store, file_index index)
{
    store->files[index].present = false;
    for (size_t i = index; i < store->count; i++)
        if (!store->files[store->files[i].parent].present)
            store->files[i].present = false;
}

file_index store_at_path(const struct store *store, const char *path)
{
    for (file_index i = FILE_MF; i < store->count; i++)
        if (store->files[i].present && text_is(store->files[i].path, path))
            return i;
    return FILE_NONE;
}

file_index store_child(const struct store *store, file_index directory, uint16_t fid)
{
    for (file_index i = FILE_MF + 1; i < store->count; i++) {
        const struct card_file *file = &store->files[i];
        if (file->present && file->parent == directory && file->fid == fid && file->structure != EF_ADF)
            return i;
    }
    return FILE_NONE;
}

file_index store_child_by_sfi(const struct store *store, file_index directory, uint8_t sfi)
{
    for (file_index i = FILE_MF + 1; i < store->count; i++)
        if (store->files[i].present && store->files[i].parent == directory && store->files[i].sfi == sfi)
            return i;
    return FILE_NONE;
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
