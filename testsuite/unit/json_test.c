/* Our writer against jansson's reader. */
#include "lib/base/utf8.h"
#include "testsuite/support/support.h"

static struct value *random_value(uint64_t *seed, struct value *parent, const char *key, uint32_t depth)
{
    static const uint32_t odd[] = {0, '"', '\\', '\n', 0x1B, 0x7F, 0x9B, 0xE9, 0x202E, 0x4E2D, 0x1F600};
    struct buf text = {.arena = &test_arena};
    const bool plain = test_random(seed, 2);
    for (uint32_t length = test_random(seed, 40); length > 0; length--)
        utf8_add(&text, plain || test_random(seed, 12) ? ' ' + test_random(seed, 95)
                                                       : odd[test_random(seed, COUNT_OF(odd))]);
    const uint32_t kind = test_random(seed, depth ? 7 : 5);
    if (kind == 0)
        return value_add_sized_text(&test_arena, parent, key, buf_text(&text), text.len);
    if (kind == 1)
        return value_add_bytes(&test_arena, parent, key, buf_bytes(&text));
    if (kind == 2)
        return value_add_int(&test_arena, parent, key,
                             (int64_t)*seed / ((int64_t)1 << test_random(seed, 63)));
    if (kind == 3)
        return value_add_real(&test_arena, parent, key, ((double)test_random(seed, 4000) - 2000) / 64);
    if (kind == 4)
        return value_add_bool(&test_arena, parent, key, plain);
    struct value *container = value_add(&test_arena, parent, key, kind == 5 ? VALUE_LIST : VALUE_MAP);
    for (uint32_t count = test_random(seed, 6); count > 0; count--)
        random_value(seed, container,
                     kind == 5 ? NULL
                               : arena_printf(&test_arena, "%.*s%u", (int)test_random(seed, 20),
                                              "a long key with a \" in it", count),
                     depth - 1);
    return container;
}

TEST(what_we_write_reads_back_and_has_no_control_codes)
{
    uint64_t seed = 1;
    struct error error;
    for (int round = 0; round < 3000; round++) {
        const struct value *value = random_value(&seed, NULL, NULL, 4);
        struct writer indented = writer_to_memory(&test_arena);
        value_write_indented(&indented, value);
        struct bytes json = bytes_of_text(value_json(&test_arena, value));
        assert_true(value_equal(value, value_parse(&test_arena, json, "flat", 1, &error)));
        assert_true(
            value_equal(value, value_parse(&test_arena, buf_bytes(&indented.buf), "indented", 1, &error)));
        while (json.len)
            assert_false(character_is_control(utf8_next(&json)));
    }
}

TEST(numbers_are_short_and_bad_bytes_are_replaced)
{
    struct value *list = value_add_list(&test_arena, NULL, NULL);
    static const double reals[] = {0, 10, 0.012, -1.5, 1700000000.000001, 1e-9};
    for (size_t i = 0; i < COUNT_OF(reals); i++)
        value_add_real(&test_arena, list, NULL, reals[i]);
    value_add_int(&test_arena, list, NULL, INT64_MIN);
    value_add_text(&test_arena, list, NULL, "\xFF");
    assert_string_equal(value_json(&test_arena, list),
                        "[0,10,0.012,-1.5,1700000000.000001,0,-9223372036854775808,\"\xEF\xBF\xBD\"]");
}

TEST(keys_of_any_length_and_content_are_written_whole)
{
    for (int length = 0; length < 70; length++) {
        const char *word = arena_printf(&test_arena, "%.*d", length, 0);
        struct value *map = value_add_map(&test_arena, NULL, NULL);
        value_add_int(&test_arena, map, word, INT64_MIN);
        value_add_int(&test_arena, map, arena_printf(&test_arena, "%s\"", word), 1);
        assert_string_equal(
            value_json(&test_arena, map),
            arena_printf(&test_arena, "{\"%s\":-9223372036854775808,\"%s\\\"\":1}", word, word));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_we_write_reads_back_and_has_no_control_codes),
        cmocka_unit_test(numbers_are_short_and_bad_bytes_are_replaced),
        cmocka_unit_test(keys_of_any_length_and_content_are_written_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
