/* The judge and an operator, whose word comes late and has no exact time. */
#include "lib/seq/judge/internal.h"
#include "lib/seq/plan/wording.h"

static bool is_branch_head(const struct judge *judge, size_t index)
{
    const struct step *step = &judge->sequence->steps[index];
    return step->branch && index > 0 && (step[-1].kind == STEP_FORK || step[-1].kind == STEP_JUMP);
}

/* For each step from the cursor on: whether every way from it leads through this one, or one ruled out. */
static const bool *dead_ends(struct arena *arena, const struct judge *judge, size_t index)
{
    bool *dead = ARENA_ARRAY(arena, bool, judge->sequence->count + 1);
    for (size_t i = judge->sequence->count; i-- > judge->cursor;) {
        const struct step *step = &judge->sequence->steps[i];
        const bool may_go_on = step->kind != STEP_JUMP && !dead[i + 1],
                   may_jump = (step->kind == STEP_JUMP || step->kind == STEP_FORK) && !dead[step->target];
        dead[i] = i == index || judge->outcomes[i].ruled_out || (!may_go_on && !may_jump);
    }
    return dead;
}

bool judge_can_avoid(struct arena *arena, const struct judge *judge, const struct step *step)
{
    const size_t index = (size_t)(step - judge->sequence->steps);
    if (step->kind == STEP_NEVER)
        return false;
    return judge->outcomes[index].mark == MARK_UNOBSERVED ? !cursor_requires(judge, index)
                                                          : !dead_ends(arena, judge, index)[judge->cursor];
}

static void rule_out(struct judge *judge, size_t index)
{
    const bool *dead = dead_ends(&judge->scratch, judge, index);
    for (size_t i = judge->cursor; i <= index; i++)
        judge->outcomes[i].ruled_out = dead[i];
}

static void take_denial(struct judge *judge, size_t index, const struct candidate *candidate,
                        const char *note)
{
    const struct step *step = &judge->sequence->steps[index];
    if (judge_can_avoid(&judge->scratch, judge, step)) {
        if (candidate)
            rule_out(judge, index);
        return;
    }
    if (candidate)
        cursor_approach(judge, candidate);
    if (step_is_stimulus(step))
        judge_inconclusive(judge, index, "the operator could not do step %zu%s%s", step->number,
                           note ? ": " : "", note ? note : "");
    else if (!candidate && is_branch_head(judge, index))
        judge_inconclusive(judge, index, "step %zu did not happen, and nobody observed its alternatives",
                           step->number);
    else
        judge_fail(judge, index,
                   (struct mismatch){"event", step_expectation_words(&judge->scratch, step),
                                     note ? note : "the operator says otherwise"});
}

/* What the terminal does is taken to follow the step before at once, as where nobody observes it. What the
 * operator does has happened at some time between that step and their word. */
static void pass_by(struct judge *judge, const struct candidate *candidate, enum mark mark)
{
    const size_t index = candidate->index;
    const int64_t earliest = judge->last_step_time - judge->slack,
                  time =
                      step_is_stimulus(candidate_step(judge, candidate)) ? judge->now : judge->last_step_time;
    cursor_advance(judge, candidate, mark, time);
    judge->outcomes[index].slack = judge->slack = time - earliest;
}

void judge_operator(struct judge *judge, const struct value *word)
{
    const struct step *step = judge->sequence->steps;
    while (step->kind != STEP_END &&
           (!step->number || (int64_t)step->number != value_get_int(word, "step", 0)))
        step++;
    const size_t index = (size_t)(step - judge->sequence->steps);
    const struct candidate *candidate = cursor_candidate(judge, step);
    struct outcome *outcome = &judge->outcomes[index];
    /* An operator cannot overrule the link, or themselves. */
    if (cursor_observes(judge, step) || outcome->settled || (!candidate && outcome->mark != MARK_UNOBSERVED))
        return;
    const struct value *ok = value_get(word, "ok");
    const char *by = value_get_text(word, "by"), *note = value_get_text(word, "note");
    judge->last_word_time = judge->now;
    outcome->settled = true;
    outcome->observer = arena_strdup(judge->arena, by ? by : "operator");
    outcome->remark = note ? arena_strdup(judge->arena, note) : NULL;
    if (value_is(ok, VALUE_BOOL) && !value_true(ok))
        take_denial(judge, index, candidate, note);
    else if (candidate && (value_true(ok) || cursor_requires(judge, index)))
        pass_by(judge, candidate, value_true(ok) ? MARK_PASS : MARK_UNOBSERVED);
    else if (value_true(ok))
        outcome->mark = MARK_PASS;
    if (judge->verdict != VERDICT_OPEN)
        return;
    cursor_find_candidates(judge);
    judge_settle(judge);
}

bool judge_awaits_action(const struct judge *judge, const struct candidate *candidate)
{
    for (size_t place = candidate->via; place && judge->settings.attended;
         place = judge->trail[place - 1].from) {
        const size_t index = judge->trail[place - 1].index;
        if (step_is_stimulus(&judge->sequence->steps[index]) && cursor_requires(judge, index))
            return true;
    }
    return false;
}

bool judge_end_overtaken_wait(struct judge *judge)
{
    for (size_t i = 0; i < judge->candidate_count; i++) {
        const struct candidate *candidate = &judge->candidates[i];
        const struct step *step = candidate_step(judge, candidate);
        const int64_t end = judge->last_step_time + step->duration;
        if (step->kind != STEP_WAIT || !cursor_observes(judge, step) || judge->now < end - judge->slack)
            continue;
        if (judge->now < end || judge_awaits_action(judge, candidate))
            judge_inconclusive(
                judge, candidate->index,
                "the terminal may not have waited for %.6g s: the operator's action has no exact time",
                in_seconds(step->duration));
        else
            cursor_advance(judge, candidate, MARK_PASS, end);
        judge_settle(judge);
        return true;
    }
    return false;
}

int64_t judge_quiet_since(const struct judge *judge)
{
    return judge->last_word_time > judge->last_step_time ? judge->last_word_time : judge->last_step_time;
}
