#include "lib/card/client/compare.h"

#include "lib/base/json.h"
#include "lib/base/lookup.h"
#include "lib/base/words.h"
#include "lib/card/client/objects.h"
#include "lib/ef/contents.h"

struct comparison {
    struct arena *arena;
    const struct ef_file *entry;
    struct value *differences;
    size_t record; /* 0 outside the records. */
};

static void add_difference(struct comparison *comparison, const char *field, const struct value *expected,
                           const struct value *got)
{
    static const struct value nothing = {.type = VALUE_NULL};
    struct arena *arena = comparison->arena;
    struct value *row = value_add_map(arena, comparison->differences, NULL);
    if (comparison->record)
        value_add_int(arena, row, "record", (int64_t)comparison->record);
    value_add_text(arena, row, "field", field ? field : "value");
    value_add_shared(arena, row, "expected", expected ? expected : &nothing);
    value_add_shared(arena, row, "got", got ? got : &nothing);
}

static void compare_number(struct comparison *comparison, const char *field, size_t expected, size_t got)
{
    if (expected != got)
        add_difference(comparison, field, value_add_int(comparison->arena, NULL, NULL, (int64_t)expected),
                       value_add_int(comparison->arena, NULL, NULL, (int64_t)got));
}

static const char *field_in(struct arena *arena, const char *field, const char *key)
{
    return field ? arena_printf(arena, "%s.%s", field, key) : key;
}

static const char *member_name(struct arena *arena, const struct value *item)
{
    if (value_is(item, VALUE_INT))
        return arena_printf(arena, "%lld", (long long)item->number);
    return value_text(item) ? item->text : value_json(arena, item);
}

/* Each item of `list` that `other` lacks is a difference of its own. */
static void compare_members(struct comparison *comparison, const char *field, const struct value *list,
                            const struct value *other, bool expected)
{
    struct arena *arena = comparison->arena;
    struct lookup others = {.arena = arena};
    VALUE_EACH (item, other)
        lookup_add(&others, bytes_of_text(member_name(arena, item)), item);
    VALUE_EACH (item, list) {
        const char *name = member_name(arena, item);
        if (!lookup_find(&others, bytes_of_text(name)))
            add_difference(comparison, field_in(arena, field, name),
                           value_add_bool(arena, NULL, NULL, expected),
                           value_add_bool(arena, NULL, NULL, !expected));
    }
}

static bool is_nothing(const struct value *value)
{
    return !value || value->type == VALUE_NULL || (value->type == VALUE_LIST && !value->first);
}

static void compare_values(struct comparison *comparison, const char *field, const struct value *expected,
                           const struct value *got);

static void compare_lists(struct comparison *comparison, const char *field, const struct value *expected,
                          const struct value *got)
{
    struct arena *arena = comparison->arena;
    /* A service table lists what is set, so a place in it means nothing. */
    if (text_ends(field ? field : "", "services")) {
        compare_members(comparison, field, expected, got, true);
        compare_members(comparison, field, got, expected, false);
        return;
    }
    const struct value *left = expected->first, *right = got->first;
    for (size_t i = 0; left || right; i++) {
        compare_values(comparison, field_in(arena, field, arena_printf(arena, "%zu", i)), left, right);
        left = left ? left->next : NULL;
        right = right ? right->next : NULL;
    }
}

static void compare_values(struct comparison *comparison, const char *field, const struct value *expected,
                           const struct value *got)
{
    if (is_nothing(expected) ? is_nothing(got) : got && value_equal(expected, got))
        return;
    if (value_is(expected, VALUE_LIST) && value_is(got, VALUE_LIST)) {
        compare_lists(comparison, field, expected, got);
    } else if (value_is(expected, VALUE_MAP) && value_is(got, VALUE_MAP)) {
        VALUE_EACH (member, expected)
            compare_values(comparison, field_in(comparison->arena, field, member->key), member,
                           value_get(got, member->key));
        VALUE_EACH (member, got)
            if (!value_get(expected, member->key))
                compare_values(comparison, field_in(comparison->arena, field, member->key), NULL, member);
    } else {
        add_difference(comparison, field, expected, got);
    }
}

/* The bytes decide; the fields only explain. */
static void compare_bytes(struct comparison *comparison, struct bytes expected, struct bytes got,
                          const struct value *dont_care)
{
    struct arena *arena = comparison->arena;
    struct bytes mask = {0};
    struct error ignored;
    if (value_true(dont_care))
        return;
    if (!value_bytes(arena, dont_care, &mask, &ignored))
        mask.len = 0;
    uint8_t *wanted = arena_copy(arena, expected.data, expected.len);
    for (size_t i = 0; i < mask.len && i < expected.len && i < got.len; i++)
        wanted[i] = (uint8_t)((wanted[i] & ~mask.data[i]) | (got.data[i] & mask.data[i]));
    expected.data = wanted;
    if (bytes_equal(bytes_slice(expected, 0, got.len), bytes_slice(got, 0, expected.len)))
        return;
    const size_t before = value_count(comparison->differences);
    const struct value *fields = ef_value(arena, comparison->entry, expected);
    if (fields)
        compare_values(comparison, NULL, fields, ef_value(arena, comparison->entry, got));
    if (value_count(comparison->differences) == before)
        add_difference(comparison, "hex", value_add_bytes(arena, NULL, NULL, expected),
                       value_add_bytes(arena, NULL, NULL, got));
}

static struct bytes record_of(const struct file_image *image, size_t number)
{
    return bytes_slice(image->contents, (number - 1) * image->fcp.record_size, image->fcp.record_size);
}

static void compare_records(struct comparison *comparison, const struct file_image *expected,
                            const struct file_image *got, const struct value *dont_care)
{
    compare_number(comparison, "record_size", expected->fcp.record_size, got->fcp.record_size);
    compare_number(comparison, "record_count", expected->fcp.records, got->fcp.records);
    struct lookup masks = {.arena = comparison->arena};
    VALUE_EACH (mask, dont_care)
        lookup_add(&masks, bytes_of_text(mask->key), mask);
    for (size_t number = 1; number <= expected->fcp.records && number <= got->fcp.records; number++) {
        const struct value *mask =
            value_is(dont_care, VALUE_MAP)
                ? lookup_find(&masks, bytes_of_text(arena_printf(comparison->arena, "%zu", number)))
                : dont_care;
        comparison->record = number;
        compare_bytes(comparison, record_of(expected, number), record_of(got, number), mask);
    }
}

struct value *image_differences(struct arena *arena, const struct file_image *expected,
                                const struct file_image *got, const struct value *dont_care)
{
    struct comparison comparison = {arena, expected->place->entry, value_add_list(arena, NULL, NULL)};
    if (value_true(dont_care))
        return comparison.differences;
    if (expected->fcp.deactivated != got->fcp.deactivated)
        add_difference(&comparison, "deactivated",
                       value_add_bool(arena, NULL, NULL, expected->fcp.deactivated),
                       value_add_bool(arena, NULL, NULL, got->fcp.deactivated));
    if (expected->fcp.structure != got->fcp.structure) {
        add_difference(&comparison, "structure",
                       value_add_text(arena, NULL, NULL, ef_structure_names[expected->fcp.structure].name),
                       value_add_text(arena, NULL, NULL, ef_structure_names[got->fcp.structure].name));
    } else if (ef_has_records(got->fcp.structure)) {
        compare_records(&comparison, expected, got, dont_care);
    } else {
        compare_number(&comparison, "size", expected->contents.len, got->contents.len);
        /* A mask counts bytes, so with one the objects must keep their places. */
        const bool any_order = got->fcp.structure == EF_BER_TLV && !dont_care;
        compare_bytes(&comparison,
                      any_order ? objects_ordered_as(arena, expected->contents, got->contents)
                                : expected->contents,
                      got->contents, dont_care);
    }
    return comparison.differences;
}

void differences_hide_keys(struct value *differences, const struct place *place)
{
    for (struct value *row = differences->first; row && place->entry && place->entry->secret;
         row = row->next) {
        value_remove(row, "expected");
        value_remove(row, "got");
    }
}
