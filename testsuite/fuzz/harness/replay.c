/* The driver of `make check`: each seed and finding once, or else the files that are named. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "testsuite/fuzz/harness/target.h"

enum {
    SECONDS_FOR_AN_INPUT = 120,
};

static const char *current = "";

static void name_the_input(int number)
{
    const bool said = write(STDERR_FILENO, current, strlen(current)) >= 0;
    (void)said, (void)signal(number, SIG_DFL), (void)raise(number);
}

static size_t replay_all(const char *target, const struct value *inputs)
{
    VALUE_EACH (input, inputs) {
        current = arena_printf(&test_arena, "fuzz %s: failed on %s\n", target,
                               input->label ? input->label : input->key);
        alarm(SECONDS_FOR_AN_INPUT);
        harness_run(input->bytes);
    }
    return value_count(inputs);
}

int main(int argc, char **argv)
{
    static const int fatal[] = {SIGABRT, SIGALRM, SIGFPE};
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        (void)signal(fatal[i], name_the_input);
    const char *target = basename(argv[0]);
    const struct value *inputs = harness_start(target);
    size_t count = argc > 1 ? 0 : replay_all(target, inputs);
    for (int i = 1; i < argc; i++)
        count += replay_all(target, test_files(argv[i]));
    printf("fuzz %s: %zu inputs replayed\n", target, count);
    return EXIT_SUCCESS;
}
