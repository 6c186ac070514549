#include "lib/ef/contents.h"
#include "testsuite/support/support.h"

struct example {
    struct example *next;
    const struct ef_file *file;
    struct bytes contents;
    const char *value;
};

static struct example *examples;

static const struct ef_file *file_named(const char *name)
{
    struct error error;
    const struct ef_file *file = ef_find(name, &error);
    if (!file)
        fail_msg("%s", error.message);
    return file;
}

static struct example *example_of(char *line)
{
    struct example *example = ARENA_NEW(&test_arena, struct example);
    char *hex = line + strcspn(line, "|") + 1, *value = hex + strcspn(hex, "|") + 1;
    hex[-1] = value[-1] = '\0';
    const bool filled = text_ends(hex, "..");
    hex[strcspn(hex, ".")] = '\0';
    example->file = file_named(line);
    struct buf contents = {.arena = &test_arena};
    buf_add(&contents, test_hex(hex));
    buf_fill(&contents, 0xFF, filled ? example->file->size - contents.len : 0);
    example->contents = buf_bytes(&contents);
    example->value = value;
    return example;
}

static int load_examples(void **state __attribute__((unused)))
{
    struct lines lines;
    struct error error;
    if (!lines_open(&lines, &test_arena, "testsuite/fixtures/ef-examples.txt", &error))
        return -1;
    struct example **link = &examples;
    for (struct bytes line; lines_next(&lines, &line, &error) == READ_OK;) {
        if (line.len && line.data[0] != '#') {
            *link = example_of(arena_copy(&test_arena, line.data, line.len));
            link = &(*link)->next;
        }
    }
    lines_close(&lines);
    return 0;
}

static const char *encoded(struct arena *arena, const struct ef_file *file, const struct value *value,
                           size_t size)
{
    struct bytes bytes;
    struct error error;
    return ef_encode(arena, file, value, size, &bytes, &error) ? hex_text(arena, bytes)
                                                               : arena_strdup(arena, error.message);
}

TEST(examples_go_both_ways)
{
    for (const struct example *example = examples; example; example = example->next) {
        struct value *map = value_add_map(&test_arena, NULL, NULL);
        assert_true(ef_decode(&test_arena, example->file, example->contents, map));
        const struct value *expected = test_json(arena_printf(&test_arena, "{'value':%s}", example->value));
        assert_string_equal(value_json(&test_arena, map), value_json(&test_arena, expected));
        assert_string_equal(
            encoded(&test_arena, example->file, value_get(expected, "value"), example->contents.len),
            hex_text(&test_arena, example->contents));
    }
}

TEST(every_codec_has_an_example)
{
    size_t decoded = 0;
    for (const struct ef_file *file = ef_next(NULL); file; file = ef_next(file)) {
        const struct example *example = examples;
        while (example && example->file->fields != file->fields)
            example = example->next;
        if (file->fields && !example)
            fail_msg("no example for %s", file->path);
        decoded += file->fields && text_starts(file->path, "MF/ADF.USIM/");
    }
    assert_in_range(decoded, 140, SIZE_MAX);
}

TEST(unused_contents_have_no_problems)
{
    for (const struct ef_file *file = ef_next(NULL); file; file = ef_next(file)) {
        struct buf blank = {.arena = &test_arena};
        buf_fill(&blank, 0xFF, file->size);
        struct value *map = value_add_map(&test_arena, NULL, NULL);
        ef_decode(&test_arena, file, buf_bytes(&blank), map);
        assert_null(value_get(map, "problems"));
        assert_null(value_path(map, "value.hex"));
    }
}

TEST(a_stored_message_is_a_tpdu)
{
    /* A status, the service centre, then an SMS-DELIVER (TS 31.102 clause 4.2.25). */
    static const char *const hex = "03099111223344556677F80404912143001689101000000000"
                                   "0D53686F7274204D657373616765";
    const struct ef_file *file = file_named("sms");
    struct buf record = {.arena = &test_arena};
    buf_add(&record, test_hex(hex));
    buf_fill(&record, 0xFF, file->size - record.len);
    const struct value *value = ef_value(&test_arena, file, buf_bytes(&record));
    assert_string_equal(value_get_text(value, "status"), "unread");
    assert_string_equal(value_text(value_path(value, "service_centre.number")), "112233445566778");
    assert_string_equal(value_text(value_path(value, "tpdu.originator.number")), "1234");
    assert_string_equal(value_text(value_path(value, "tpdu.text")), "Short Message");
    assert_null(value_get(value, "hex"));
    assert_string_equal(encoded(&test_arena, file, value, 0), hex_text(&test_arena, buf_bytes(&record)));
}

TEST(short_values_get_the_least_size)
{
    static const char *const cases[][3] = {
        {"imsi", "['00101123456']", "imsi: expected text, not a list"},
        {"imsi", "{'imsi':'00101123456'}", "06091010214365FFFF"},
        {"fplmn", "['234-02']", "32F420FFFFFFFFFFFFFFFFFF"},
        {"est", "['fdn',3]", "05"},
        {"fdn", "{'name':'A','number':'+12'}", "41029121FFFFFFFFFFFFFFFFFFFFFF"},
        {"smsp", "{'service_centre':'+12'}", "FDFFFFFFFFFFFFFFFFFFFFFFFF029121FFFFFFFFFFFFFFFFFFFFFFFF"},
        {"fdn", "{'number':'123456789012345678901'}", "number: 21 digits, where at most 20 fit"},
        {"spn", "{'name':'Seventeen letters'}", "name: 17 bytes, where at most 16 fit"},
        {"imsi", "{'imsi':'0010101234567890'}", "the value takes 10 bytes, not 9"},
        {"ust", "['fdm']", "services: unknown value 'fdm'; did you mean 'fdn'?"},
        {"sst", "{'services':['fdn'],'deactivated':[3]}",
         "service 3 is in both 'services' and 'deactivated'"},
        {"vgcss", "[51]", "active: the groups are 1 to 50"},
        {"bcch", "{}", "EF.BCCH has no fields; give hex"},
        {"hplmnwact", "[{'plmn':'001-01','technologies':['ec_gsm_iot','nb_s1']}]", "00F1105088"},
        {"hplmnwact", "[{'plmn':'001-01','technologies':['ec_gsm_iot','gsm']}]", "00F1100088"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(encoded(&test_arena, file_named(cases[i][0]), test_json(cases[i][1]), 0),
                            cases[i][2]);
}

static struct bytes damaged(struct arena *arena, struct bytes contents, uint64_t *seed)
{
    static const uint8_t likely[] = {0x00, 0x01, 0x02, 0x03, 0x05, 0x80, 0x81, 0x82, 0xF0, 0xFF};
    const size_t size = test_random(seed, 4) ? contents.len : test_random(seed, (uint32_t)contents.len + 6);
    uint8_t *data = arena_alloc(arena, size + 1);
    for (size_t i = 0; i < size; i++)
        data[i] = i < contents.len ? contents.data[i] : 0xFF;
    for (uint32_t changes = size ? 1 + test_random(seed, 4) : 0; changes; changes--)
        data[test_random(seed, 1 + test_random(seed, (uint32_t)size))] =
            test_random(seed, 2) ? likely[test_random(seed, sizeof likely)] : (uint8_t)test_random(seed, 256);
    return (struct bytes){data, size};
}

TEST(any_bytes_come_back)
{
    struct arena arena = {0};
    uint64_t seed = 1;
    for (const struct example *example = examples; example; example = example->next) {
        for (int round = 0; round < 300; round++) {
            arena_reset(&arena);
            const struct bytes contents = damaged(&arena, example->contents, &seed);
            struct value *map = value_add_map(&arena, NULL, NULL);
            ef_decode(&arena, example->file, contents, map);
            struct error error;
            const char *json = value_json(&arena, map);
            const struct value *value =
                value_get(value_parse(&arena, bytes_of_text(json), "", 1, &error), "value");
            const char *back = encoded(&arena, example->file, value, contents.len);
            if (contents.len && !text_is(back, hex_text(&arena, contents)))
                fail_msg("%s %s is %s, which gives %s", example->file->path, hex_text(&arena, contents), json,
                         back);
        }
    }
    arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(examples_go_both_ways),
        cmocka_unit_test(every_codec_has_an_example),
        cmocka_unit_test(unused_contents_have_no_problems),
        cmocka_unit_test(a_stored_message_is_a_tpdu),
        cmocka_unit_test(short_values_get_the_least_size),
        cmocka_unit_test(any_bytes_come_back),
    };
    return cmocka_run_group_tests(tests, load_examples, NULL);
}
