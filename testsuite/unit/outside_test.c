/* Outside programs and shared libraries. */
#include "testsuite/support/support.h"

#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/base/shared_library.h"
#include "lib/link/io/child.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static struct error error;

static const char *output_of(struct child *child, const struct program *program)
{
    assert_int_equal(child_start_program(child, program, &error), CHILD_STARTED);
    while (stream_receive(&child->stream, clock_now() + SECONDS(60), &error) == LINK_ACTIVE)
        continue;
    assert_true(child->stream.ended);
    return arena_copy(&test_arena, child->stream.unread.data, child->stream.unread.len);
}

TEST(no_shell_reads_the_words)
{
    struct child child;
    assert_string_equal(output_of(&child, &(struct program){WORDS("echo", "$HOME; a  'b' *")}),
                        "$HOME; a  'b' *\n");
    assert_true(child_succeeded(&child, &error));
    child_stop(&child);
}

TEST(a_program_reads_the_given_descriptor)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], "abc", 3), 3);
    close(ends[1]);
    struct child child;
    assert_string_equal(output_of(&child, &(struct program){WORDS("cat"), .input = &ends[0]}), "abc");
    child_stop(&child);
    close(ends[0]);
}

TEST(a_missing_program_names_its_package)
{
    struct child child;
    const struct program absent = {WORDS("stk-absent"), "absent-utils", .keep_errors = true};
    assert_int_equal(child_start_program(&child, &absent, &error), CHILD_NOT_INSTALLED);
    assert_string_equal(error.message, "stk-absent is not installed; install Debian's absent-utils");
    assert_int_equal(child_start_program(&child, &(struct program){WORDS("/dev/null")}, &error),
                     CHILD_FAILED);
}

TEST(errors_are_kept_and_bounded)
{
    struct child child;
    output_of(&child,
              &(struct program){WORDS("sh", "-c", "echo a >&2; echo b >&2; exit 3"), .keep_errors = true});
    assert_false(child_succeeded(&child, &error));
    assert_string_equal(error.message, "sh exited with status 3: b");
    assert_string_equal(child_errors(&child, &test_arena), "a\nb\n");
    child_stop(&child);
    const struct program noisy = {WORDS("sh", "-c", "seq 100000 >&2; echo done"), .keep_errors = true};
    assert_string_equal(output_of(&child, &noisy), "done\n");
    assert_in_range(strlen(child_errors(&child, &test_arena)), 32 * 1024, 64 * 1024);
    child_stop(&child);
}

int stk_absent(void);
#define PRESENT_SYMBOLS(X) X(strlen)
#define ABSENT_SYMBOLS(X) X(stk_absent)
SHARED_LIBRARY(second_name, PRESENT_SYMBOLS, "libc6", "libstk-absent.so.1", "libc.so.6")
SHARED_LIBRARY(no_file, PRESENT_SYMBOLS, "libabsent1", "libstk-absent.so.1")
SHARED_LIBRARY(no_symbol, ABSENT_SYMBOLS, "libc6", "libc.so.6")

TEST(a_library_is_loaded_or_its_package_named)
{
    struct second_name libc;
    assert_true(second_name_load(&libc, &error) && libc.strlen("four") == 4);
    assert_false(no_file_load(&(struct no_file){0}, &error));
    assert_contains(error.message, "libstk-absent.so.1");
    assert_contains(error.message, "install Debian's libabsent1");
    assert_false(no_symbol_load(&(struct no_symbol){0}, &error));
    assert_string_equal(error.message, "libc.so.6 has no stk_absent; install a newer libc6");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_shell_reads_the_words),
        cmocka_unit_test(a_program_reads_the_given_descriptor),
        cmocka_unit_test(a_missing_program_names_its_package),
        cmocka_unit_test(errors_are_kept_and_bounded),
        cmocka_unit_test(a_library_is_loaded_or_its_package_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
