#include "lib/coding/field.h"
#include "testsuite/support/fields.h"
#include "testsuite/support/support.h"

static const struct field record[] = {
    {"colour", FIELD_INT, .names = NAMES({1, "red"}, {2, "green"})},
    {.kind = FIELD_BITS,
     .fields = FIELDS({"on", FIELD_FLAG, .mask = 0x80}, {"level", FIELD_INT, .mask = 0x0E})},
    {.kind = FIELD_CHOICE,
     .on = "colour",
     .choices = CHOICES({1, FIELDS({"port", FIELD_INT, .size = 2, .min = 1, .max = 1000})},
                        {2, FIELDS({"data", FIELD_BYTES, .prefix = PREFIX_BYTE})})},
    {"label", FIELD_BYTES, .tag = 0x80, .optional = true},
    {"slots", FIELD_LIST, .tag = 0x81, .optional = true, .plain = true,
     .fields = FIELDS({"slot", FIELD_INT})},
    {"services", FIELD_BIT_LIST, .optional = true, .names = NAMES({1, "first"}, {9, "ninth"})},
    {0},
};

static const struct field file[] = {
    {"name", FIELD_BYTES, .leave = 2, .padded = true},
    {"code", FIELD_INT, .size = 2, .blank = true},
    {0},
};

static struct decoder decoder;

static struct value *decode(const struct field *fields, struct bytes bytes)
{
    return test_decode(fields, bytes, &decoder);
}

TEST(every_kind_decodes)
{
    assert_json(decode(record, test_hex("02 86 02AABB 810205 06 030100")),
                "{'colour':'green','on':true,'level':3,'data':'AABB','slots':[5,6],"
                "'services':['first',2,'ninth'],'services_size':3}");
    assert_null(decoder.problems);
    assert_json(decode(file, test_hex("41FFFF FFFF")), "{'name':'41','code':null}");
}

TEST(damage_is_named_and_kept)
{
    assert_json(decode(record, test_hex("010007")), "{'colour':'red','on':false,'level':0,'hex':'010007'}");
    assert_json(decoder.problems, "[{'severity':'error','offset':2,'clause':'',"
                                  "'message':'too short: the port needs 2 bytes, and has 1'}]");
}

TEST(bad_values_are_refused_by_name)
{
    static const char *const cases[][2] = {
        {"{'colour':'gren','level':0}", "colour: unknown value 'gren'; did you mean 'green'?"},
        {"{'colour':1,'level':8,'port':1}", "level: 8 is out of range (0 to 7)"},
        {"{'colour':1,'level':0,'port':1001}", "port: 1001 is out of range (1 to 1000)"},
        {"{'colour':1,'level':0}", "'port' is missing"},
        {"{'colour':1,'level':0,'port':1,'slot':1}", "unknown key 'slot'; did you mean 'slots'?"},
        {"{'colour':'green','hex':'010007'}", "'colour' and 'hex' disagree; leave one out"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(test_encode(record, test_json(cases[i][0]), 0), cases[i][1]);
}

TEST(any_bytes_come_back)
{
    static const uint8_t likely[] = {0, 1, 2, 0x80, 0x81, 0xFF};
    uint64_t seed = 1;
    for (int round = 0; round < 5000; round++) {
        uint8_t data[12];
        const struct bytes bytes = {data, test_random(&seed, sizeof data)};
        for (size_t i = 0; i < sizeof data; i++)
            data[i] = test_random(&seed, 4) ? likely[test_random(&seed, sizeof likely)]
                                            : (uint8_t)test_random(&seed, 256);
        const struct field *fields = round % 2 ? record : file;
        const struct value *map = test_json(value_json(&test_arena, decode(fields, bytes)));
        assert_string_equal(test_encode(fields, map, bytes.len), hex_text(&test_arena, bytes));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_decodes),
        cmocka_unit_test(damage_is_named_and_kept),
        cmocka_unit_test(bad_values_are_refused_by_name),
        cmocka_unit_test(any_bytes_come_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
