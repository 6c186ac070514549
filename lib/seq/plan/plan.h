/* From a named sequence to the one that will run: its variant, the device's answers and the card. */
#ifndef STK_SEQ_PLAN_PLAN_H
#define STK_SEQ_PLAN_PLAN_H

#include "lib/card/card.h"
#include "lib/seq/plan/step.h"
#include "lib/seq/plan/unused.h"

struct planner {
    struct catalogue catalogue;
    const struct ics *declared;  /* The user's ICS, or NULL. */
    const struct ics *reference; /* The reference terminal's. */
    bool fill_gaps;              /* The terminal is ours, so we may answer what the user's ICS leaves open. */
    const char *overlay;         /* A file that is laid over each card, or NULL. */
    struct bytes overlay_text;
    struct loaded_profile *profiles;
    struct name_survey survey;
};

enum plan_status {
    PLAN_READY,
    PLAN_SKIPPED,   /* It does not apply. */
    PLAN_UNDECIDED, /* The ICS leaves open something that it needs. */
    PLAN_BROKEN,    /* The sequence has a mistake. */
};

struct plan {
    const struct entry *entry;
    struct sequence sequence;
    const struct card_profile *profile;
};

/* `ics` is a name or a file, or NULL. */
bool planner_start(struct planner *planner, struct arena *arena, const char *ics, struct error *error);
/* Reads the file now, so that a mistake in it shows before any sequence. */
bool planner_set_overlay(struct planner *planner, const char *path, struct error *error);
/* For any status but the first, the error gives the reason. `plan->entry` is always set. */
enum plan_status plan_make(struct planner *planner, struct arena *arena, const struct choice *choice,
                           struct plan *plan, struct error *error);
/* A card with the sequence's initial files. NULL on failure, which plan_make() has ruled out. */
struct card *plan_card(const struct plan *plan, struct arena *arena, struct error *error);

#endif
