#include "lib/seq/report/result.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/seq/judge/cursor.h"
#include "lib/seq/plan/needs.h"
#include "lib/seq/plan/wording.h"
#include "lib/seq/report/parameters.h"

static const char *const verdict_names[] = {
    [VERDICT_OPEN] = "open",       [VERDICT_PASS] = "pass",
    [VERDICT_FAIL] = "fail",       [VERDICT_INCONCLUSIVE] = "inconclusive",
    [VERDICT_SKIPPED] = "skipped",
};

const char *verdict_name(enum verdict verdict)
{
    return verdict_names[verdict];
}

enum verdict verdict_of(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(verdict_names); i++)
        if (text_is(verdict_names[i], name))
            return (enum verdict)i;
    return VERDICT_OPEN;
}

/* In what the terminal's message may differ from `expected_hex`. */
static void add_allowances(struct arena *arena, struct value *value, const struct step *step)
{
    static const char *const keys[] = {"ignore", "check", "may_omit", "absent"};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (value_get(step->source, keys[i]))
            value_add_shared(arena, value, keys[i], value_get(step->source, keys[i]));
    struct value *others = step->messages->first->next ? value_add_list(arena, value, "other_hex") : NULL;
    for (const struct value *other = step->messages->first->next; other; other = other->next) {
        struct bytes bytes;
        struct error ignored;
        if (cat_encode(arena, other, CAT_DETECT, &bytes, &ignored))
            value_add_bytes(arena, others, NULL, bytes);
    }
}

struct value *step_value(struct arena *arena, const struct step *step)
{
    const struct step *subject = step_subject(step);
    const bool is_message = step->kind <= STEP_PROFILE;
    const bool sent = step->kind == STEP_COMMAND || step->kind == STEP_REPLY;
    struct value *value = MAP_OF(
        arena, INT("step", step->number), TEXT("kind", step_types[step->kind].name),
        TEXT("from", step_party(step, "from")), TEXT("to", step_party(step, "to")),
        TEXT("source_step", step->source_step), TEXT("text", step_words(arena, step)),
        ONLY_IF(step->optional, BOOL("optional", true)), ONLY_IF(step->branch, INT("branch", step->branch)),
        TEXT("note", value_get_text(step->source, "note")),
        ONLY_IF(sent && step->bytes.len, DATA("hex", step->bytes)),
        ONLY_IF(step->messages && !sent, DATA("expected_hex", step->bytes)),
        ONLY_IF(!is_message, VALUE("detail", subject->detail)));
    if (step->messages && !sent)
        add_allowances(arena, value, step);
    if (step->duration)
        value_add_real(arena, value, "seconds", in_seconds(step->duration));
    return value;
}

struct value *step_result(struct arena *arena, const struct judge *judge, const struct step *step)
{
    static const char *const statuses[] = {
        [MARK_NOT_REACHED] = "not_reached",
        [MARK_PASS] = "pass",
        [MARK_FAIL] = "fail",
        [MARK_NOT_TAKEN] = "not_taken",
        [MARK_UNOBSERVED] = "unobserved",
    };
    const struct outcome *outcome = &judge->outcomes[step - judge->sequence->steps];
    const struct observation *seen = &outcome->observation;
    const bool observed = outcome->mark == MARK_PASS || outcome->mark == MARK_FAIL;
    const bool left_out = outcome->mark == MARK_UNOBSERVED && !cursor_counts(judge, step);
    struct value *value = step_value(arena, step);
    value_add_text(arena, value, "status", left_out ? "not_judged" : statuses[outcome->mark]);
    const struct observer *observer = judge_observer(judge, step);
    const char *watcher = observer && observer->name ? observer->name : "link";
    if (observed)
        value_add_text(arena, value, "observer", outcome->observer ? outcome->observer : watcher);
    if (outcome->remark)
        value_add_text(arena, value, "remark", outcome->remark);
    if (observed && outcome->timed && !outcome->settled)
        value_add_real(arena, value, "t", in_seconds(outcome->time));
    if (seen->bytes.len)
        value_set(arena, value, DATA("hex", seen->bytes));
    else if (seen->detail && step_types[step->kind].expectation && value_count(seen->detail))
        value_add_shared(arena, value, "got", seen->detail);
    return value;
}

struct value *result_without_run(struct arena *arena, const struct entry *entry, enum verdict verdict,
                                 const char *reason)
{
    return MAP_OF(arena, TEXT("id", entry->id), TEXT("verdict", verdict_name(verdict)),
                  TEXT("provenance", entry->provenance), TEXT("title", entry->title),
                  TEXT("source", entry->source), TEXT("reason", reason),
                  VALUE("steps", value_add_list(arena, NULL, NULL)));
}

struct value *result_of_run(struct arena *arena, const struct judge *judge)
{
    const struct sequence *sequence = judge->sequence;
    const char *reason = judge->reason || !judge->intervention
                             ? judge->reason
                             : arena_printf(arena, "note that %s", judge->intervention);
    struct value *result = result_without_run(arena, sequence->entry, judge->verdict, reason);
    struct value *steps = value_remove(result, "steps");
    if (judge->settings.apdu_only)
        value_add_text(arena, result, "observe", "apdu");
    if (judge->settings.non_removable)
        value_add_bool(arena, result, "non_removable", true);
    if (sequence->bip_server)
        value_add_text(arena, result, "bip_server", sequence->bip_server);
    if (value_count(sequence->conditions))
        value_add_shared(arena, result, "conditions", sequence->conditions);
    if (sequence->device->assumed)
        value_add_bool(arena, result, "ics_assumed", true);
    if (value_count(judge->background.list))
        value_add_shared(arena, result, "background", judge->background.list);
    if (value_count(sequence->slips))
        value_add_shared(arena, result, "problems", sequence->slips);
    if (judge->verdict == VERDICT_FAIL)
        value_append(result, "failure",
                     MAP_OF(arena, INT("step", sequence->steps[judge->stopped_at].number),
                            TEXT("field", judge->failure.field), TEXT("expected", judge->failure.expected),
                            TEXT("got", judge->failure.got)));
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++) {
        if (step->kind == STEP_PROFILE && value_get_true(step->detail, "agrees_with_ics"))
            value_set(arena, result, TEXT("coverage", device_profile_coverage(sequence->device)));
        if (step->number)
            value_append(steps, NULL, step_result(arena, judge, step));
    }
    const struct value *setup = needs_conditions(arena, sequence, true);
    value_set(arena, result, ONLY_IF(setup->first, VALUE("setup", setup)));
    value_append(result, "steps", steps);
    return result;
}

struct value *plan_value(struct arena *arena, const struct catalogue *catalogue, const struct plan *plan)
{
    struct value *shown = entry_value(catalogue, arena, plan->entry);
    value_set(arena, shown, TEXT("card", plan->sequence.card));
    value_set(arena, shown, ONLY_IF(value_count(plan->sequence.files), VALUE("files", plan->sequence.files)));
    value_set(arena, shown, TEXT("note", plan->entry->note));
    value_set(
        arena, shown,
        ONLY_IF(value_count(plan->sequence.conditions), VALUE("conditions", plan->sequence.conditions)));
    value_set(arena, shown, TEXT("partial", plan->sequence.gap));
    value_append(shown, "needs", needs_of(arena, &plan->sequence));
    value_append(shown, "setup", needs_conditions(arena, &plan->sequence, false));
    struct value *steps = value_add_list(arena, shown, "steps");
    for (const struct step *step = plan->sequence.steps; step->kind != STEP_END; step++) {
        if (!step->number)
            continue;
        struct value *value = step_value(arena, step);
        const struct value *parameters = step_parameters(arena, value);
        value_set(arena, value, ONLY_IF(parameters->first, VALUE("parameters", parameters)));
        value_append(steps, NULL, value);
    }
    return shown;
}
