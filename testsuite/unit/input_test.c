#include "lib/cat/input.h"
#include "lib/cat/summary.h"
#include "testsuite/support/support.h"

static const char *const pieces[] = {
    "D0",
    "09",
    "81 03 01 21 80 ",
    "82028281",
    "830100",
    "D00F81030121808202",
    "8014000003",
    "80120000",
    "80C20000",
    "0x",
    "9000",
    "FF",
    "0",
    " ",
    " ",
    ",",
    ":",
    "|",
    "\"",
    "\n",
    "\n",
    "[",
    "-",
    "/*",
    "*/",
    "// ",
    "(byte)",
    "BER-TLV:",
    "00000000: ",
    "\xC2\xA0",
    "\xFF",
    "Z",
    "{",
    "}",
    "02040400000000000000000000000000",
};

/* The bytes in a tree's first column. */
static const char *bytes_shown(struct arena *arena, const char *tree)
{
    struct buf digits = {.arena = arena};
    for (const char *line = strchr(tree, '\n'); line; line = strchr(line + 1, '\n'))
        for (const char *at = line + 1; at < line + 25 && hex_digit(at[0]) >= 0 && hex_digit(at[1]) >= 0;
             at += 3) {
            buf_printf(&digits, "%.2s", at);
            if (at[2] != ' ')
                break;
        }
    return buf_text(&digits);
}

static size_t show_all(struct arena *arena, struct bytes text)
{
    struct lines lines;
    struct cat_input input;
    struct error error;
    size_t shown = 0;
    lines_start(&lines, arena, "text", -1, text);
    for (enum read_status status;
         (status = cat_read(arena, &lines, CAT_DETECT, &input, &error)) != READ_END;) {
        const struct value *message =
            status == READ_OK ? cat_decode_unwrapped(arena, &input.found, &error) : NULL;
        if (status != READ_OK)
            assert_contains(error.message, ": column ");
        if (!message)
            continue;
        struct writer writer = writer_to_memory(arena);
        cat_write_tree(&writer, arena, message, input.found.message, 0);
        assert_string_equal(bytes_shown(arena, buf_text(&writer.buf)), hex_text(arena, input.found.message));
        shown++;
    }
    return shown;
}

TEST(any_text_gives_an_error_with_a_column_or_a_tree_with_each_byte_once)
{
    uint64_t seed = 102223;
    struct arena arena = {0};
    size_t shown = 0;
    for (int round = 0; round < 20000; round++) {
        struct buf text = {.arena = &arena};
        for (uint32_t count = 1 + test_random(&seed, 12); count; count--)
            buf_puts(&text, pieces[test_random(&seed, COUNT_OF(pieces))]);
        shown += show_all(&arena, buf_bytes(&text));
        arena_reset(&arena);
    }
    arena_free(&arena);
    assert_true(shown > 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_text_gives_an_error_with_a_column_or_a_tree_with_each_byte_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
