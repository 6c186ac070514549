/* What every unit test includes. */
#ifndef STK_TESTSUITE_SUPPORT_H
#define STK_TESTSUITE_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/words.h"

/* Freed when the test program ends. */
extern struct arena test_arena;

struct bytes test_hex(const char *hex);
/* JSON with ' for ", which is easier to read in C. */
NEVER_NULL struct value *test_json(const char *text);
/* A map from each path that matches to its bytes. There must be one. */
NEVER_NULL const struct value *test_files(const char *pattern);
/* The lines of those files, without comments. */
NEVER_NULL const struct value *test_lines(const char *pattern);
/* Takes the line up to the next separator. */
NEVER_NULL const char *test_word(const char **line, const char *separators);
/* xorshift64*: the same numbers for the same seed, everywhere. */
uint32_t test_random(uint64_t *state, uint32_t below);

#define TEST(name) static void name(void **state __attribute__((unused)))
#define assert_hex(bytes, hex) \
    assert_string_equal(hex_text(&test_arena, bytes), hex_text(&test_arena, test_hex(hex)))
#define assert_json(value, text) \
    assert_string_equal(value_json(&test_arena, value), value_json(&test_arena, test_json(text)))
#define assert_contains(text, part) test_contains(text, part, __FILE__, __LINE__)
void test_contains(const char *text, const char *part, const char *file, int line);

#endif
