#include "lib/ics/tables.h"

#include <stdlib.h>

#include "lib/base/data.h"
#include "lib/base/words.h"
#include "lib/cat/profile.h"
#include "lib/ics/expression.h"

enum {
    NAME_LIMIT = 96,
    FIRST_RELEASE_WITH_TERMINAL_TYPES = 8, /* C002 of table A.1 */
};

struct ics_key {
    const char *key;
    const void *target;
};

const char *ics_spec_name(enum ics_spec spec)
{
    return spec == ICS_31117 ? "31.117" : "31.124";
}

const char *ics_status_name(enum ics_status status)
{
    static const char *const names[] = {
        [ICS_UNKNOWN] = "unknown", [ICS_NOT_APPLICABLE] = "N/A", [ICS_OPTIONAL] = "O", [ICS_MANDATORY] = "M"};
    return names[status];
}

static int compare_keys(const void *a, const void *b)
{
    return strcmp(((const struct ics_key *)a)->key, ((const struct ics_key *)b)->key);
}

static struct ics_index index_for(struct arena *arena, size_t capacity)
{
    return (struct ics_index){.keys = ARENA_ARRAY(arena, struct ics_key, capacity)};
}

static void index_add(struct ics_index *index, const char *key, const void *target)
{
    index->keys[index->count++] = (struct ics_key){key, target};
}

static void index_sort(struct ics_index *index)
{
    qsort(index->keys, index->count, sizeof *index->keys, compare_keys);
}

static const void *index_find(const struct ics_index *index, const char *key)
{
    const struct ics_key wanted = {.key = key};
    const struct ics_key *found =
        index->count ? bsearch(&wanted, index->keys, index->count, sizeof wanted, compare_keys) : NULL;
    return found ? found->target : NULL;
}

static const char *fold_name(const char *name, char folded[NAME_LIMIT])
{
    size_t len = 0;
    for (; *name && len < NAME_LIMIT - 1; name++)
        if (*name != ' ' && *name != '_' && *name != '-')
            folded[len++] = (char)(*name >= 'a' && *name <= 'z' ? *name - 'a' + 'A' : *name);
    folded[len] = '\0';
    return folded;
}

bool ics_same_name(const char *a, const char *b)
{
    char folded_a[NAME_LIMIT];
    char folded_b[NAME_LIMIT];
    return a && b && text_is(fold_name(a, folded_a), fold_name(b, folded_b));
}

static const struct value *load_table(struct arena *arena, const char *name, struct error *error)
{
    return data_load(arena, "ics", name, "table", error);
}

/* O_UTRAN is both A.1/134 and A.3/1. */
static bool shares_mnemonic(const struct ics_tables *tables, const struct ics_item *item)
{
    for (const struct ics_item *earlier = tables->items; earlier < item; earlier++)
        if (text_is(earlier->mnemonic, item->mnemonic))
            return true;
    return false;
}

static bool load_items(struct arena *arena, struct ics_tables *tables, struct error *error)
{
    const struct value *items = value_get(load_table(arena, "items", error), "items");
    if (!items)
        return false;
    if (value_count(items) > ICS_ITEM_LIMIT)
        return FAIL(error, "ics/items.json has more than %d items", ICS_ITEM_LIMIT);
    tables->item_index = index_for(arena, 2 * value_count(items));
    VALUE_EACH (entry, items) {
        struct ics_item *item = &tables->items[tables->item_count];
        *item = (struct ics_item){
            .variable = (uint16_t)tables->item_count++,
            .number = value_get_text(entry, "item"),
            .mnemonic = value_get_text(entry, "mnemonic"),
            .title = value_get_text(entry, "title"),
            .type = value_get_text(entry, "type"),
            .icon_family = value_get_text(entry, "icon_family"),
            .unused = value_get_true(entry, "unused"),
            .entry = entry,
        };
        char folded[NAME_LIMIT];
        index_add(&tables->item_index, item->number, item);
        if (item->mnemonic && (text_starts(item->number, "A.1/") || !shares_mnemonic(tables, item)))
            index_add(&tables->item_index, arena_strdup(arena, fold_name(item->mnemonic, folded)), item);
    }
    index_sort(&tables->item_index);
    return true;
}

static bool parse_conditions(struct arena *arena, struct ics_tables *tables, enum ics_spec spec,
                             struct error *error)
{
    for (size_t i = 0; i < tables->specs[spec].condition_count; i++) {
        struct ics_condition *condition = &tables->specs[spec].conditions[i];
        if (text_is(condition->text, "void"))
            continue;
        const struct ics_names names = {
            .tables = tables, .spec = spec, .records = value_get(condition->entry, "records")};
        condition->node = ics_parse(arena, &names, condition->text, error);
        if (!condition->node)
            return FAIL_IN(error, "%s of TS %s", condition->name, ics_spec_name(spec));
    }
    return true;
}

static bool load_conditions(struct arena *arena, struct ics_spec_tables *spec, const char *name,
                            struct error *error)
{
    const struct value *conditions = value_get(load_table(arena, name, error), "conditions");
    spec->conditions = ARENA_ARRAY(arena, struct ics_condition, value_count(conditions));
    spec->condition_index = index_for(arena, value_count(conditions));
    VALUE_EACH (entry, conditions) {
        struct ics_condition *condition = &spec->conditions[spec->condition_count++];
        *condition = (struct ics_condition){.name = value_get_text(entry, "name"),
                                            .text = value_get_text(entry, "expression"),
                                            .entry = entry};
        index_add(&spec->condition_index, condition->name, condition);
    }
    index_sort(&spec->condition_index);
    return conditions != NULL;
}

static bool load_rows(struct arena *arena, struct ics_tables *tables, enum ics_spec which, const char *name,
                      struct error *error)
{
    struct ics_spec_tables *spec = &tables->specs[which];
    const struct value *table = load_table(arena, name, error);
    const struct value *tests = value_get(table, "tests");
    spec->sources = value_get(table, "sources");
    spec->rows = ARENA_ARRAY(arena, struct ics_row, value_count(tests));
    spec->row_index = index_for(arena, value_count(tests));
    VALUE_EACH (entry, tests) {
        struct ics_row *row = &spec->rows[spec->row_count++];
        *row = (struct ics_row){
            .id = value_get_text(entry, "id"),
            .ref = value_get_text(entry, "ref"),
            .clause = value_get_text(entry, "clause"),
            .title = value_get_text(entry, "title"),
            .spec = which,
            .entry = entry,
        };
        index_add(&spec->row_index, row->id, row);
    }
    index_sort(&spec->row_index);
    return tests != NULL;
}

/* The conditions of one spec refer to those of the other, so both are always needed. */
const struct ics_tables *ics_tables_load_for(struct arena *arena, enum ics_spec only, struct error *error)
{
    static const struct {
        const char *conditions, *tests;
    } files[ICS_SPEC_COUNT] = {
        [ICS_31117] = {"ts31117-conditions", "ts31117-tests"},
        [ICS_31124] = {"ts31124-conditions", "ts31124-tests"},
    };
    struct ics_tables *tables = ARENA_NEW(arena, struct ics_tables);
    if (!load_items(arena, tables, error))
        return NULL;
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++)
        if (!load_conditions(arena, &tables->specs[spec], files[spec].conditions, error) ||
            !parse_conditions(arena, tables, spec, error) ||
            ((only == ICS_BOTH_SPECS || only == spec) &&
             !load_rows(arena, tables, spec, files[spec].tests, error)))
            return NULL;
    tables->profile_rules = value_get(load_table(arena, "profile", error), "rules");
    return tables->profile_rules ? tables : NULL;
}

const struct ics_tables *ics_tables_load(struct arena *arena, struct error *error)
{
    return ics_tables_load_for(arena, ICS_BOTH_SPECS, error);
}

const struct ics_item *ics_item_named(const struct ics_tables *tables, const char *name)
{
    char folded[NAME_LIMIT];
    return index_find(&tables->item_index, fold_name(name, folded));
}

const char *ics_item_key(const struct ics_tables *tables, const struct ics_item *item)
{
    return item->mnemonic && ics_item_named(tables, item->mnemonic) == item ? item->mnemonic : item->number;
}

const char *ics_item_hint(struct arena *arena, const struct ics_tables *tables, const char *name)
{
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < tables->item_count; i++)
        if (tables->items[i].mnemonic)
            suggestion_offer(&suggestion, tables->items[i].mnemonic);
    return suggestion_hint(arena, &suggestion);
}

const struct ics_condition *ics_condition_named(const struct ics_tables *tables, enum ics_spec spec,
                                                const char *name)
{
    char folded[NAME_LIMIT];
    return index_find(&tables->specs[spec].condition_index, fold_name(name, folded));
}

const char *ics_variable_name(struct arena *arena, const struct ics_tables *tables, uint16_t variable)
{
    if (variable < ICS_ITEM_LIMIT)
        return tables->items[variable].number;
    return variable == ICS_ANY_ICON ? "A.1/zz" : arena_printf(arena, "E.1/%d", variable - ICS_ITEM_LIMIT + 1);
}

const char *ics_bit_label(uint32_t bit)
{
    const struct profile_item *item = profile_item_at(bit);
    return item ? item->label : "Reserved";
}

const struct ics_row *ics_row_at(const struct ics_tables *tables, enum ics_spec spec, size_t index)
{
    return index < tables->specs[spec].row_count ? &tables->specs[spec].rows[index] : NULL;
}

const struct ics_row *ics_row_in(const struct ics_tables *tables, enum ics_spec spec, const char *id)
{
    return index_find(&tables->specs[spec].row_index, id);
}

const struct ics_row *ics_row_by_id(const struct ics_tables *tables, const char *id)
{
    const struct ics_row *row = ics_row_in(tables, ICS_31117, id);
    return row ? row : ics_row_in(tables, ICS_31124, id);
}

static bool row_has_ref(const struct ics_row *row, const char *ref)
{
    return text_is(row->ref, ref) || (row->clause && text_starts(ref, row->clause) &&
                                      text_is(ref + strlen(row->clause), strchr(row->id, '/')));
}

const struct ics_row *ics_row_by_ref(const struct ics_tables *tables, const char *ref)
{
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++)
        for (size_t i = 0; i < tables->specs[spec].row_count; i++)
            if (row_has_ref(&tables->specs[spec].rows[i], ref))
                return &tables->specs[spec].rows[i];
    return NULL;
}

static void add_distinct(struct arena *arena, struct value *list, const char *text)
{
    if (!value_lists(list, text))
        value_add_text(arena, list, NULL, text);
}

void ics_add_refs(struct arena *arena, const struct ics_tables *tables, const char *id, struct value *list)
{
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++) {
        const struct ics_row *row = ics_row_in(tables, spec, id);
        if (row)
            add_distinct(arena, list, row->ref);
        if (row && row->clause)
            add_distinct(arena, list, arena_printf(arena, "%s%s", row->clause, strchr(id, '/')));
    }
}

const char *ics_row_cell(const struct ics_row *row, int release)
{
    const char *cell = NULL;
    VALUE_EACH (from, value_get(row->entry, "releases")) {
        int64_t first = 0;
        if (text_number(from->key, &first) && first <= release)
            cell = value_text(from);
    }
    return cell;
}

const char *ics_row_needs(const struct ics_row *row, int release)
{
    return release >= FIRST_RELEASE_WITH_TERMINAL_TYPES ? value_get_text(row->entry, "needs") : NULL;
}

const struct ics_item *ics_item_in(struct arena *arena, const struct ics_tables *tables, const char *table,
                                   const char *name)
{
    const struct ics_item *item = ics_item_named(tables, name);
    return item || !*name ? item : ics_item_named(tables, arena_printf(arena, "%s/%s", table, name));
}

bool ics_is_later_item(struct arena *arena, const struct ics_tables *tables, const char *table,
                       const char *name)
{
    const char *slash = strchr(name, '/');
    const char *prefix =
        slash ? arena_copy(arena, name, (size_t)(slash + 1 - name)) : arena_printf(arena, "%s/", table);
    int64_t number, last = 0, known;
    for (size_t i = 0; i < tables->item_count; i++)
        if (text_starts(tables->items[i].number, prefix) &&
            text_number(tables->items[i].number + strlen(prefix), &known) && known > last)
            last = known;
    return last && text_number(slash ? slash + 1 : name, &number) && number > last;
}
