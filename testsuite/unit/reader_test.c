/* Whole commands over T=0 and T=1, after the examples of TS 102 221 annex C. */
#include "testsuite/support/support.h"

#include "lib/link/reader/reader.h"

/* Each APDU that is expected, then its reply. */
struct script {
    struct reader reader;
    const char *const *next;
    bool endless;
};

static bool transmit(struct reader *reader, struct arena *arena, struct bytes apdu, struct bytes *reply,
                     struct error *error)
{
    (void)arena, (void)error;
    struct script *script = (struct script *)reader;
    assert_non_null(script->next[0]);
    assert_hex(apdu, script->next[0]);
    *reply = test_hex(script->next[1]);
    script->next += script->endless ? 0 : 2;
    return true;
}

static const struct reader_ops ops = {.transmit = transmit};

TEST(commands_are_completed)
{
    static const struct {
        bool t1;
        const char *command, *reply, *script[8];
    } cases[] = {
        {false, "00B0000000", "01029000", {"00B0000000", "6C02", "00B0000002", "01029000"}},
        {false, "00A40004023F0000", "6200911A", {"00A40004023F00", "6102", "00C0000002", "6200911A"}},
        {false,
         "81C2000001D100",
         "0102039000",
         {"81C2000001D1", "6102", "01C0000002", "01026101", "01C0000001", "039000"}},
        {false,
         "00A40004026F0700",
         "62006283",
         {"00A40004026F07", "6283", "00C0000000", "6C02", "00C0000002", "62009000"}},
        {false, "A0A40000023F0000", "01029000", {"A0A40000023F00", "9F02", "A0C0000002", "01029000"}},
        {false, "002000010131", "6C08", {"002000010131", "6C08"}},
        {false, "002000010131", "63C2", {"002000010131", "63C2"}},
        {false, "00200001", "63C3", {"0020000100", "63C3"}},
        {true, "00200001", "63C3", {"00200001", "63C3"}},
        {true, "00A40004023F0000", "62009000", {"00A40004023F0000", "62009000"}},
        {true, "00D600000155", "9000", {"00D600000155", "9000"}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct script script = {{.ops = &ops, .t1 = cases[i].t1}, cases[i].script};
        struct apdu command;
        struct bytes reply;
        struct error error;
        assert_true(apdu_parse(test_hex(cases[i].command), &command));
        assert_true(reader_command(&script.reader, &test_arena, &command, &reply, &error));
        assert_hex(reply, cases[i].reply);
        assert_null(script.next[0]);
    }
}

TEST(a_broken_card_is_an_error)
{
    static const char *const cases[][3] = {
        {"00C0000001", "556101", "does not end"},
        {"00C0000001", "90", "no status word"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct script script = {{.ops = &ops}, cases[i], .endless = true};
        struct bytes reply;
        struct error error;
        assert_false(reader_command(&script.reader, &test_arena,
                                    &(struct apdu){.ins = INS_GET_RESPONSE, .le = 1}, &reply, &error));
        assert_contains(error.message, cases[i][2]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_are_completed),
        cmocka_unit_test(a_broken_card_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
