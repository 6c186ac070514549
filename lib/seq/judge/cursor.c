#include "lib/seq/judge/cursor.h"

bool cursor_counts(const struct judge *judge, const struct step *step)
{
    return !judge->settings.apdu_only || !(step_reach(step) & ~(uint32_t)(REACH_APDU | REACH_OPERATOR));
}

/* A step without detail stands for whatever is reported of that kind. */
struct observer *judge_observer(const struct judge *judge, const struct step *step)
{
    const struct step *subject = step_subject(step);
    const struct observers *observers = &judge->settings.observers;
    for (size_t i = 0; i < observers->count && step_reach(step) && !step_is_prose(step); i++) {
        struct observer *observer = observers->of[i];
        if (!(observer->presumed && step_reach(step) & judge->disproven) &&
            observer_covers(observer, step_event_kind(step), subject->detail))
            return observer;
    }
    return NULL;
}

bool cursor_is_unproven(const struct judge *judge, const struct step *step)
{
    const struct observer *observer = judge_observer(judge, step);
    return step_reach(step) & judge->unproven && (!observer || observer->presumed);
}

bool cursor_observes(const struct judge *judge, const struct step *step)
{
    return (!step_reach(step) || judge_observer(judge, step)) &&
           (step_is_stimulus(step) || cursor_counts(judge, step)) && !(step->duration && judge->untimed) &&
           !sight_lacks(judge, step);
}

const struct step *candidate_step(const struct judge *judge, const struct candidate *candidate)
{
    return &judge->sequence->steps[candidate->index];
}

const struct candidate *cursor_candidate(const struct judge *judge, const struct step *step)
{
    for (size_t i = 0; i < judge->candidate_count; i++)
        if (candidate_step(judge, &judge->candidates[i]) == step)
            return &judge->candidates[i];
    return NULL;
}

bool cursor_requires(const struct judge *judge, size_t index)
{
    return !judge->sequence->steps[index].optional || judge->outcomes[index].entered;
}

static bool needs_operator(const struct judge *judge, size_t index)
{
    const struct step *step = &judge->sequence->steps[index];
    return judge->settings.attended && step->number &&
           (step_is_stimulus(step) || cursor_counts(judge, step)) && !cursor_observes(judge, step) &&
           !judge->outcomes[index].settled;
}

static void offer(struct judge *judge, size_t index, size_t via, bool gated)
{
    judge->candidates[judge->candidate_count++] = (struct candidate){index, via, gated};
}

static size_t extend_trail(struct judge *judge, size_t index, size_t from)
{
    judge->trail[judge->trail_length++] = (struct trail){index, from};
    return judge->trail_length;
}

/* Returns whether the group can be left. Its unobserved members go on the trail, which `from` then ends. */
static bool explore_any_order(struct judge *judge, size_t head, size_t *from, bool *gated)
{
    const size_t entrance = *from;
    const bool gated_before = *gated;
    bool complete = true;
    for (size_t i = head + 1; i < judge->sequence->steps[head].target; i++) {
        const struct step *step = &judge->sequence->steps[i];
        if (step->kind == STEP_FORK || judge->outcomes[i].mark != MARK_NOT_REACHED ||
            judge->outcomes[i].ruled_out)
            continue;
        offer(judge, i, entrance, gated_before);
        if (cursor_observes(judge, step)) {
            complete &= step->optional;
        } else {
            *from = extend_trail(judge, i, *from);
            *gated |= !step->optional && needs_operator(judge, i);
        }
    }
    return complete;
}

/* On the card interface alone, it cannot be told whether the terminal waited for the user or the network.
 * We still play their parts in turn. */
static bool may_be_overtaken(const struct judge *judge, const struct step *step)
{
    return step_is_stimulus(step) && cursor_observes(judge, step) && !cursor_counts(judge, step);
}

static void explore(struct judge *judge, size_t index, size_t from, bool gated)
{
    while (!judge->visited[index] && !judge->outcomes[index].ruled_out) {
        const struct step *step = &judge->sequence->steps[index];
        judge->visited[index] = true;
        if (step->kind == STEP_FORK) {
            explore(judge, index + 1, from, gated);
        } else if (step->kind == STEP_ANY_ORDER) {
            if (!explore_any_order(judge, index, &from, &gated))
                return;
        } else if (step->kind != STEP_JUMP) {
            offer(judge, index, from, gated);
            if (cursor_observes(judge, step) && step->kind != STEP_NEVER && !may_be_overtaken(judge, step))
                return;
            from = extend_trail(judge, index, from);
            /* A real network may never make an optional move, so nothing waits for it. */
            gated |= (may_be_overtaken(judge, step) && !(step->optional && sight_capture_of(judge, step))) ||
                     (cursor_requires(judge, index) && needs_operator(judge, index));
            index++;
            continue;
        }
        index = step->target;
    }
}

void cursor_find_candidates(struct judge *judge)
{
    for (size_t i = judge->cursor; i <= judge->sequence->count; i++)
        judge->visited[i] = false;
    for (size_t i = judge->cursor; judge->settings.attended && judge->sequence->steps[i].kind < STEP_FORK;
         i++)
        judge->outcomes[i].entered = true;
    judge->candidate_count = judge->trail_length = 0;
    explore(judge, judge->cursor, 0, false);
}

/* The head of the any_order group that holds this step, or the step itself. */
static size_t group_of(const struct judge *judge, size_t index)
{
    for (size_t i = judge->cursor; i < index; i++)
        if (judge->sequence->steps[i].kind == STEP_ANY_ORDER && judge->sequence->steps[i].target > index)
            return i;
    return index;
}

void cursor_approach(struct judge *judge, const struct candidate *candidate)
{
    for (size_t place = candidate->via; place; place = judge->trail[place - 1].from) {
        const size_t index = judge->trail[place - 1].index;
        const struct step *step = &judge->sequence->steps[index];
        if (judge->outcomes[index].mark == MARK_NOT_REACHED)
            judge->outcomes[index].mark =
                cursor_observes(judge, step) && !step_is_stimulus(step) ? MARK_PASS : MARK_UNOBSERVED;
    }
    for (size_t i = judge->cursor, end = group_of(judge, candidate->index); i < end; i++)
        if (judge->outcomes[i].mark == MARK_NOT_REACHED)
            judge->outcomes[i].mark = MARK_NOT_TAKEN;
}

void cursor_advance(struct judge *judge, const struct candidate *candidate, enum mark mark, int64_t time)
{
    const size_t index = candidate->index, group = group_of(judge, index);
    cursor_approach(judge, candidate);
    judge->outcomes[index].mark = mark;
    judge->outcomes[index].time = judge->last_step_time = time;
    judge->outcomes[index].timed = !judge->untimed;
    judge->slack = 0;
    judge->cursor = group != index ? group : index + 1;
    judge->near_miss = (struct mismatch){0};
    cursor_find_candidates(judge);
}

const struct candidate *cursor_required(const struct judge *judge)
{
    const struct candidate *candidate = judge->candidates;
    for (size_t left = judge->candidate_count; left > 1; left--, candidate++) {
        const struct step *step = candidate_step(judge, candidate);
        if (!step->optional && step->kind != STEP_NEVER && cursor_observes(judge, step))
            break;
    }
    return candidate;
}

bool cursor_drop_unproven(struct judge *judge)
{
    const struct step *due = candidate_step(judge, cursor_required(judge));
    const uint32_t lost = cursor_is_unproven(judge, due) ? step_reach(due) & ~judge->disproven : 0;
    /* A terminal that reports no display cannot be expected to take the user's actions. */
    judge->disproven |= lost | (lost & REACH_DISPLAY ? REACH_USER : 0);
    cursor_find_candidates(judge);
    return lost != 0;
}

const struct step *judge_expected_by(const struct judge *judge, const struct observer *observer)
{
    for (size_t i = 0; i < judge->candidate_count && judge->verdict == VERDICT_OPEN; i++) {
        const struct step *step = candidate_step(judge, &judge->candidates[i]);
        if (step_types[step->kind].expectation && judge_observer(judge, step) == observer &&
            cursor_observes(judge, step))
            return step;
    }
    return NULL;
}

const struct step *judge_next(const struct judge *judge, enum step_kind kind)
{
    if (kind == STEP_REPLY && judge->retried)
        return judge->retried;
    for (size_t i = 0; i < judge->candidate_count && judge->verdict == VERDICT_OPEN; i++) {
        const struct step *step = candidate_step(judge, &judge->candidates[i]);
        if (judge->candidates[i].gated)
            continue;
        /* A reply without data is also the one that must signal a command that follows it. */
        if (kind == STEP_COMMAND && step->kind == STEP_REPLY)
            while (step->kind == STEP_REPLY || step->kind == STEP_CARD)
                step++;
        if (step->kind == kind)
            return step;
    }
    return NULL;
}

static const struct step *first_stimulus(const struct judge *judge, bool playable)
{
    for (size_t i = 0; i < judge->candidate_count && judge->verdict == VERDICT_OPEN; i++) {
        const struct step *step = candidate_step(judge, &judge->candidates[i]);
        if (step_is_stimulus(step) && cursor_observes(judge, step) && !judge->candidates[i].gated &&
            !(playable && sight_capture_of(judge, step)))
            return step;
    }
    return NULL;
}

const struct step *judge_stimulus(const struct judge *judge)
{
    return first_stimulus(judge, false);
}

const struct step *judge_playable(const struct judge *judge)
{
    return first_stimulus(judge, true);
}

bool judge_skips_captured(const struct judge *judge, const struct step *step)
{
    for (size_t i = 0; i < judge->candidate_count; i++) {
        const struct step *option = candidate_step(judge, &judge->candidates[i]);
        if (option < step && option->kind != STEP_NEVER && cursor_observes(judge, option) &&
            sight_capture_of(judge, option))
            return true;
    }
    return false;
}

const struct step *judge_question(const struct judge *judge)
{
    if (judge->verdict != VERDICT_OPEN)
        return NULL;
    for (size_t i = 0; i < judge->cursor; i++)
        if (judge->outcomes[i].mark == MARK_UNOBSERVED && cursor_requires(judge, i) &&
            needs_operator(judge, i))
            return &judge->sequence->steps[i];
    for (size_t i = 0; i < judge->candidate_count; i++)
        if (needs_operator(judge, judge->candidates[i].index))
            return candidate_step(judge, &judge->candidates[i]);
    return NULL;
}

bool judge_complete(const struct judge *judge)
{
    for (size_t i = 0; i < judge->candidate_count; i++)
        if (candidate_step(judge, &judge->candidates[i])->kind == STEP_END)
            return true;
    return false;
}
