/* What a fuzz target defines, and what it can use. doc/limits.md has the method. */
#ifndef STK_TESTSUITE_FUZZ_TARGET_H
#define STK_TESTSUITE_FUZZ_TARGET_H

#include "lib/seq/play/run.h"
#include "testsuite/support/support.h"

/* ---- Each target defines these ---- */

/* Called once, first: loads what the target keeps in `test_arena`, and gives its seeds to add_seed(). */
void fuzz_prepare(void);
void fuzz_one(struct arena *arena, struct bytes input);

/* ---- For the two drivers ---- */

/* A list of the seeds and the findings, each with its name as its `label`. */
NEVER_NULL const struct value *harness_start(const char *program);
void harness_run(struct bytes input);

/* ---- For targets ---- */

void add_seed(struct bytes input);
/* On one line, where the mutator finds it. */
void add_json_seed(const struct value *value);

/* Aborts, which is how a fuzzer learns of a broken property. */
_Noreturn PRINTF_LIKE(1, 2) void fuzz_fail(const char *format, ...);
#define REQUIRE(condition, ...) ((condition) ? (void)0 : fuzz_fail(__VA_ARGS__))
/* The value as the next program in a pipeline gets it. What we write, we must be able to read. */
NEVER_NULL const struct value *through_json(struct arena *arena, const struct value *value);
/* What was written is UTF-8, with no control code but line ends. */
void require_printable(const struct writer *writer);

/* With the reference terminal's options. */
NEVER_NULL struct planner *shared_planner(void);
NEVER_NULL const struct plan *shared_plan(const char *id);
NEVER_NULL struct terminal *shared_reference(void);
/* The result, or NULL if the terminal or the operator could not be had. */
const struct value *run_to_end(struct arena *arena, const struct plan *plan, struct terminal *terminal,
                               struct run_options options);
/* A run of the reference terminal. */
struct event_log record_run(const char *id);
/* Writes a result in the forms of `stk run`. */
void show_result(struct arena *arena, const struct value *result);

#endif
