#include "lib/seq/campaign/campaign.h"

#include "lib/base/build.h"
#include "lib/base/clock.h"
#include "lib/base/words.h"
#include "lib/seq/campaign/undo.h"
#include "lib/seq/report/result.h"

enum attempt_end {
    ATTEMPT_WHOLE,       /* It came to its last step, so it is known what it has left. */
    ATTEMPT_BROKEN,      /* Something went wrong, which may come from an earlier sequence. */
    ATTEMPT_UNATTENDED,  /* It broke off after a step that nobody could do or see. */
    ATTEMPT_NOT_STARTED, /* The terminal never came up. */
};

struct attempt {
    struct run run;
    struct value *result;
    enum attempt_end end;
};

void campaign_open(struct campaign *campaign, struct terminal *link, struct run_options run_options,
                   struct campaign_options options)
{
    /* What stk starts itself is up at once. Only a terminal behind a reader is always given time to boot. */
    if (!options.boot_timeout && (options.keep_card || link->fresh_start == FRESH_BY_RESET))
        options.boot_timeout = DEFAULT_BOOT_TIMEOUT;
    *campaign = (struct campaign){options, run_options, link, .arena = campaign->arenas};
    campaign->run_options.boot_timeout = link->patience = options.boot_timeout;
    campaign->run_options.card_stays = options.keep_card;
    if (options.keep_card)
        slot_open(&campaign->slot, link, options.restart, run_options.operator_link, options.boot_timeout);
}

/* A child gets the ICS answers in its environment. */
static bool is_told_options_once(const struct campaign *campaign)
{
    return campaign->link->fresh_start == FRESH_BY_START && !campaign->link->virtual_time;
}

void campaign_order(const struct campaign *campaign, struct planner *planner, struct choices *choices)
{
    sharing_order(planner, choices, is_told_options_once(campaign));
}

static enum attempt_end end_of(const struct run *run)
{
    const struct judge *judge = &run->judge;
    if (run->not_started)
        return ATTEMPT_NOT_STARTED;
    if (judge->verdict == VERDICT_FAIL)
        return ATTEMPT_BROKEN;
    if (judge->verdict == VERDICT_PASS || judge->stopped_at == judge->sequence->count)
        return ATTEMPT_WHOLE;
    for (size_t i = 0; i < judge->stopped_at && !judge->settings.attended; i++)
        if (judge->outcomes[i].mark == MARK_UNOBSERVED && step_is_stimulus(&judge->sequence->steps[i]))
            return ATTEMPT_UNATTENDED;
    return ATTEMPT_BROKEN;
}

static struct value *not_started(struct arena *arena, const struct plan *plan, const char *cause)
{
    struct value *result =
        result_without_run(arena, plan->entry, VERDICT_INCONCLUSIVE, arena_strdup(arena, cause));
    value_add_bool(arena, result, "not_started", true);
    return result;
}

static bool start_run(struct campaign *campaign, struct arena *arena, const struct plan *plan,
                      struct run_options options, struct run *run)
{
    const bool kept = campaign->options.keep_card;
    options.switch_on = kept ? slot_switch_on : NULL;
    return run_start(run, arena, plan, kept ? &campaign->slot.terminal : campaign->link, options);
}

/* False if there is no result. */
static bool attempt_run(struct campaign *campaign, struct arena *arena, const struct plan *plan,
                        struct run_options options, struct attempt *attempt)
{
    struct run *run = &attempt->run;
    const bool began = start_run(campaign, arena, plan, options, run);
    while (began && !clock_interrupted() && run_advance(run))
        continue;
    if (began && campaign->options.keep_card)
        campaign->carried = carry_over_of(campaign->arena, &run->judge);
    if (began)
        run_stop(run);
    if (!began && clock_interrupted())
        return false;
    campaign->error = run->error;
    campaign->unusable =
        (!began || run->unusable) && !campaign->slot.not_restarted && !campaign->link->timed_out;
    if (campaign->unusable)
        return false;
    attempt->end = began && !run->unusable ? end_of(run) : ATTEMPT_NOT_STARTED;
    attempt->result =
        attempt->end == ATTEMPT_NOT_STARTED
            ? not_started(arena, plan, run->not_started ? run->judge.reason : run->error.message)
            : result_of_run(arena, &run->judge);
    return true;
}

/* TS 31.102 clause 4.2.28: the terminal keeps the reference of its last short message there. */
static int64_t last_reference(const struct campaign *campaign, struct arena *arena)
{
    struct error ignored;
    const struct value *file = card_read(campaign->card, arena, "MF/ADF.USIM/EF.SMSS", 0, &ignored);
    return value_int(value_path(file, "value.last_reference"), 0);
}

/* Makes the card that the terminal is to start with, and gives the options for that run. */
static struct run_options prepare_start_up(struct campaign *campaign, struct arena *arena,
                                           const struct plan *plan)
{
    struct run_options options = campaign->run_options;
    campaign->start_ups++;
    if (!campaign->options.keep_card)
        return options;
    /* If the terminal never took the last card, it still has the one before that. */
    if (campaign->slot.card == campaign->card)
        campaign->arena = &campaign->arenas[campaign->arena == campaign->arenas];
    arena_reset(campaign->arena);
    campaign->card =
        options.provisioned ? options.provisioned : plan_card(plan, campaign->arena, &campaign->error);
    campaign->first_reference = last_reference(campaign, arena);
    campaign->slot.next_card = options.card = campaign->card;
    return options;
}

bool campaign_start(struct campaign *campaign, struct arena *arena, const struct plan *plan, struct run *run)
{
    return start_run(campaign, arena, plan, prepare_start_up(campaign, arena, plan), run);
}

static bool run_fresh(struct campaign *campaign, struct arena *arena, const struct plan *plan,
                      struct attempt *attempt)
{
    return attempt_run(campaign, arena, plan, prepare_start_up(campaign, arena, plan), attempt);
}

static bool run_shared(struct campaign *campaign, struct arena *arena, const struct plan *plan,
                       struct run_options options, struct attempt *attempt)
{
    struct carry_over carried = campaign->carried;
    carried.messages_sent = (uint8_t)(last_reference(campaign, arena) - campaign->first_reference);
    campaign->slot.next_card = NULL;
    options.card = campaign->card;
    options.carried = &carried;
    return attempt_run(campaign, arena, plan, options, attempt);
}

/* Whether the terminal is back in its initial conditions. `next` lends its device. */
static bool undo(struct campaign *campaign, struct arena *arena, const struct plan *next)
{
    if (!campaign->undo)
        return true;
    const struct level level = {.map = campaign->undo};
    const char *title = arena_printf(arena, "Takes away what %s has left", campaign->last_id);
    const struct entry entry = {"undo",         "undo",         .title = title, .provenance = "custom",
                                .file = "undo", .level = &level};
    struct plan plan = {&entry};
    struct run_options options = campaign->run_options;
    struct attempt attempt;
    options.apdu_only = true;
    options.observer = NULL;
    campaign->undo = NULL;
    campaign->slot.answer_with = campaign->options.routine_network;
    const bool ran =
        sequence_compile(arena, &entry, next->sequence.device, &plan.sequence, &campaign->error) &&
        run_shared(campaign, arena, &plan, options, &attempt);
    campaign->slot.answer_with = NULL;
    /* A terminal that was lost meanwhile may well come back after a restart. */
    campaign->unusable = false;
    return ran && attempt.end == ATTEMPT_WHOLE;
}

static struct value *summary_of(struct arena *arena, const struct value *result, const char *session)
{
    return MAP_OF(arena, VALUE("verdict", value_get(result, "verdict")), TEXT("session", session),
                  VALUE("failure", value_get(result, "failure")),
                  VALUE("reason", value_get(result, "reason")));
}

static void remember(struct campaign *campaign, struct arena *arena, const struct attempt *attempt,
                     struct sharing sharing)
{
    const bool goes_on = attempt->end == ATTEMPT_WHOLE && !sharing.ends_session;
    const struct value *undoing =
        attempt->end == ATTEMPT_WHOLE ? undo_sequence(arena, &attempt->run.judge) : NULL;
    campaign->setting = goes_on ? arena_strdup(campaign->arena, sharing.setting) : NULL;
    campaign->undo = undoing ? value_add_copy(campaign->arena, NULL, NULL, undoing) : NULL;
    campaign->last_id = arena_strdup(campaign->arena, value_get_text(attempt->result, "id"));
}

struct value *campaign_run(struct campaign *campaign, struct arena *arena, const struct plan *plan)
{
    struct attempt attempt;
    if (!campaign->options.keep_card)
        return run_fresh(campaign, arena, plan, &attempt) ? attempt.result : NULL;
    const struct sharing sharing = sharing_of(arena, &plan->sequence, is_told_options_once(campaign));
    bool shares = campaign->options.share_sessions && !sharing.needs_start &&
                  text_is(campaign->setting, sharing.setting);
    /* A host is not told of a new card, and may not be restarted for it. */
    if (shares || (campaign->link->fresh_start == FRESH_BY_HOST && !campaign->options.restart))
        shares &= undo(campaign, arena, plan);
    if (clock_interrupted())
        return NULL;
    struct value *attempts = value_add_list(arena, NULL, NULL);
    if (shares && run_shared(campaign, arena, plan, campaign->run_options, &attempt)) {
        if (attempt.end == ATTEMPT_WHOLE || attempt.end == ATTEMPT_UNATTENDED || clock_interrupted()) {
            value_add_text(arena, attempt.result, "session", "shared");
            remember(campaign, arena, &attempt, sharing);
            return attempt.result;
        }
        value_append(attempts, NULL, summary_of(arena, attempt.result, "shared"));
    }
    if (!run_fresh(campaign, arena, plan, &attempt))
        return NULL;
    if (attempts->first) {
        value_append(attempts, NULL, summary_of(arena, attempt.result, "fresh"));
        value_set(arena, attempt.result, VALUE("attempts", attempts));
    }
    remember(campaign, arena, &attempt, sharing);
    return attempt.result;
}

void campaign_close(struct campaign *campaign)
{
    if (campaign->options.keep_card)
        campaign->slot.terminal.ops->close(&campaign->slot.terminal);
    for (size_t i = 0; i < COUNT_OF(campaign->arenas); i++)
        arena_free(&campaign->arenas[i]);
}
