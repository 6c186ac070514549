#include "cmd/shell/shell.h"
#include "lib/base/build.h"
#include "lib/base/fold.h"
#include "lib/base/words.h"
#include "lib/seq/judge/cursor.h"
#include "lib/seq/plan/wording.h"
#include "lib/seq/report/result.h"

const struct step *step_unshown(const struct shell *shell)
{
    const struct attempt *attempt = &shell->attempt;
    for (size_t i = 0; i < attempt->plan.sequence.count; i++)
        if (attempt->plan.sequence.steps[i].number &&
            attempt->shown[i] != attempt->run.judge.outcomes[i].mark)
            return &attempt->plan.sequence.steps[i];
    return NULL;
}

/* The wait before a `never` or a `screen` is part of that step. */
static const struct step *numbered_step(const struct judge *judge, size_t candidate)
{
    const struct step *step = candidate_step(judge, &judge->candidates[candidate]);
    step += step->kind == STEP_WAIT && !step->number;
    return step->number ? step : NULL;
}

const struct step *step_due(const struct shell *shell)
{
    const struct judge *judge = &shell->attempt.run.judge;
    const struct step *step = step_unshown(shell);
    for (size_t i = 0; !step && judge->verdict == VERDICT_OPEN && i < judge->candidate_count; i++)
        step = numbered_step(judge, i);
    return step;
}

bool step_is_breakpoint(const struct shell *shell, const struct step *step)
{
    VALUE_EACH (breakpoint, step ? shell->breakpoints : NULL)
        if ((size_t)breakpoint->number == step->number)
            return true;
    return false;
}

/* Where the terminal has a choice, any step that could come next counts. */
bool at_breakpoint(const struct shell *shell)
{
    const struct attempt *attempt = &shell->attempt;
    const struct judge *judge = &attempt->run.judge;
    for (size_t i = 0; i < attempt->plan.sequence.count; i++) {
        const struct step *step = &attempt->plan.sequence.steps[i];
        const enum mark mark = judge->outcomes[i].mark;
        if (step->number && attempt->shown[i] != mark && mark != MARK_NOT_TAKEN)
            return step_is_breakpoint(shell, step);
    }
    for (size_t i = 0; judge->verdict == VERDICT_OPEN && i < judge->candidate_count; i++)
        if (step_is_breakpoint(shell, numbered_step(judge, i)))
            return true;
    return false;
}

const struct step *step_numbered(struct shell *shell, const char *number)
{
    int64_t wanted = 0;
    size_t last = 0;
    const bool is_number = text_number(number, &wanted) && wanted > 0;
    for (const struct step *step = shell->attempt.plan.sequence.steps; step->kind != STEP_END; step++) {
        if (is_number && step->number == (size_t)wanted)
            return step;
        last = step->number ? step->number : last;
    }
    error_set(&shell->error, "the steps are 1 to %zu, not '%s'", last, number);
    return NULL;
}

struct value *step_as_shown(struct shell *shell, const struct step *step)
{
    const struct attempt *attempt = &shell->attempt;
    if (attempt->shown[step - attempt->plan.sequence.steps] != MARK_NOT_REACHED)
        return step_result(&shell->arena, &attempt->run.judge, step);
    return MAP_OF(&shell->arena, ALL_OF(step_value(&shell->arena, step)), TEXT("status", "not_reached"));
}

void show_step(struct shell *shell, const struct step *step)
{
    const struct attempt *attempt = &shell->attempt;
    const bool failed = attempt->shown[step - attempt->plan.sequence.steps] == MARK_FAIL;
    write_step(shell->out, 0, step_as_shown(shell, step),
               failed ? value_get(result_of_run(&shell->arena, &attempt->run.judge), "failure") : NULL);
}

void show_position(struct shell *shell, const char *lead)
{
    const struct step *step = shell->attempt.started ? step_due(shell) : NULL;
    fold_start(shell->out, 0);
    writer_styled(shell->out, STYLE_ACCENT, lead);
    if (step) {
        writer_printf(shell->out, "; next is step %zu: ", step->number);
        writer_styled(shell->out, STYLE_PLAIN, step_words(&shell->arena, step));
    }
    fold_end(shell->out);
}
