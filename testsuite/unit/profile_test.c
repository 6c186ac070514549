#include "lib/cat/profile.h"
#include "testsuite/support/fields.h"
#include "testsuite/support/support.h"

static struct value *decode(struct bytes profile)
{
    struct decoder decoder;
    struct value *map = test_decode(profile_fields, profile, &decoder);
    assert_null(decoder.problems);
    return map;
}

static const char *encode(const struct value *map)
{
    return test_encode(profile_fields, map, 0);
}

TEST(rows_are_ordered_within_their_bytes_and_named_once)
{
    uint32_t next = 1;
    for (const struct profile_item *row = profile_items; row->name; row++) {
        assert_true(row->item >= next);
        next = row->item + (row->width ? row->width : 1U);
        assert_int_equal((row->item - 1) / 8, (next - 2) / 8);
        assert_ptr_equal(profile_item_named(row->name), row);
        assert_ptr_equal(profile_item_at(next - 1), row);
    }
    assert_null(profile_item_at(0));
    assert_null(profile_item_at(54));
}

/* As table B.1 of TS 31.117 cites them. */
TEST(items_have_their_numbers)
{
    static const struct name cited[] = {
        {1, "profile_download"}, {17, "display_text"},    {89, "open_channel"},    {110, "no_display"},
        {111, "no_keypad"},      {135, "bearer_e_utran"}, {217, "alignment_left"}, {0},
    };
    for (const struct name *row = cited; row->name; row++)
        assert_string_equal(profile_item_at(row->code)->name, row->name);
}

TEST(bits_and_numbers_are_set_and_read)
{
    struct buf profile = {.arena = &test_arena};
    assert_true(profile_set(&profile, "bearer-gprs", 1));
    assert_true(profile_set(&profile, "channels", 7));
    assert_true(profile_set(&profile, "channels", 5));
    assert_true(profile_set(&profile, "cag", 0));
    assert_false(profile_set(&profile, "channels", 8));
    assert_false(profile_set(&profile, "telepathy", 1));
    assert_hex(buf_bytes(&profile), "000000000000000000000000A2");
    assert_int_equal(profile_get(buf_bytes(&profile), "channels"), 5);
    assert_int_equal(profile_get(buf_bytes(&profile), "frames"), 0);
    assert_int_equal(profile_get(buf_bytes(&profile), "telepathy"), -1);
    assert_true(profile_bit(buf_bytes(&profile), 98));
    assert_false(profile_bit(buf_bytes(&profile), 0));
}

TEST(decoding_keeps_reserved_bits_and_the_size)
{
    assert_json(decode(test_hex("01 00 00 00 00 00 20 00 00 00 03 00 40 00")),
                "{'size':14,'supports':{'profile_download':1,'bit_54':54},'soft_keys':3,'channels':2,"
                "'screen_height':0}");
}

TEST(encoding_takes_names_and_items)
{
    assert_string_equal(encode(test_json("{'supports':['profile_download',2,'E.1/9','DISPLAY TEXT']}")),
                        "030101");
    assert_string_equal(encode(test_json("{'supports':'menu_selection, get_inkey','size':4}")), "08000200");
    assert_string_equal(encode(test_json("{'supports':{'profile_download':true,'refresh':false}}")), "01");
    assert_string_equal(encode(test_json("{'supports':{'profile_download':'true','bit_2':'2'}}")), "03");
}

TEST(encoding_refuses_by_name)
{
    static const char *const cases[][2] = {
        {"{'supports':['display_txt']}", "did you mean 'display_text'"},
        {"{'supports':['channels']}", "'channels' is a number"},
        {"{'supports':[0]}", "there is no item 0"},
        {"{'supports':[true]}", "expected a name or an item number"},
        {"{'supports':{'display_text':0}}", "its item number, 17"},
        {"{'supports':[102],'channels':2}", "disagree"},
        {"{'channels':8}", "channels: 8 is out of range (0 to 7)"},
        {"{'chanels':1}", "did you mean 'channels'"},
        {"{'supports':['refresh'],'size':2}", "need 3 bytes"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(encode(test_json(cases[i][0])), cases[i][1]);
}

TEST(any_profile_encodes_back)
{
    uint64_t seed = 52;
    for (int round = 0; round < 300; round++) {
        struct buf profile = {.arena = &test_arena};
        for (uint32_t left = 1 + test_random(&seed, 48); left; left--)
            buf_byte(&profile, (uint8_t)(test_random(&seed, 3) ? test_random(&seed, 256) : 0));
        assert_string_equal(encode(decode(buf_bytes(&profile))), hex_text(&test_arena, buf_bytes(&profile)));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_are_ordered_within_their_bytes_and_named_once),
        cmocka_unit_test(items_have_their_numbers),
        cmocka_unit_test(bits_and_numbers_are_set_and_read),
        cmocka_unit_test(decoding_keeps_reserved_bits_and_the_size),
        cmocka_unit_test(encoding_takes_names_and_items),
        cmocka_unit_test(encoding_refuses_by_name),
        cmocka_unit_test(any_profile_encodes_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
