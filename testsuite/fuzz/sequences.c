/* An input is read both as a file of sequences, which run against the reference terminal, and as results. All
 * results go into every report. */
#include "lib/base/build.h"
#include "lib/base/data.h"
#include "lib/seq/report/report.h"
#include "testsuite/fuzz/harness/target.h"

/* One seed for each sequence or group at the top of the file. */
static void add_sequences(const struct value *file)
{
    VALUE_EACH (member, value_get(file, "sequences")) {
        struct value *alone = value_add_list(&test_arena, NULL, NULL);
        value_add_shared(&test_arena, alone, NULL, member);
        add_json_seed(MAP_OF(&test_arena, ALL_OF(file), VALUE("sequences", alone)));
    }
    if (!value_get(file, "sequences"))
        add_json_seed(file);
}

void fuzz_prepare(void)
{
    struct error error;
    for (const struct data_file *file = NULL; (file = data_next("sequences", file));)
        add_sequences(data_parse(&test_arena, file, &error));
    const struct plan *plan = shared_plan("open-channel/2.1");
    add_json_seed(run_to_end(&test_arena, plan, shared_reference(), (struct run_options){0}));
    add_json_seed(result_without_run(&test_arena, plan->entry, VERDICT_SKIPPED, "it does not apply"));
    /* Loaded now, these are not loaded again for each input. */
    shared_plan("display-text/1.1");
    for (const struct data_file *file = NULL; (file = data_next("common", file));)
        value_append(shared_planner()->catalogue.includes, data_name(&test_arena, "common", file),
                     data_parse(&test_arena, file, &error));
}

static void run_choice(struct planner *planner, const struct choice *choice, struct report *report)
{
    struct plan plan;
    struct error error;
    if (plan_make(planner, report->arena, choice, &plan, &error) != PLAN_READY)
        return;
    const struct value *result =
        run_to_end(report->arena, &plan, shared_reference(), (struct run_options){0});
    REQUIRE(result, "the reference terminal could not be had");
    show_result(report->arena, result);
    REQUIRE(report_add(report, result, &error), "a report refuses our own result: %s", error.message);
}

/* One of them, so that large groups do not slow the search. */
static void run_file(const struct value *contents, size_t number, struct report *report)
{
    struct planner planner = *shared_planner();
    planner.catalogue.arena = report->arena;
    planner.catalogue.includes = MAP_OF(report->arena, ALL_OF(planner.catalogue.includes));
    struct choices choices = {0};
    struct error error;
    if (!catalogue_read(&planner.catalogue, "input.json", contents, &choices, &error))
        return;
    const struct choice *choice = choices.first;
    for (number %= choices.count; number > 0; number--)
        choice = choice->next;
    run_choice(&planner, choice, report);
}

void fuzz_one(struct arena *arena, struct bytes input)
{
    static void (*const writers[])(struct writer *, const struct report *) = {
        report_write_json, report_write_summary, report_write_junit, report_write_tap, report_write_html};
    struct report report = {arena};
    struct lines lines;
    struct error error;
    struct value *value;
    lines_start(&lines, arena, "input", -1, input);
    while (value_read(arena, &lines, &value, &error) == READ_OK)
        if (!report_add(&report, value, &error))
            run_file(value, input.len, &report);
    for (size_t i = 0; report.results && i < COUNT_OF(writers); i++) {
        struct writer out = writer_to_memory(arena);
        writers[i](&out, &report);
        require_printable(&out);
    }
}
