/* What stk has only in words: steps for the operator, initial conditions, and the gaps of an import. */
#include "lib/seq/judge/internal.h"

static const struct step *unconfirmed_prose(const struct judge *judge, size_t end)
{
    for (size_t i = 0; i < end; i++) {
        const struct step *step = &judge->sequence->steps[i];
        const enum mark mark = judge->outcomes[i].mark;
        if (step_is_prose(step) && !step->optional && mark != MARK_PASS && mark != MARK_NOT_TAKEN)
            return step;
    }
    return NULL;
}

const char *prose_excuse(const struct judge *judge, size_t index)
{
    const struct sequence *sequence = judge->sequence;
    const struct step *step = unconfirmed_prose(judge, index);
    if (sequence->gap)
        return sequence->gap;
    if (step)
        return arena_printf(judge->arena, "nobody observed step %zu", step->number);
    if (value_count(sequence->conditions) && !judge->settings.attended)
        return "nobody has seen to its initial conditions";
    return NULL;
}
