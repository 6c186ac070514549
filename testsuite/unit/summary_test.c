#include "lib/base/tree.h"
#include "lib/cat/message.h"
#include "lib/cat/summary.h"
#include "testsuite/support/support.h"

TEST(a_summary_names_the_message_and_what_tells_most)
{
    static const char *const examples[][2] = {
        {"D009810301020082028182", "MORE TIME"},
        {"D00F8103012180820281028D0404480A21", "DISPLAY TEXT \"H !\""},
        {"D00D810301050082028182990203 01", "SET UP EVENT LIST location_status, call_connected"},
        {"D00E810301100082028183860391 21F3", "SET UP CALL 123"},
        {"810301218082028281830100", "TERMINAL RESPONSE: ok"},
        {"81030121808202828183022001", "TERMINAL RESPONSE: terminal_busy, screen_busy"},
        {"810301230082028281830100 8D03043432", "TERMINAL RESPONSE: ok, \"42\""},
        {"D30782020181900102", "MENU SELECTION 2"},
        {"D60A190103820282811B0102", "EVENT DOWNLOAD location_status no_service"},
        {"0100", "CALL CONTROL: not_allowed"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++)
        assert_string_equal(
            cat_summary(&test_arena, cat_decode(&test_arena, test_hex(examples[i][0]), CAT_DETECT)),
            examples[i][1]);
}

TEST(a_tree_without_bytes_is_aligned)
{
    struct writer writer = writer_to_memory(&test_arena);
    tree_write(
        &writer, &test_arena,
        test_json("{'id':1,'long_name':{'on':true,'text':'a\\u001B'},'list':[1,2],'gone':0,'empty':[]}"),
        &(struct tree_view){.hidden = (const char *const[]){"gone", NULL}, .indent = 1});
    assert_string_equal(buf_text(&writer.buf), " id      1\n"
                                               " long name\n"
                                               "   on    yes\n"
                                               "   text  \"a\\u001B\"\n"
                                               " list    1, 2\n"
                                               " empty   none\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_summary_names_the_message_and_what_tells_most),
        cmocka_unit_test(a_tree_without_bytes_is_aligned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
