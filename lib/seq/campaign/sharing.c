#include "lib/seq/campaign/sharing.h"

#include <stdlib.h>

#include "lib/base/build.h"
#include "lib/base/json.h"
#include "lib/seq/campaign/undo.h"
#include "lib/seq/plan/needs.h"

/* Steps that are about the start-up itself, or that would be met by what the terminal does in one. */
static bool needs_start(const struct sequence *sequence, const struct step *step)
{
    if (step->kind == STEP_PROFILE || step->kind == STEP_APDU || step->kind == STEP_FILE)
        return true;
    return step == needs_first_cell(sequence) &&
           (value_get_true(step->detail, "attach") || value_get_true(step->detail, "off"));
}

/* What the terminal measures in a cell can change while it is on. Each sequence that asks for it sets it. */
static struct value *radio_of(struct arena *arena, const struct step *cell)
{
    static const char *const measured[] = {"message", "frequency",      "pci",       "rsrp", "rsrq", "rxlev",
                                           "bcch",    "timing_advance", "neighbours"};
    struct value *radio = MAP_OF(arena, TEXT("radio", DEFAULT_RADIO), ALL_OF(cell ? cell->detail : NULL));
    for (size_t i = 0; i < COUNT_OF(measured); i++)
        value_remove(radio, measured[i]);
    return radio;
}

struct sharing sharing_of(struct arena *arena, const struct sequence *sequence, bool by_options)
{
    const struct step *cell = needs_first_cell(sequence);
    const struct value *radio = radio_of(arena, cell);
    const struct value *setting =
        MAP_OF(arena, TEXT("card", sequence->card), VALUE("files", sequence->files), VALUE("radio", radio),
               ONLY_IF(by_options, VALUE("options", ics_as_map(arena, sequence->device->ics))));
    struct sharing sharing = {value_json(arena, setting),
                              .goes_late = cell && value_count(cell->detail) > value_count(radio) + 1};
    /* What a person has to set up or do from the standard's words, we can neither repeat nor undo. */
    sharing.needs_start = sharing.ends_session = value_count(sequence->conditions) || sequence->gap;
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++) {
        sharing.needs_start |= needs_start(sequence, step);
        sharing.ends_session |= step != cell && !undo_is_possible(step);
        sharing.goes_late |= step_is(step, STEP_COMMAND, "POLL INTERVAL");
    }
    return sharing;
}

struct place {
    struct choice *choice;
    size_t group, rank, index; /* The groups are numbered from 1, in the order in which they were named. */
};

static int compare_places(const void *left, const void *right)
{
    const struct place *a = left, *b = right;
    const size_t keys[][2] = {{a->group, b->group}, {a->rank, b->rank}, {a->index, b->index}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

/* A session begins with a sequence that needs a start-up anyway, and ends with one that spoils it anyway. */
static size_t rank_of(struct sharing sharing)
{
    if (sharing.needs_start)
        return sharing.ends_session ? 0 : 1;
    return sharing.ends_session ? 4 : sharing.goes_late ? 3 : 2;
}

void sharing_order(struct planner *planner, struct choices *choices, bool by_options)
{
    struct arena arena = {0}, scratch = {0};
    struct place *places = ARENA_ARRAY(&arena, struct place, choices->count);
    struct value *groups = value_add_map(&arena, NULL, NULL);
    size_t count = 0;
    for (struct choice *choice = choices->first; choice; choice = choice->next, count++) {
        struct plan plan;
        struct error ignored;
        arena_reset(&scratch);
        places[count] = (struct place){choice, .index = count};
        if (plan_make(planner, &scratch, choice, &plan, &ignored) != PLAN_READY)
            continue;
        const struct sharing sharing = sharing_of(&scratch, &plan.sequence, by_options);
        if (!value_get(groups, sharing.setting))
            value_add_int(&arena, groups, arena_strdup(&arena, sharing.setting), groups->number + 1);
        places[count].group = (size_t)value_get_int(groups, sharing.setting, 0);
        places[count].rank = rank_of(sharing);
    }
    qsort(places, count, sizeof *places, compare_places);
    struct choice **link = &choices->first;
    for (size_t i = 0; i < count; i++) {
        choices->last = *link = places[i].choice;
        link = &places[i].choice->next;
    }
    *link = NULL;
    arena_free(&scratch);
    arena_free(&arena);
}
