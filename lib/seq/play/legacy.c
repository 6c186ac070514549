#include "lib/seq/play/legacy.h"

#include "lib/base/build.h"

struct run_legacy legacy_of(struct arena *arena, const struct judge *judge)
{
    return (struct run_legacy){judge->selection, judge->channels,
                               judge->screen ? value_add_copy(arena, NULL, NULL, judge->screen) : NULL};
}

/* TS 23.040 clause 9.2.3.6: each message has the reference of the one before, plus 1, modulo 256. */
const struct sequence *legacy_renumber(struct arena *arena, const struct sequence *sequence,
                                       uint8_t messages_sent)
{
    if (!messages_sent)
        return sequence;
    struct sequence *copy = arena_copy(arena, sequence, sizeof *sequence);
    copy->steps = arena_copy(arena, sequence->steps, (sequence->count + 1) * sizeof *sequence->steps);
    for (struct step *step = copy->steps; step->kind != STEP_END; step++) {
        const struct value *reference =
            step->kind == STEP_TO_NETWORK ? value_get(step->detail, "reference") : NULL;
        if (value_is(reference, VALUE_INT))
            step->detail = MAP_OF(arena, ALL_OF(step->detail),
                                  INT("reference", (uint8_t)(reference->number + messages_sent)));
    }
    return copy;
}

void legacy_pass_on(const struct run_legacy *legacy, struct judge *judge)
{
    judge->selection = legacy->selection;
    judge->channels = legacy->channels;
    judge->screen = legacy->screen;
}
