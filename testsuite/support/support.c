#include "testsuite/support/support.h"

#include <glob.h>
#include <stdlib.h>

#include "lib/base/clock.h"
#include "lib/base/file.h"

struct arena test_arena;

__attribute__((destructor)) static void free_test_arena(void)
{
    arena_free(&test_arena);
}

int interrupt_descriptor(void)
{
    return -1;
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

const struct value *test_files(const char *pattern)
{
    struct value *files = value_add_map(&test_arena, NULL, NULL);
    glob_t paths;
    if (glob(pattern, 0, NULL, &paths) != 0)
        bad_test_data(pattern, &(struct error){"no such file"});
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        struct bytes contents;
        struct error error;
        if (!file_read(&test_arena, paths.gl_pathv[i], &contents, &error))
            bad_test_data(pattern, &error);
        value_add_bytes(&test_arena, files, arena_strdup(&test_arena, paths.gl_pathv[i]), contents);
    }
    globfree(&paths);
    return files;
}

const struct value *test_lines(const char *pattern)
{
    struct value *lines = value_add_list(&test_arena, NULL, NULL);
    VALUE_EACH (file, test_files(pattern)) {
        char *rest = arena_copy(&test_arena, file->bytes.data, file->bytes.len);
        for (const char *line; (line = strsep(&rest, "\n"));)
            if (*line && *line != '#')
                value_add_text(&test_arena, lines, NULL, line);
    }
    return lines;
}

const char *test_word(const char **line, const char *separators)
{
    const size_t length = strcspn(*line, separators);
    const char *word = arena_copy(&test_arena, *line, length);
    *line += length + ((*line)[length] != '\0');
    return word;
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
