#include "lib/seq/play/carry_over.h"

#include "lib/base/build.h"

struct carry_over carry_over_of(struct arena *arena, const struct judge *judge)
{
    return (struct carry_over){judge->selection, judge->channels,
                               judge->screen ? value_add_copy(arena, NULL, NULL, judge->screen) : NULL};
}

/* TS 23.040 clause 9.2.3.6: each message has the reference of the one before, plus 1, modulo 256. */
const struct sequence *carry_over_renumber(struct arena *arena, const struct sequence *sequence,
                                           uint8_t messages_sent)
{
    if (!messages_sent)
        return sequence;
    struct sequence *copy = sequence_copy(arena, sequence);
    for (struct step *step = copy->steps; step->kind != STEP_END; step++) {
        const struct value *reference =
            step->kind == STEP_TO_NETWORK ? value_get(step->detail, "reference") : NULL;
        if (value_is(reference, VALUE_INT))
            step->detail = MAP_OF(arena, ALL_OF(step->detail),
                                  INT("reference", (uint8_t)(reference->number + messages_sent)));
    }
    return copy;
}

void carry_over_apply(const struct carry_over *carried, struct judge *judge)
{
    judge->selection = carried->selection;
    judge->channels = carried->channels;
    judge->screen = carried->screen;
}
