#include "lib/seq/play/witness.h"

#include "lib/base/words.h"
#include "lib/seq/judge/judge.h"

size_t witness_find(struct arena *arena, const struct value *question, const struct value *seen, size_t from,
                    const char **note)
{
    const enum step_kind kind =
        text_is(value_get_text(question, "to"), "user") ? STEP_DISPLAY : STEP_TO_NETWORK;
    /* Whatever else happens belongs to the other steps, which we are not told. */
    const struct step anything = {kind, .detail = value_add_map(arena, NULL, NULL)};
    struct step steps[] = {{kind, 1, .detail = value_get(question, "detail")}, {STEP_END}};
    const struct sequence sequence = {.steps = steps, .count = 1, .allowed = &anything, .allowed_count = 1};
    struct observer witness = {.reach = REACH_REPORTED};
    struct judge judge;
    struct error ignored;
    size_t position = 0, found = 0;
    if (!steps[0].detail || !pattern_check(steps[0].detail, &ignored))
        return 0;
    judge_start(&judge, arena, &sequence, NULL, (struct judge_settings){{{&witness}, 1}});
    VALUE_EACH (event, seen) {
        if (++position <= from || found)
            continue;
        judge_event(&judge, &(struct event){step_event_kind(steps), .detail = event});
        found = judge.outcomes[0].mark == MARK_PASS ? position : 0;
        if (found || !text_is(value_get_text(event, "kind"), "idle"))
            *note = pattern_words(arena, event);
    }
    judge_free(&judge);
    return found;
}
