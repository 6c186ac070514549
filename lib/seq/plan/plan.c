#include "lib/seq/plan/plan.h"

#include "lib/base/build.h"
#include "lib/base/file.h"
#include "lib/base/words.h"
#include "lib/seq/catalogue/history.h"
#include "lib/seq/plan/overlay.h"
#include "lib/seq/plan/slips.h"

struct loaded_profile {
    struct loaded_profile *next;
    const char *name;
    const struct card_profile *profile, *overlaid; /* The same, without an overlay. */
};

bool planner_start(struct planner *planner, struct arena *arena, const char *ics, struct error *error)
{
    const struct ics_tables *tables = ics_tables_load(arena, error);
    *planner = (struct planner){.catalogue = {.arena = arena, .tables = tables}};
    return tables && (planner->reference = ics_load(arena, tables, "reference", error)) &&
           (!ics || (planner->declared = ics_load(arena, tables, ics, error)));
}

static const struct loaded_profile *profile_named(struct planner *planner, const char *name,
                                                  struct error *error)
{
    for (const struct loaded_profile *loaded = planner->profiles; loaded; loaded = loaded->next)
        if (text_is(loaded->name, name))
            return loaded;
    struct arena *arena = planner->catalogue.arena;
    name = arena_strdup(arena, name);
    const struct card_profile *profile = card_profile_load(arena, name, error);
    const struct card_profile *overlaid =
        profile && planner->overlay
            ? card_profile_overlay(arena, profile, planner->overlay, planner->overlay_text, error)
            : profile;
    if (!overlaid)
        return NULL;
    struct loaded_profile *loaded = ARENA_NEW(arena, struct loaded_profile);
    *loaded = (struct loaded_profile){planner->profiles, name, profile, overlaid};
    return planner->profiles = loaded;
}

bool planner_set_overlay(struct planner *planner, const char *path, struct error *error)
{
    planner->overlay = path;
    return file_read_text(planner->catalogue.arena, path, &planner->overlay_text, error) &&
           profile_named(planner, "default", error);
}

struct card *plan_card(const struct plan *plan, struct arena *arena, struct error *error)
{
    struct card *card = card_new(arena, plan->profile);
    VALUE_EACH (changes, plan->sequence.files)
        if (!card_change(card, changes, error))
            return NULL;
    return card;
}

static enum plan_status broken(const struct entry *entry, struct error *error)
{
    error_prefix(error, "%s: %s", entry->file, entry->id);
    return PLAN_BROKEN;
}

/* The row that named it; else that of TS 31.117, unless only TS 31.124 has one for the release. */
static const struct ics_row *row_for(const struct planner *planner, struct arena *arena,
                                     const struct choice *choice, const struct entry *entry)
{
    const struct ics_row *found = choice->row;
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT && !choice->row; spec++) {
        const struct ics_row *row = ics_row_in(planner->catalogue.tables, spec, entry->id);
        row = row ? row : ics_row_in(planner->catalogue.tables, spec, entry->test);
        if (row && (!planner->declared || ics_evaluate(arena, planner->declared, row).condition))
            return row;
        found = found ? found : row;
    }
    return found;
}

static bool applies(struct arena *arena, const struct ics *ics, const struct ics_row *row,
                    struct error *error)
{
    const struct ics_result result = ics_evaluate(arena, ics, row);
    if (result.status != ICS_NOT_APPLICABLE)
        return true;
    const char *needs = ics_row_needs(row, ics_release(ics));
    if (!result.condition)
        return FAIL(error, "it is not for this release");
    return FAIL(error, "it does not apply: %s%s%s", result.condition, needs ? ", for a terminal with " : "",
                needs ? needs : "");
}

/* `given` is the ICS that must meet the entry's preconditions; without one, an ICS is made that does. */
static enum plan_status choose_ics(const struct planner *planner, struct arena *arena,
                                   const struct choice *choice, const struct entry *entry,
                                   const struct ics *given, struct tested_device *device, struct error *error)
{
    const struct ics_row *row = row_for(planner, arena, choice, entry);
    const char *required;
    if (!entry_requirements(arena, entry, &required, error))
        return broken(entry, error);
    *device = (struct tested_device){arena, given, .assumed = !planner->declared && !planner->fill_gaps};
    if (given && row && !applies(arena, given, row, error))
        return PLAN_SKIPPED;
    if (!given || planner->fill_gaps) {
        const struct ics *fitting = ics_meeting(arena, planner->reference, row, required, error);
        if (!fitting)
            return broken(entry, error);
        device->ics = given ? ics_filled(arena, given, fitting) : fitting;
    }
    bool holds = true;
    if (required && !device_holds(device, required, &holds, error))
        return device->undeclared ? PLAN_UNDECIDED : broken(entry, error);
    if (!holds)
        error_set(error, "it needs %s", required);
    return holds ? PLAN_READY : PLAN_SKIPPED;
}

static enum plan_status choose_variant(const struct planner *planner, struct arena *arena,
                                       const struct choice *choice, struct plan *plan,
                                       struct tested_device *device, struct error *error)
{
    const struct ics *given = planner->declared ? planner->declared : planner->reference;
    enum plan_status outcome = PLAN_SKIPPED;
    struct error reason;
    const char *test = choice->entry->test;
    for (const struct entry *entry = choice->entry; entry && text_is(entry->test, test);
         entry = entry->next) {
        const enum plan_status status = choose_ics(planner, arena, choice, entry, given, device, &reason);
        if (entry == choice->entry || status != PLAN_SKIPPED) {
            outcome = status;
            *error = reason;
            plan->entry = entry;
        }
        if (status == PLAN_READY || status == PLAN_BROKEN)
            return status;
    }
    return planner->declared ? outcome : choose_ics(planner, arena, choice, plan->entry, NULL, device, error);
}

/* Steps name files as people do; events name them by path. */
static bool resolve_file(struct arena *arena, const struct card *card, struct step *step, struct error *error)
{
    const struct value *name = step->kind == STEP_APDU ? value_get(step->detail, "file") : NULL;
    const char *text = value_text(name), *path = text ? card_path(card, text) : NULL;
    if (path)
        step->detail = MAP_OF(arena, ALL_OF(step->detail), TEXT("file", path));
    else if (name)
        return FAIL(error, "the card has no file %s", pattern_words(arena, name));
    VALUE_EACH (file, step->kind == STEP_FILE ? step->detail : NULL)
        if (!card_path(card, file->key))
            return FAIL(error, "the card has no file \"%s\"", file->key);
    return !step->forbidden || resolve_file(arena, card, step->forbidden, error);
}

/* Finds a mistake in the card's files, or in a name, before the terminal is involved. */
static bool check_card(struct planner *planner, struct arena *arena, struct plan *plan, struct error *error)
{
    struct card *card = plan_card(plan, arena, error);
    if (!card)
        return FAIL_IN(error, "files");
    for (struct step *step = plan->sequence.steps; step->kind != STEP_END; step++)
        if ((step->kind == STEP_CARD && !card_change(card, step->detail, error)) ||
            !resolve_file(arena, card, step, error))
            return FAIL_IN(error, "step %zu", step->number);
    return slips_find(arena, &plan->sequence, card,
                      unused_names(arena, &planner->catalogue, plan->entry, &planner->survey), error);
}

/* Steps are matched with the source's numbers by their kind and order. Where this device has more or fewer of
 * a kind, those stay without. */
static void number_steps(struct sequence *sequence, const struct value *numbers)
{
    VALUE_EACH (kind, numbers) {
        size_t count = 0;
        for (const struct step *step = sequence->steps; step->kind != STEP_END; step++)
            count += step->number && text_is(step_types[step->kind].name, kind->key);
        const struct value *number = count == value_count(kind) ? kind->first : NULL;
        for (struct step *step = sequence->steps; number && step->kind != STEP_END; step++) {
            if (step->number && text_is(step_types[step->kind].name, kind->key)) {
                step->source_step = *number->text ? number->text : NULL;
                number = number->next;
            }
        }
    }
}

enum plan_status plan_make(struct planner *planner, struct arena *arena, const struct choice *choice,
                           struct plan *plan, struct error *error)
{
    struct tested_device *device = ARENA_NEW(arena, struct tested_device);
    *plan = (struct plan){.entry = choice->entry};
    if (choice->entry->is_void) {
        error_set(error, "it is void in the imported edition");
        return PLAN_SKIPPED;
    }
    const enum plan_status status =
        choice->any_variant
            ? choose_variant(planner, arena, choice, plan, device, error)
            : choose_ics(planner, arena, choice, choice->entry, planner->declared, device, error);
    if (status != PLAN_READY)
        return status;
    if (!sequence_compile(arena, plan->entry, device, &plan->sequence, error))
        return device->undeclared ? PLAN_UNDECIDED : PLAN_BROKEN;
    number_steps(&plan->sequence, history_step_numbers(&planner->catalogue, plan->entry));
    const struct loaded_profile *loaded = profile_named(planner, plan->sequence.card, error);
    if (!loaded || (planner->overlay &&
                    !overlay_steps(arena, &plan->sequence, loaded->profile, loaded->overlaid, error)))
        return broken(plan->entry, error);
    plan->profile = loaded->overlaid;
    return check_card(planner, arena, plan, error) ? PLAN_READY : broken(plan->entry, error);
}
