/* The driver of `make fuzz`. Changing bytes seldom leaves JSON whole, so most changes to a line of JSON are
 * made to its tree. */
#include <stdlib.h>

#include "lib/base/file.h"
#include "testsuite/fuzz/harness/target.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);
int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);

enum {
    TEXT_GROWTH = 300,
    SEARCHES = 2000,
};

/* Pointers to every node of the seeds' JSON, and to the extremes of each type. */
static struct buf donors = {.arena = &test_arena};

struct mutation {
    struct arena arena;
    uint64_t random;
};

static void collect(struct buf *nodes, const struct value *value)
{
    memcpy(buf_extend(nodes, sizeof value), &value, sizeof value);
    VALUE_EACH (child, value)
        collect(nodes, child);
}

static struct value *pick(struct mutation *mutation, const struct buf *nodes)
{
    struct value *const *list = (void *)nodes->data;
    return list[test_random(&mutation->random, (uint32_t)(nodes->len / sizeof *list))];
}

/* From the first brace after `from` to the end of its line. */
static struct bytes json_line(struct bytes input, size_t from)
{
    while (from > 0 && input.data[from - 1] != '\n')
        from--;
    while (from < input.len && input.data[from] != '{')
        from++;
    size_t end = from;
    while (end < input.len && input.data[end] != '\n')
        end++;
    return (struct bytes){input.data + from, end - from};
}

static const struct value *extremes(void)
{
    static const struct value *list;
    if (!list)
        list = test_json("[null, true, false, 0, 1, -1, 127, 128, 255, 256, 65535, 65536, 2147483648, "
                         "4294967296, 9223372036854775807, -9223372036854775808, 0.5, -0.5, 1e-9, 1e300, "
                         "-1e300, '', '\\u0000', '\\u001B[0m', '\\u202E', '$', '${', 'FF', '\\uD83D\\uDE00', "
                         "[], {}, [[]], [{}], [null]]");
    return list;
}

static const struct value *donor_like(struct mutation *mutation, const struct value *node)
{
    const struct value *donor = pick(mutation, &donors);
    for (int i = 0; node->key && i < SEARCHES && !text_is(donor->key, node->key); i++)
        donor = pick(mutation, &donors);
    return donor;
}

static void overwrite(struct value *node, const struct value *source)
{
    const struct value old = *node;
    *node = *source;
    node->key = old.key;
    node->next = old.next;
}

static void change_scalar(struct mutation *mutation, struct value *node)
{
    if (node->type == VALUE_TEXT) {
        uint8_t *text = arena_zero(&mutation->arena, node->text_len + TEXT_GROWTH + 1);
        memcpy(text, node->text, node->text_len);
        node->text_len = LLVMFuzzerMutate(text, node->text_len, node->text_len + TEXT_GROWTH);
        node->text = (const char *)text;
    } else if (node->type == VALUE_INT) {
        node->number ^= test_random(&mutation->random, 2U << test_random(&mutation->random, 20));
    } else {
        overwrite(node, pick(mutation, &donors));
    }
}

/* Loses one child, or gains one of its own or of a donor. */
static void change_children(struct mutation *mutation, struct value *node)
{
    const uint32_t how = test_random(&mutation->random, 3);
    const size_t place = test_random(&mutation->random, (uint32_t)value_count(node) + 1);
    const struct value *source = how == 1 && node->type == VALUE_LIST ? node : donor_like(mutation, node);
    const struct value *gained =
        how ? value_at(source, test_random(&mutation->random, (uint32_t)value_count(source) + 1)) : NULL;
    if (gained && node->type == VALUE_MAP && (!gained->key || value_get(node, gained->key)))
        gained = NULL;
    struct value *changed = value_add(&mutation->arena, NULL, NULL, node->type);
    const struct value *child = value_first(node);
    for (size_t i = 0; i <= value_count(node); i++, child = child ? child->next : NULL) {
        if (i == place && gained)
            value_add_shared(&mutation->arena, changed, node->type == VALUE_MAP ? gained->key : NULL, gained);
        if (child && (i != place || gained))
            value_add_shared(&mutation->arena, changed, child->key, child);
    }
    overwrite(node, changed);
}

static void change(struct mutation *mutation, struct value *node)
{
    const uint32_t how = test_random(&mutation->random, 4);
    if (how == 0)
        overwrite(node,
                  value_at(extremes(), test_random(&mutation->random, (uint32_t)value_count(extremes()))));
    else if (how == 1)
        overwrite(node, donor_like(mutation, node));
    else
        (node->type >= VALUE_LIST ? change_children : change_scalar)(mutation, node);
}

/* The new size, or 0 if there is no JSON to change. */
static size_t mutate_json(struct mutation *mutation, uint8_t *data, size_t size, size_t max_size)
{
    struct error error;
    const struct bytes input = {data, size};
    const struct bytes line = json_line(input, test_random(&mutation->random, (uint32_t)size + 1));
    const struct value *root = value_parse(&mutation->arena, line, "", 1, &error);
    if (!root)
        return 0;
    struct buf nodes = {.arena = &mutation->arena}, changed = {.arena = &mutation->arena};
    collect(&nodes, root);
    change(mutation, pick(mutation, &nodes));
    const size_t start = (size_t)(line.data - data);
    buf_add(&changed, bytes_slice(input, 0, start));
    buf_puts(&changed, value_json(&mutation->arena, root));
    buf_add(&changed, bytes_slice(input, start + line.len, SIZE_MAX));
    if (changed.len > max_size)
        return 0;
    memcpy(data, changed.data, changed.len);
    return changed.len;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    static struct mutation mutation;
    arena_reset(&mutation.arena);
    mutation.random = seed + 1ULL;
    const size_t changed =
        test_random(&mutation.random, 10) ? mutate_json(&mutation, data, size, max_size) : 0;
    return changed ? changed : LLVMFuzzerMutate(data, size, max_size);
}

static void collect_donors(struct bytes seed)
{
    struct error error;
    for (struct bytes line; (line = json_line(seed, 0)).len;) {
        const struct value *root = value_parse(&test_arena, line, "", 1, &error);
        if (root)
            collect(&donors, root);
        bytes_take(&seed, (size_t)(line.data - seed.data) + line.len);
    }
}

/* The seeds go into the folder that FUZZ_SEEDS names. */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc;
    const char *folder = getenv("FUZZ_SEEDS");
    collect(&donors, extremes());
    VALUE_EACH (seed, harness_start(**argv)) {
        struct error error;
        collect_donors(seed->bytes);
        const char *path = folder ? arena_printf(&test_arena, "%s/%s", folder, seed->label) : NULL;
        REQUIRE(!path || file_replace(path, seed->bytes, &error), "%s", error.message);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    harness_run((struct bytes){data, size});
    return 0;
}
