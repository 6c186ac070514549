#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/utf8.h"
#include "lib/me/reference.h"
#include "lib/seq/report/result.h"
#include "testsuite/fuzz/harness/sandbox.h"
#include "testsuite/fuzz/harness/target.h"

static struct value *inputs;

void add_seed(struct bytes input)
{
    const char *name = arena_printf(&test_arena, "seed-%zu", value_count(inputs));
    value_add_bytes(&test_arena, inputs, NULL, bytes_copy(&test_arena, input))->label = name;
}

void add_json_seed(const struct value *value)
{
    add_seed(bytes_of_text(value_json(&test_arena, value)));
}

const struct value *harness_start(const char *program)
{
    (void)signal(SIGPIPE, SIG_IGN);
    inputs = value_add_list(&test_arena, NULL, NULL);
    fuzz_prepare();
    REQUIRE(value_count(inputs), "there are no seeds");
    const char *folder = arena_printf(&test_arena, "testsuite/fuzz/findings/%s", basename(program));
    if (access(folder, F_OK) == 0)
        VALUE_EACH (file, test_files(arena_printf(&test_arena, "%s/*", folder)))
            value_add_bytes(&test_arena, inputs, NULL, file->bytes)->label = basename(file->key);
    return inputs;
}

void harness_run(struct bytes input)
{
    static struct arena arena;
    arena_reset(&arena);
    sandbox_enter();
    fuzz_one(&arena, input);
    sandbox_leave();
}

void fuzz_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)fprintf(stderr, "broken property: %s\n", arena_vprintf(&test_arena, format, arguments));
    va_end(arguments);
    abort();
}

const struct value *through_json(struct arena *arena, const struct value *value)
{
    struct error error;
    const char *json = value_json(arena, value);
    const struct value *parsed = value_parse(arena, bytes_of_text(json), "output", 1, &error);
    REQUIRE(parsed, "%s: %s", error.message, json);
    return parsed;
}

void require_printable(const struct writer *writer)
{
    for (struct bytes rest = buf_bytes(&writer->buf); rest.len;) {
        const struct bytes place = bytes_slice(rest, 0, 60);
        const uint32_t character = utf8_next(&rest);
        REQUIRE(character == '\n' || (character != UTF8_INVALID && !character_is_control(character)),
                "the output has %X: %.*s", character, (int)place.len, (const char *)place.data);
    }
}

struct planner *shared_planner(void)
{
    static struct planner planner;
    struct error error;
    REQUIRE(planner.reference || planner_start(&planner, &test_arena, NULL, &error), "%s", error.message);
    return &planner;
}

const struct plan *shared_plan(const char *id)
{
    struct plan *plan = ARENA_NEW(&test_arena, struct plan);
    struct choices choices = {0};
    struct error error;
    REQUIRE(catalogue_select(&shared_planner()->catalogue, id, &choices, &error) &&
                plan_make(shared_planner(), &test_arena, choices.first, plan, &error) == PLAN_READY,
            "%s", error.message);
    return plan;
}

struct terminal *shared_reference(void)
{
    static struct terminal *reference;
    struct error error;
    reference = reference ? reference : reference_open(NULL, &error);
    REQUIRE(reference, "%s", error.message);
    return reference;
}

const struct value *run_to_end(struct arena *arena, const struct plan *plan, struct terminal *terminal,
                               struct run_options options)
{
    struct run run;
    options.timeout = DEFAULT_TIMEOUT;
    if (!run_start(&run, arena, plan, terminal, options))
        return NULL;
    while (run_advance(&run))
        continue;
    run_stop(&run);
    return run.unusable ? NULL : result_of_run(arena, &run.judge);
}

static void keep_event(void *context, const struct event *event)
{
    const struct logged_event logged = {event_copy(&test_arena, event)};
    memcpy(buf_extend(context, sizeof logged), &logged, sizeof logged);
}

struct event_log record_run(const char *id)
{
    struct buf events = {.arena = &test_arena};
    run_to_end(&test_arena, shared_plan(id), shared_reference(),
               (struct run_options){.listen = keep_event, .context = &events});
    return (struct event_log){(const void *)events.data, events.len / sizeof(struct logged_event), true};
}

void show_result(struct arena *arena, const struct value *result)
{
    struct writer out = writer_to_memory(arena);
    value_write_line(&out, result);
    write_result(&out, result, true);
    write_result_line(&out, result);
    require_printable(&out);
}
