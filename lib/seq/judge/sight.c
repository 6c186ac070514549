#include "lib/base/words.h"
#include "lib/seq/judge/internal.h"

const struct observer *sight_capture(const struct judge *judge)
{
    const struct observers *observers = &judge->settings.observers;
    for (size_t i = 0; i < observers->count; i++)
        if (observers->of[i]->only_sees)
            return observers->of[i];
    return NULL;
}

const struct observer *sight_capture_of(const struct judge *judge, const struct step *step)
{
    const struct observer *observer = step_reach(step) == REACH_NETWORK ? judge_observer(judge, step) : NULL;
    return observer && observer->only_sees ? observer : NULL;
}

bool sight_guards(const struct judge *judge)
{
    for (const struct step *step = judge->sequence->steps; step->kind != STEP_END; step++)
        if (step->kind == STEP_NEVER && sight_capture_of(judge, step))
            return true;
    return false;
}

bool sight_take(struct judge *judge, const struct event *event)
{
    struct sight_state *sight = &judge->sight;
    const struct value *watching = value_get(event->detail, "watching"),
                       *shows = value_get(event->detail, "shows");
    const bool cell = value_get_true(event->detail, "observed");
    if (reach_of_event(event->kind) != REACH_NETWORK || !(watching || shows || cell))
        return false;
    const char *why = value_get_text(event->detail, "why");
    if (watching)
        sight->blind = value_true(watching)
                           ? NULL
                           : arena_strdup(judge->arena, why ? why : "the network was not watched");
    if (shows)
        sight->shows = value_add_copy(judge->arena, NULL, NULL, shows);
    if (cell)
        sight->cell = value_add_copy(judge->arena, NULL, NULL, event->detail);
    judge_settle(judge);
    return true;
}

/* ---- Cells ---- */

static bool is_cell(const struct judge *judge, const struct step *step)
{
    return step_is(step, STEP_FROM_NETWORK, "CELL") && !judge_observer(judge, step);
}

/* MATCH_OTHER if the step asks for more than signalling tells. An attach is always signalled, and S1AP does
 * not tell NB-IoT from E-UTRAN. */
static enum match match_cell(struct judge *judge, const struct step *step)
{
    enum match found = MATCH_SAME;
    VALUE_EACH (wanted, step->detail) {
        const struct value *seen = value_get(judge->sight.cell, wanted->key);
        if (text_is(wanted->key, "attach"))
            continue;
        if (!seen || (text_is(value_text(wanted), "nb_iot") && text_is(value_text(seen), "e_utran")))
            found = MATCH_OTHER;
        else if (!pattern_matches(&judge->scratch, wanted, seen))
            return MATCH_DIFFERS;
    }
    return found;
}

/* A cell shows only when the terminal next signals, so its step is passed over, and confirmed later. */
static void follow_cells(struct judge *judge)
{
    bool latest = true;
    for (size_t i = cursor_required(judge)->index; i-- > 0;) {
        struct outcome *outcome = &judge->outcomes[i];
        if (!is_cell(judge, &judge->sequence->steps[i]) || outcome->mark == MARK_NOT_TAKEN)
            continue;
        /* The last test's cell may have confirmed the step, so it is checked again if the radio changes. */
        const struct value *radio = value_get(judge->sequence->steps[i].detail, "radio");
        if (!outcome->confirmed ||
            (latest && radio && !value_equal(radio, value_get(judge->sight.cell, "radio")))) {
            const enum match found = match_cell(judge, &judge->sequence->steps[i]);
            outcome->confirmed = found == MATCH_SAME;
            outcome->contradicted = found == MATCH_DIFFERS && (latest || outcome->contradicted);
            outcome->settled |= outcome->confirmed;
        }
        latest = false;
    }
}

/* ---- Blind times ---- */

static bool hide(struct judge *judge, size_t index)
{
    if (judge->outcomes[index].unseen || !sight_capture_of(judge, &judge->sequence->steps[index]))
        return false;
    judge->outcomes[index].unseen = true;
    judge_keep_reason(judge, &judge->sight.reason, "%s", judge->sight.blind);
    return true;
}

/* A capture need not reach back to the terminal's start-up. */
static bool is_in_force(const struct judge *judge, size_t index)
{
    const struct step *guard = &judge->sequence->steps[index];
    const struct candidate *due = cursor_required(judge);
    const enum step_kind kind = candidate_step(judge, due)->kind;
    return guard->target <= due->index && (judge->cursor <= index || guard->to_the_end) &&
           (judge->started || kind == STEP_WAIT || kind == STEP_END);
}

static bool hide_more(struct judge *judge)
{
    bool more = false;
    for (size_t i = 0; i < judge->sequence->count; i++)
        more |= judge->sequence->steps[i].kind == STEP_NEVER && is_in_force(judge, i) && hide(judge, i);
    for (size_t i = 0; i < judge->candidate_count; i++)
        more |= candidate_step(judge, &judge->candidates[i])->kind != STEP_NEVER &&
                hide(judge, judge->candidates[i].index);
    return more;
}

void sight_apply(struct judge *judge)
{
    while (judge->sight.blind && hide_more(judge))
        cursor_find_candidates(judge);
    if (!judge->sight.cell)
        return;
    follow_cells(judge);
    cursor_find_candidates(judge);
}

/* Whether a real network does it by itself: it grants what the terminal has just asked for. */
static bool is_routine_answer(const struct judge *judge, const struct step *step)
{
    const struct event_type *answer = event_type_of(EVENT_FROM_NETWORK, step->detail);
    const struct step *before = step;
    while (before > judge->sequence->steps && (--before)->kind != STEP_TO_NETWORK &&
           before->kind != STEP_FROM_NETWORK)
        continue;
    const struct event_type *request =
        before->kind == STEP_TO_NETWORK ? event_type_of(EVENT_TO_NETWORK, before->detail) : NULL;
    if (!answer || !request || request->topic != answer->topic || request->role == ROLE_ROUTINE ||
        answer->topic == TOPIC_DATA)
        return answer && answer->role == ROLE_ROUTINE && request && request->topic == answer->topic;
    return answer->role != ROLE_REQUEST && (answer->role != ROLE_RELEASE || request->role == ROLE_RELEASE ||
                                            value_get(step->detail, "result"));
}

bool sight_lacks(const struct judge *judge, const struct step *step)
{
    if (!step->number || step_reach(step) != REACH_NETWORK)
        return false;
    return judge->outcomes[step - judge->sequence->steps].unseen ||
           (judge->settings.attended && step_is_stimulus(step) && sight_capture_of(judge, step) &&
            !is_routine_answer(judge, step));
}

/* ---- What that means for the verdict ---- */

static bool is_unproven(const struct judge *judge, const struct step *step)
{
    const struct observer *observer = sight_capture_of(judge, step);
    const struct step *subject = step_subject(step);
    return observer && observer->proves &&
           !observer->proves(judge->sight.shows, step_event_kind(step), subject->detail);
}

static const char wrong_interface[] =
    "the capture has had no signalling of that kind; is it on the right interface?";

const char *sight_excuse(struct judge *judge, size_t index)
{
    const struct step *steps = judge->sequence->steps;
    if (steps[index].kind != STEP_NEVER && is_unproven(judge, &steps[index]))
        return wrong_interface;
    for (size_t i = 0; i < index; i++) {
        const struct outcome *outcome = &judge->outcomes[i];
        if (outcome->contradicted && judge->sight.cell)
            return arena_printf(judge->arena, "the terminal was not on the cell of step %zu, but on radio %s",
                                steps[i].number, value_get_text(judge->sight.cell, "radio"));
        if (outcome->unseen && outcome->mark == MARK_UNOBSERVED && step_is_stimulus(&steps[i]))
            return arena_printf(judge->arena, "nobody saw what the network did in step %zu", steps[i].number);
    }
    return NULL;
}

void sight_conclude(struct judge *judge)
{
    for (size_t i = 0; i < judge->sequence->count; i++) {
        const struct step *step = &judge->sequence->steps[i];
        struct outcome *outcome = &judge->outcomes[i];
        if (outcome->confirmed && outcome->mark == MARK_UNOBSERVED) {
            outcome->mark = MARK_PASS;
            outcome->observer = "capture";
        }
        if (step->kind != STEP_NEVER || outcome->mark != MARK_PASS || outcome->settled)
            continue;
        if (is_unproven(judge, step))
            judge_keep_reason(judge, &judge->sight.reason, "%s", wrong_interface);
        outcome->unseen |= is_unproven(judge, step);
        outcome->mark = outcome->unseen ? MARK_UNOBSERVED : MARK_PASS;
    }
}

const char *sight_explanation(const struct judge *judge)
{
    const bool captured = sight_capture(judge) != NULL;
    for (size_t i = 0; i < judge->sequence->count; i++)
        if (judge->outcomes[i].unseen &&
            (judge->outcomes[i].mark == MARK_UNOBSERVED || judge->outcomes[i].mark == MARK_NOT_REACHED))
            return judge->sight.reason;
    for (size_t i = 0; i < judge->sequence->count && captured; i++) {
        const struct step *step = &judge->sequence->steps[i];
        const struct outcome *outcome = &judge->outcomes[i];
        if (outcome->mark != MARK_UNOBSERVED || step_reach(step) != REACH_NETWORK || outcome->confirmed ||
            step->optional)
            continue;
        if (judge->sight.blind)
            return judge->sight.blind;
        return arena_printf(judge->arena,
                            outcome->contradicted ? "the capture shows another cell than that of step %zu"
                                                  : "the capture cannot show all of step %zu",
                            step->number);
    }
    return NULL;
}
