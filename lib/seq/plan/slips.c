#include "lib/seq/plan/slips.h"

#include "lib/base/build.h"
#include "lib/cat/object.h"
#include "lib/coding/apdu.h"
#include "lib/event/spelling.h"
#include "lib/seq/plan/toolkit.h"

enum use {
    USE_REQUIRED, /* A pass shows that the terminal knows the name. */
    USE_FORBIDDEN,
    USE_OTHER,
};

struct finder {
    struct arena *arena;
    struct sequence *sequence;
    struct card *card;
    struct value *slips, *proven;
    struct error *error;
};

static void check_apdu(struct spelling *spelling, const struct value *pattern)
{
    static const char *const accesses[] = {"select", "read", "update"};
    struct value *names = value_add_list(spelling->arena, NULL, NULL),
                 *known = value_add_list(spelling->arena, NULL, NULL);
    for (uint32_t ins = 0; value_get(pattern, "name") && ins <= UINT8_MAX; ins++)
        if (apdu_name((uint8_t)ins))
            value_add_text(spelling->arena, names, NULL, apdu_name((uint8_t)ins));
    for (size_t i = 0; i < COUNT_OF(accesses); i++)
        value_add_text(spelling->arena, known, NULL, accesses[i]);
    spelling_check_words(spelling, "APDU", value_get(pattern, "name"), names);
    spelling_check_words(spelling, "access", value_get(pattern, "access"), known);
}

/* {"a.b": P} as {"a": {"b": P}}. */
static const struct value *nested(struct arena *arena, const char *path, const struct value *pattern)
{
    const size_t length = strcspn(path, ".");
    return MAP_OF(arena, VALUE(arena_copy(arena, path, length),
                               path[length] ? nested(arena, path + length + 1, pattern) : pattern));
}

static void check_paths(struct spelling *spelling, const struct step *step)
{
    struct arena *arena = spelling->arena;
    if (!value_get(step->source, "check") && !value_get(step->source, "ignore") &&
        !value_get(step->source, "may_omit"))
        return;
    struct value *example = value_add_map(arena, NULL, NULL);
    VALUE_EACH (message, step->messages)
        VALUE_EACH (object, value_get(message, "objects"))
            value_add_shared(arena, example, toolkit_object_key(object), object);
    for (enum object_id id = OBJECT_NONE + 1; id < OBJECT_COUNT; id++)
        value_add_map(arena, example, object_types[id].name);
    VALUE_EACH (check, value_get(step->source, "check"))
        spelling_check_like(spelling, nested(arena, check->key, check), example);
    for (const char *const *key = (const char *const[]){"ignore", "may_omit", NULL}; *key; key++)
        VALUE_EACH (path, value_get(step->source, *key))
            spelling_check_like(spelling, nested(arena, path->text, path), example);
}

static void check_names(const struct finder *finder, struct spelling *spelling, const struct step *step)
{
    struct error ignored;
    if (step_is_prose(step))
        return;
    if (step_reach(step) & ~(uint32_t)REACH_APDU)
        spelling_check_event(spelling, step_event_kind(step), step->detail);
    else if (step->kind == STEP_APDU)
        check_apdu(spelling, step->detail);
    else if (step->messages)
        check_paths(spelling, step);
    VALUE_EACH (file, step->kind == STEP_FILE ? step->detail : NULL)
        spelling_check_like(spelling, file, card_read(finder->card, finder->arena, file->key, 0, &ignored));
}

static void add_slip(struct finder *finder, bool mistake, const char *message)
{
    value_append(
        finder->slips, NULL,
        MAP_OF(finder->arena, TEXT("severity", mistake ? "error" : "warning"), TEXT("message", message)));
}

static bool check_step(struct finder *finder, const char *place, const struct step *step, enum use use)
{
    struct spelling spelling = {finder->arena, {.arena = finder->arena}};
    check_names(finder, &spelling, step);
    const struct unknown_name *names = (const struct unknown_name *)(void *)spelling.found.data;
    for (size_t i = 0; i < spelling.found.len / sizeof *names; i++) {
        const char *message =
            arena_printf(finder->arena, "%s: %s: %s", place, step_types[step->kind].name, names[i].message);
        /* A terminal may have names of its own, and a step that requires one shows that it has. */
        const bool empties =
            (use == USE_FORBIDDEN ? !names[i].negated : names[i].negated && !step_is_stimulus(step)) &&
            !value_lists(finder->proven, names[i].name);
        if (use == USE_REQUIRED && !names[i].negated)
            value_add_text(finder->arena, finder->proven, NULL, names[i].name);
        if (empties && names[i].misspelt)
            return FAIL(finder->error, "%s", message);
        if (empties && !finder->sequence->weak_check)
            finder->sequence->weak_check = arena_printf(finder->arena, "a check may be empty: %s", message);
        add_slip(finder, names[i].misspelt || empties, message);
    }
    const struct value *operation = step_is_stimulus(step) ? pattern_operator_within(step->detail) : NULL;
    if (operation)
        add_slip(finder, false,
                 arena_printf(finder->arena, "%s: %s: stk cannot play '%s'; it serves only to judge a log",
                              place, step_types[step->kind].name, operation->key));
    return true;
}

static bool check_steps(struct finder *finder, bool prohibitions)
{
    for (const struct step *step = finder->sequence->steps; step->kind != STEP_END; step++) {
        const bool required = step_types[step->kind].expectation && !step->optional && !step->branch;
        if (step->number && prohibitions == (step->forbidden != NULL) &&
            !check_step(
                finder,
                arena_printf(finder->arena, "step %zu%s", step->number, prohibitions ? ": never" : ""),
                prohibitions ? step->forbidden : step,
                prohibitions ? USE_FORBIDDEN
                : required   ? USE_REQUIRED
                             : USE_OTHER))
            return false;
    }
    return true;
}

bool slips_find(struct arena *arena, struct sequence *sequence, struct card *card, const struct value *unused,
                struct error *error)
{
    struct finder finder = {
        arena, sequence, card, value_add_list(arena, NULL, NULL), value_add_list(arena, NULL, NULL), error};
    sequence->slips = finder.slips;
    VALUE_EACH (name, unused) {
        const char *message = value_get_text(name, "message");
        add_slip(&finder, value_get_true(name, "misspelt"), message);
        if (value_get_true(name, "misspelt") && !sequence->weak_check)
            sequence->weak_check = message;
    }
    for (size_t i = 0; i < sequence->allowed_count; i++)
        if (!check_step(&finder, "allow", &sequence->allowed[i], USE_OTHER))
            return false;
    return check_steps(&finder, false) && check_steps(&finder, true);
}
