/* Each combination of a sequence's conditions is tried with an ICS that brings it about, so that one which no
 * device can have raises no alarm. */
#include "lib/seq/check.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/seq/play/run.h"
#include "lib/seq/report/report.h"

enum {
    MOST_TRIALS = 256,
};

struct trial {
    const struct ics *ics; /* NULL for the usual one. */
    const char *when;
    size_t settled; /* So many of its first conditions have their other side in another trial. */
};

struct checker {
    struct planner *planner;
    const struct entry *entry;
    struct terminal *reference;
    struct arena *arena, scratch;
    struct value *problems;
    struct trial trials[MOST_TRIALS];
    size_t count;
    bool sound;
};

static void add_problem(struct checker *checker, const char *severity, const char *message, const char *when)
{
    VALUE_EACH (problem, checker->problems)
        if (text_is(value_get_text(problem, "message"), message))
            return;
    value_add_copy(checker->arena, checker->problems, NULL,
                   MAP_OF(&checker->scratch, TEXT("severity", severity), TEXT("id", checker->entry->id),
                          TEXT("message", message), TEXT("when", when)));
}

static void add_warning(struct checker *checker, const char *message, const char *when)
{
    add_problem(
        checker, "warning",
        arena_printf(&checker->scratch, "%s: %s: %s", checker->entry->file, checker->entry->id, message),
        when);
}

static bool stimuli_are_known(struct checker *checker, const struct trial *trial, const struct plan *plan)
{
    struct terminal *reference = checker->reference;
    bool known = true;
    for (const struct step *step = plan->sequence.steps; step->kind != STEP_END; step++) {
        struct error error;
        if ((step->kind != STEP_USER && step->kind != STEP_FROM_NETWORK) ||
            reference->ops->deliver(reference, step->kind == STEP_USER ? EVENT_USER : EVENT_FROM_NETWORK,
                                    step->detail, &error))
            continue;
        error_prefix(&error, "step %zu: %s", step->number, step_types[step->kind].name);
        add_warning(checker, error.message, trial->when);
        known = false;
    }
    return known;
}

static bool has_no_slips(struct checker *checker, const struct trial *trial, const struct plan *plan)
{
    VALUE_EACH (slip, plan->sequence.slips) {
        const char *severity = value_get_text(slip, "severity");
        add_problem(checker, severity,
                    arena_printf(&checker->scratch, "%s: %s: %s", checker->entry->file, checker->entry->id,
                                 value_get_text(slip, "message")),
                    trial->when);
        checker->sound &= !text_is(severity, "error");
    }
    return !value_count(plan->sequence.slips);
}

static void rehearse(struct checker *checker, const struct trial *trial, const struct plan *plan)
{
    struct arena *arena = &checker->scratch;
    struct run run;
    if (!run_start(&run, arena, plan, checker->reference, (struct run_options){.timeout = DEFAULT_TIMEOUT}))
        return;
    while (run_advance(&run))
        continue;
    run_stop(&run);
    if (run.judge.verdict != VERDICT_PASS)
        add_warning(checker,
                    arena_printf(arena, "the reference terminal does not pass: %s",
                                 result_cause(arena, result_of_run(arena, &run.judge))),
                    trial->when);
}

static const char *both(struct arena *arena, const char *a, const char *b)
{
    return a ? arena_printf(arena, "%s AND %s", a, b) : b;
}

static const char *literal(struct arena *arena, const char *condition, bool holds)
{
    return arena_printf(arena, strchr(condition, ' ') ? "%s(%s)" : "%s%s", holds ? "" : "NOT ", condition);
}

static void add_trials(struct checker *checker, const struct trial *trial, const struct tested_device *device)
{
    struct arena *arena = checker->arena;
    const char *before = NULL;
    size_t place = 0;
    VALUE_EACH (answer, device->answers) {
        struct error ignored;
        const char *other = literal(arena, answer->key, !value_true(answer));
        const struct ics *ics = ++place > trial->settled ? ics_meeting(&checker->scratch, device->ics, NULL,
                                                                       both(arena, before, other), &ignored)
                                                         : NULL;
        if (ics && checker->count < MOST_TRIALS)
            checker->trials[checker->count++] =
                (struct trial){ics_copy(arena, ics), both(arena, trial->when, other), place};
        else if (ics)
            add_warning(
                checker,
                arena_printf(arena, "only %d combinations of its conditions were checked", MOST_TRIALS),
                NULL);
        before = both(arena, before, literal(arena, answer->key, value_true(answer)));
    }
}

static void check_trial(struct checker *checker, const struct trial *trial)
{
    struct plan plan;
    struct error error;
    checker->planner->declared = trial->ics;
    const enum plan_status status =
        plan_make(checker->planner, &checker->scratch, &(struct choice){checker->entry}, &plan, &error);
    if (plan.sequence.device)
        add_trials(checker, trial, plan.sequence.device);
    if (status == PLAN_BROKEN || status == PLAN_UNDECIDED)
        add_problem(checker, status == PLAN_BROKEN ? "error" : "warning", error.message, trial->when);
    else if (status == PLAN_READY && has_no_slips(checker, trial, &plan) &&
             stimuli_are_known(checker, trial, &plan))
        rehearse(checker, trial, &plan);
    checker->sound &= status != PLAN_BROKEN;
}

bool sequence_check(struct planner *planner, const struct choice *choice, struct terminal *reference,
                    struct arena *arena, struct value *problems)
{
    struct checker checker = {planner, choice->entry, reference, arena, .problems = problems, .sound = true};
    const struct ics *declared = planner->declared;
    do {
        checker.count = 1;
        for (size_t i = 0; i < checker.count; i++) {
            arena_reset(&checker.scratch);
            check_trial(&checker, &checker.trials[i]);
        }
        checker.entry = checker.entry->next;
    } while (choice->any_variant && checker.entry && text_is(checker.entry->test, choice->entry->test));
    planner->declared = declared;
    arena_free(&checker.scratch);
    return checker.sound;
}

void check_write_findings(struct writer *out, const char *name, size_t count, const struct value *problems,
                          bool sound)
{
    VALUE_EACH (problem, problems) {
        const char *severity = value_get_text(problem, "severity"), *when = value_get_text(problem, "when");
        writer_styled(out, text_is(severity, "error") ? STYLE_BAD : STYLE_WARNING, severity);
        writer_puts(out, ": ");
        writer_styled(out, STYLE_PLAIN, value_get_text(problem, "message"));
        if (when) {
            writer_styled(out, STYLE_DIM, "; when ");
            writer_styled(out, STYLE_DIM, when);
        }
        writer_char(out, '\n');
    }
    if (!sound)
        return;
    writer_styled(out, STYLE_PLAIN, name);
    writer_printf(out, ": %zu sequence%s, no mistakes\n", count, plural(count));
}
