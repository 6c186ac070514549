/* Asks the operator about the steps that no observer of a run can see or play. */
#include "lib/base/build.h"
#include "lib/seq/play/run_internal.h"
#include "lib/seq/report/parameters.h"
#include "lib/seq/report/result.h"

/* For a program to say that it has waited in vain. */
static const int64_t time_to_answer = SECONDS(2);

void run_withdraw_question(struct run *run)
{
    if (run->question_open)
        run->options.operator_link->ops->withdraw(run->options.operator_link);
    run->question_open = false;
}

static int64_t first_guarded(const struct sequence *sequence, const struct step *guard)
{
    const struct step *first = &sequence->steps[guard->target];
    while (!first->number)
        first++;
    return (int64_t)first->number;
}

/* The latest command before the step, as a person needs it to tell what to expect. A program is left to
 * observe without it. */
static const struct value *command_before(struct run *run, const struct step *step)
{
    const struct judge *judge = &run->judge;
    for (size_t i = (size_t)(step - judge->sequence->steps); i > 0; i--) {
        if (judge->sequence->steps[i - 1].kind != STEP_COMMAND || judge->outcomes[i - 1].mark != MARK_PASS)
            continue;
        struct value *command = step_value(run->arena, &judge->sequence->steps[i - 1]);
        value_append(command, "parameters", step_parameters(run->arena, command));
        return command;
    }
    return NULL;
}

static bool put_question(struct run *run, const struct step *step)
{
    struct operator_link *link = run->options.operator_link;
    const struct judge *judge = &run->judge;
    const bool past = judge->outcomes[step - judge->sequence->steps].mark == MARK_UNOBSERVED;
    if (run->question_open || (step_is_stimulus(step) && !past && run_now(run) < run_time_to_act(run, step)))
        return true;
    const int64_t timeout = run->options.timeout + (step->within ? step->within : step->after);
    struct value *question =
        MAP_OF(run->arena, TEXT("id", judge->sequence->entry->id), ALL_OF(step_value(run->arena, step)),
               VALUE("command", link->unhurried ? command_before(run, step) : NULL),
               ONLY_IF(past, BOOL("past", true)),
               ONLY_IF(judge_can_avoid(&run->scratch, judge, step), BOOL("avoidable", true)));
    if (step->kind == STEP_NEVER && !step->duration)
        value_add_int(run->arena, question, "from_step", first_guarded(judge->sequence, step));
    value_add_real(run->arena, question, "timeout", in_seconds(timeout));
    run->answer_due = link->unhurried ? INT64_MAX : run_now(run) + timeout + time_to_answer;
    run->question_open = true;
    return link->ops->ask(link, question, &run->error);
}

/* Returns whether the operator has spoken, or will not. */
bool run_consult_operator(struct run *run)
{
    struct operator_link *link = run->options.operator_link;
    const struct step *step = judge_question(&run->judge);
    const struct value *answer = NULL;
    if (step != run->asked)
        run_withdraw_question(run);
    run->asked = step;
    if (!step)
        return false;
    if (!put_question(run, step) ||
        (run->question_open && !link->ops->poll(link, run->arena, &answer, &run->error))) {
        run_give_up(run);
    } else if (answer) {
        run->question_open = false;
        run_feed(run, (struct event){EVENT_OPERATOR, .detail = MAP_OF(run->arena, INT("step", step->number),
                                                                      ALL_OF(answer))});
    } else if (run->question_open && run_now(run) > run->answer_due) {
        judge_abandon(&run->judge,
                      arena_printf(run->arena, "the operator did not answer step %zu in time", step->number));
    }
    return answer || run->judge.verdict != VERDICT_OPEN;
}
