#include "testsuite/support/support.h"

#include <stdlib.h>

struct arena test_arena;

__attribute__((destructor)) static void free_test_arena(void)
{
    arena_free(&test_arena);
}

_Noreturn void out_of_memory(void)
{
    abort();
}

_Noreturn static void bad_test_data(const char *text, const struct error *error)
{
    fail_msg("%s: %s", text, error->message);
    abort();
}

struct bytes test_hex(const char *hex)
{
    struct bytes bytes;
    struct error error;
    if (!hex_parse(&test_arena, hex, &bytes, &error))
        bad_test_data(hex, &error);
    return bytes;
}

struct value *test_json(const char *text)
{
    char *json = arena_strdup(&test_arena, text);
    for (char *at = json; (at = strchr(at, '\''));)
        *at = '"';
    struct error error;
    struct value *value = value_parse(&test_arena, bytes_of_text(json), "test", 1, &error);
    if (!value)
        bad_test_data(text, &error);
    return value;
}

uint32_t test_random(uint64_t *state, uint32_t below)
{
    *state ^= *state >> 12;
    *state ^= *state << 25;
    *state ^= *state >> 27;
    return (uint32_t)((*state * 0x2545F4914F6CDD1DULL) >> 32) % below;
}

void test_contains(const char *text, const char *part, const char *file, int line)
{
    if (text && strstr(text, part))
        return;
    print_error("\"%s\" does not contain \"%s\"\n", text ? text : "(nothing)", part);
    _fail(file, line);
}
