#include "lib/seq/plan/step.h"

#include "lib/base/words.h"
#include "lib/event/vocabulary.h"

const struct step_type step_types[] = {
    [STEP_COMMAND] = {"command", "uicc", "terminal"},
    [STEP_RESPONSE] = {"response", "terminal", "uicc", .expectation = true},
    [STEP_ENVELOPE] = {"envelope", "terminal", "uicc", .expectation = true},
    [STEP_REPLY] = {"reply", "uicc", "terminal"},
    [STEP_PROFILE] = {"profile", "terminal", "uicc", REACH_APDU, true},
    [STEP_APDU] = {"apdu", "terminal", "uicc", REACH_APDU, true},
    [STEP_RESET] = {"reset", "terminal", "uicc", REACH_APDU, true},
    [STEP_DISPLAY] = {"display", "terminal", "user", REACH_DISPLAY, true},
    [STEP_SCREEN] = {"screen", "terminal", "user", REACH_DISPLAY, true},
    [STEP_USER] = {"user", "user", "terminal", REACH_USER},
    [STEP_TO_NETWORK] = {"network", "terminal", "network", REACH_NETWORK, true},
    [STEP_FROM_NETWORK] = {"network", "network", "terminal", REACH_NETWORK},
    [STEP_WAIT] = {"wait"},
    [STEP_NEVER] = {"never", "terminal"},
    [STEP_CARD] = {"card", "uicc"},
    [STEP_FILE] = {"file", "terminal", "uicc", REACH_APDU, true},
    [STEP_POLLS] = {"polls", "terminal", "uicc", REACH_APDU, true},
    [STEP_PROSE_SEEN] = {"prose", "terminal", NULL, REACH_OPERATOR, true},
    [STEP_PROSE_DONE] = {"prose", NULL, "terminal", REACH_OPERATOR},
    [STEP_END] = {0},
};

uint32_t step_reach(const struct step *step)
{
    const struct step *subject = step_subject(step);
    /* Like a display, it is then left out when only the card interface is judged. */
    const bool off_the_card =
        step_is_prose(step) && !text_is(step_party(step, "from"), "uicc") &&
        (text_is(step_party(step, "to"), "user") || text_is(step_party(step, "to"), "network"));
    return step_types[subject->kind].reach | (off_the_card ? REACH_DISPLAY : 0);
}

const char *step_party(const struct step *step, const char *side)
{
    const struct step *subject = step_subject(step);
    const char *given = step_is_prose(step) ? value_get_text(step->source, side) : NULL;
    return given                   ? given
           : text_is(side, "from") ? step_types[subject->kind].from
                                   : step_types[subject->kind].to;
}

enum event_kind step_event_kind(const struct step *step)
{
    static const enum event_kind kinds[STEP_END + 1] = {
        [STEP_RESET] = EVENT_RESET,           [STEP_DISPLAY] = EVENT_DISPLAY,
        [STEP_SCREEN] = EVENT_DISPLAY,        [STEP_USER] = EVENT_USER,
        [STEP_TO_NETWORK] = EVENT_TO_NETWORK, [STEP_FROM_NETWORK] = EVENT_FROM_NETWORK,
    };
    return kinds[step_subject(step)->kind];
}

const char *step_name(const struct step *step)
{
    if (step->messages)
        return value_get_text(step->messages->first, "type");
    return value_get_text(step->detail, event_name_key(step_event_kind(step)));
}

bool step_is(const struct step *step, enum step_kind kind, const char *name)
{
    return step->kind == kind && text_is(step_name(step), name);
}

bool display_is_tone(const struct value *detail)
{
    return text_is(value_get_text(detail, "kind"), "tone");
}

struct sequence *sequence_copy(struct arena *arena, const struct sequence *sequence)
{
    struct sequence *copy = arena_copy(arena, sequence, sizeof *sequence);
    copy->steps = arena_copy(arena, sequence->steps, (sequence->count + 1) * sizeof *sequence->steps);
    return copy;
}
