/* A file's `dont_care`: true, a hex mask whose set bits do not count, or either by record number. */
#include "lib/base/words.h"
#include "lib/card/settings.h"

static bool check_mask(struct arena *arena, const struct value *mask, size_t size, struct error *error)
{
    struct bytes bytes;
    if (value_is(mask, VALUE_BOOL))
        return true;
    if (!value_bytes(arena, mask, &bytes, error))
        return FAIL(error, "expected true, or a mask in hex");
    return bytes.len <= size ||
           FAIL(error, "the mask has %zu bytes, but there are only %zu", bytes.len, size);
}

static bool check_masks(struct arena *arena, const struct card_file *file, const struct value *masks,
                        struct error *error)
{
    if (!file->record_size || !value_is(masks, VALUE_MAP))
        return check_mask(arena, masks, file->record_size ? file->record_size : file->contents.len, error);
    VALUE_EACH (mask, masks) {
        int64_t number;
        if (*mask->key == '0' || !text_number(mask->key, &number) || number < 1 ||
            (size_t)number > file_record_count(file))
            return FAIL(error, "there is no record '%s'", mask->key);
        if (!check_mask(arena, mask, file->record_size, error))
            return FAIL_IN(error, "record %s", mask->key);
    }
    return true;
}

bool dont_care_apply(struct arena *arena, struct card_file *file, const struct value *settings,
                     struct error *error)
{
    static const struct value everything = {.type = VALUE_BOOL, .number = true};
    const struct value *masks = value_get(settings, "dont_care");
    if (masks) {
        file->dont_care = value_add_copy(arena, NULL, NULL, masks);
        return check_masks(arena, file, masks, error) || FAIL_IN(error, "dont_care");
    }
    /* A dump's line without contents says nothing about them. Contents that a layer gives do count. */
    if (value_get(settings, "error") || value_get(settings, "omitted"))
        file->dont_care = &everything;
    static const char *const contents[] = {"hex", "value", "records", "fill", "enable", "disable"};
    for (size_t i = 0; i < COUNT_OF(contents); i++)
        if (value_get(settings, contents[i]))
            file->dont_care = NULL;
    return true;
}
