/* Loading a profile: its base first, then each of its layers. */
#include "lib/base/data.h"
#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/card/card.h"
#include "lib/card/settings.h"
#include "lib/ef/fcp.h"

enum {
    DEEPEST_BASE = 16,
    LONGEST_ATR = 33,
};

static const char folder[] = "profiles";
static const char root_profile[] = "blank";

static bool load(struct store *store, const char *name, size_t depth, struct error *error);

static bool check_layer(struct arena *arena, const struct value *layer, struct error *error)
{
    static const char *const keys[] = {"format",         "description", "base",  "atr", "pins",
                                       "authentication", "ota",         "files", NULL};
    size_t format = PROFILE_FORMAT;
    if (!setting_number(layer, "format", 1, INT32_MAX, &format, error))
        return false;
    if (format > PROFILE_FORMAT)
        return FAIL(error, "format %zu needs a newer stk", format);
    return value_check_keys(arena, layer, keys, error);
}

static bool apply_layer(struct store *store, const struct value *layer, struct error *error)
{
    const struct value *files = value_get(layer, "files"), *ota = value_get(layer, "ota");
    return setting_bytes(store->arena, layer, "atr", 2, LONGEST_ATR, &store->atr, error) &&
           secrets_apply(store, layer, error) &&
           (!ota || remote_apply(store, ota, error) || FAIL_IN(error, "ota")) &&
           (!files || files_apply(store, files, error));
}

/* A base that is a file is found from the folder of the profile that names it. */
static bool load_base(struct store *store, const char *name, const struct value *base, size_t depth,
                      struct error *error)
{
    if (!base)
        return text_is(name, root_profile) || load(store, root_profile, depth, error);
    const char *base_name = value_text(base);
    if (!base_name)
        return FAIL(error, "base: expected the name of a profile");
    const char *slash = strrchr(name, '/');
    if (slash && *base_name != '/' && strpbrk(base_name, "./"))
        base_name = arena_printf(store->arena, "%.*s/%s", (int)(slash - name), name, base_name);
    return load(store, base_name, depth + 1, error);
}

/* A value is a profile, or a line of a dump. Only the first may name a base. An overlay has no `name`. */
static bool apply_value(struct store *store, const char *name, const struct lines *lines, bool first,
                        struct value *value, size_t depth, struct error *error)
{
    const char *path = value_get_text(value, "path");
    const struct value *base = path ? NULL : value_get(value, "base");
    if (!path && !check_layer(store->arena, value, error))
        return FAIL_IN(error, "%s", lines->name);
    if (base && !name)
        return FAIL(error, "%s: an overlay has no base: it is laid over each sequence's own card",
                    lines->name);
    if (base && !first)
        return FAIL(error, "%s:%zu: base must come first", lines->name, lines->number);
    if (first && name && !load_base(store, name, base, depth, error))
        return depth == 0 && FAIL_IN(error, "%s", lines->name);
    if (!path)
        return apply_layer(store, value, error) || FAIL_IN(error, "%s", lines->name);
    value_remove(value, "path");
    return file_apply(store, path, value, error) || FAIL_IN(error, "%s:%zu", lines->name, lines->number);
}

static bool apply_values(struct store *store, const char *name, struct lines *lines, size_t depth,
                         struct error *error)
{
    for (bool first = true;; first = false) {
        struct value *value;
        const enum read_status status = value_read(store->arena, lines, &value, error);
        if (status == READ_END)
            return !first || FAIL(error, "%s is empty", lines->name);
        if (status != READ_OK || !apply_value(store, name, lines, first, value, depth, error))
            return false;
    }
}

static bool load(struct store *store, const char *name, size_t depth, struct error *error)
{
    if (depth > DEEPEST_BASE)
        return FAIL(error, "its bases form a circle, or are more than %d deep", DEEPEST_BASE);
    struct lines lines;
    const struct data_file *built_in = data_find(folder, name);
    if (built_in) {
        lines_start(&lines, store->arena, name, -1, built_in->text);
    } else if (!strpbrk(name, "./") && !text_is(name, "-") && !file_exists(name)) {
        data_load(store->arena, folder, name, "profile", error); /* For its message, with a suggestion. */
        return false;
    } else if (!lines_load(&lines, store->arena, name, error)) {
        return false;
    }
    return apply_values(store, name, &lines, depth, error);
}

/* A dump has no lines for directories, but its EF.DIR completes the AIDs that the catalogue begins. */
static void complete_aids(struct store *store)
{
    const struct card_file *list = &store->files[store_at_path(store, "MF/EF.DIR")];
    for (size_t number = 1; number <= file_record_count(list); number++) {
        struct bytes aid;
        if (!ef_listed_aid(file_record(list, number), &aid) || aid.len > AID_LIMIT)
            continue;
        for (file_index i = FILE_NONE; (i = store_next_application(store, i));) {
            struct bytes *start = &store->files[i].aid;
            if (start->len <= AID_START_SIZE && bytes_equal(*start, bytes_slice(aid, 0, start->len)))
                *start = bytes_copy(store->arena, aid);
        }
    }
}

const struct card_profile *card_profile_load(struct arena *arena, const char *name, struct error *error)
{
    struct card_profile *profile = ARENA_NEW(arena, struct card_profile);
    profile->store = store_new(arena);
    if (!load(&profile->store, name, 0, error))
        return NULL;
    complete_aids(&profile->store);
    return profile;
}

const struct card_profile *card_profile_overlay(struct arena *arena, const struct card_profile *profile,
                                                const char *name, struct bytes text, struct error *error)
{
    struct card_profile *overlaid = ARENA_NEW(arena, struct card_profile);
    struct lines lines;
    overlaid->store = store_copy(arena, &profile->store);
    lines_start(&lines, arena, file_name(name), -1, text);
    return apply_values(&overlaid->store, NULL, &lines, 0, error) ? overlaid : NULL;
}
