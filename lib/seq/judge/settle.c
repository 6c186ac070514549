/* Steps that need no event of their own: waits, changes to the card, and looks at a file or the screen. */
#include "lib/seq/judge/internal.h"
#include "lib/seq/judge/timing.h"

bool judge_files_match(struct judge *judge, const struct step *step, struct mismatch *mismatch)
{
    VALUE_EACH (pattern, step->detail) {
        struct error error;
        const struct value *file = card_read(judge->card, &judge->scratch, pattern->key, 0, &error);
        *mismatch = (struct mismatch){pattern->key, "a file", "none"};
        if (!file)
            return false;
        struct value *parts = value_add_map(&judge->scratch, NULL, NULL),
                     *records = value_add_map(&judge->scratch, parts, "records");
        VALUE_EACH (record, value_get(file, "records"))
            value_add_shared(&judge->scratch, records,
                             arena_printf(&judge->scratch, "%zu", value_count(records) + 1), record);
        VALUE_EACH (part, file)
            value_add_shared(&judge->scratch, parts, part->key, part);
        if (!pattern_match(&judge->scratch, pattern, parts, pattern->key, mismatch))
            return false;
    }
    return true;
}

/* Completes the candidate if it needs no event of its own and its moment has come. */
static bool settle(struct judge *judge, const struct candidate *candidate)
{
    const struct step *step = candidate_step(judge, candidate);
    struct mismatch mismatch;
    struct error error;
    int64_t time = judge->last_step_time;
    if (candidate->gated || !cursor_observes(judge, step))
        return false;
    switch (step->kind) {
    case STEP_WAIT:
        time += step->duration;
        if (judge->now < time)
            return false;
        break;
    case STEP_NEVER:
        if (candidate != judge->candidates)
            return false;
        break;
    case STEP_CARD:
        if (!card_change(judge->card, step->detail, &error))
            judge_inconclusive(judge, candidate->index, "%s", error.message);
        break;
    case STEP_FILE:
        if (!judge_files_match(judge, step, &mismatch))
            return false;
        time = judge->now;
        break;
    case STEP_POLLS:
        timing_judge_polls(judge, candidate->index);
        break;
    case STEP_SCREEN:
        if (!pattern_match(&judge->scratch, step->detail, judge->screen, "", &mismatch))
            judge_fail(judge, candidate->index, mismatch);
        break;
    default:
        return false;
    }
    if (judge->verdict == VERDICT_OPEN)
        cursor_advance(judge, candidate, MARK_PASS, time);
    return true;
}

void judge_settle(struct judge *judge)
{
    for (size_t i = 0; i < judge->candidate_count && judge->verdict == VERDICT_OPEN;) {
        if (i == 0)
            sight_apply(judge);
        i = settle(judge, &judge->candidates[i]) ? 0 : i + 1;
    }
}
