#include "cmd/trace/test_values.h"

#include "lib/base/data.h"
#include "lib/base/words.h"
#include "lib/seq/report/result.h"

/* Templates make many values that stand in no file. */
static void learn_plans(struct pseudonyms *pseudonyms, struct arena *arena)
{
    struct planner planner;
    struct choices choices = {0};
    struct error ignored;
    if (!planner_start(&planner, arena, NULL, &ignored) ||
        !catalogue_select(&planner.catalogue, "*", &choices, &ignored))
        return;
    planner.fill_gaps = true;
    struct arena scratch = {0};
    for (const struct choice *choice = choices.first; choice; choice = choice->next) {
        const struct entry *entry = choice->entry;
        do {
            struct plan plan;
            if (plan_make(&planner, &scratch, &(struct choice){.entry = entry}, &plan, &ignored) ==
                PLAN_READY)
                pseudonyms_learn(pseudonyms, &scratch, plan_value(&scratch, &planner.catalogue, &plan));
            arena_reset(&scratch);
        } while (choice->any_variant && (entry = entry->next) && text_is(entry->test, choice->entry->test));
    }
    arena_free(&scratch);
}

void learn_test_values(struct pseudonyms *pseudonyms)
{
    struct arena arena = {0};
    for (const struct data_file *file = data_files; file->path; file++) {
        struct error ignored;
        const struct value *value =
            text_starts(file->path, "ics/") ? NULL : data_parse(&arena, file, &ignored);
        if (value)
            pseudonyms_learn(pseudonyms, &arena, value);
        arena_reset(&arena);
    }
    learn_plans(pseudonyms, &arena);
    arena_free(&arena);
}
