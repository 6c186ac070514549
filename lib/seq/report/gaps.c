/* What table B.1 asks of the device, and the results do not have. */
#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/seq/report/origin.h"
#include "lib/seq/report/report.h"

/* A result's id may add a variant's letter to the row's. It must be the variant that the table chooses. */
static bool is_of_row(const struct value *result, const struct ics_row *row, const char *variant)
{
    const char *id = value_get_text(result, "id");
    if (!text_starts(id, row->id) || text_is(value_get_text(result, "provenance"), "custom"))
        return false;
    const char *letter = id + strlen(row->id);
    return !*letter || (variant ? text_is(letter, variant) : *letter >= 'A' && *letter <= 'Z');
}

/* Beside a real terminal, the built-in one fills no gap. A sequence that skipped itself has said why, but
 * that holds only for the ICS that it had. */
static bool was_run(const struct report *report, const struct ics_row *row, const char *variant,
                    bool has_real_terminal)
{
    for (const struct report_entry *entry = report_family(report, id_family(report->arena, row->id)); entry;
         entry = entry->next_of_family) {
        const struct value *result = entry->result;
        if (!is_of_row(result, row, variant) || (has_real_terminal && result_is_built_in(result)))
            continue;
        const bool only_candidate = variant || text_is(value_get_text(result, "id"), row->id);
        if (result_verdict(result) != VERDICT_SKIPPED ||
            (only_candidate && text_is(value_get_text(result, "ics_hash"), report->ics_hash)))
            return true;
    }
    return false;
}

static void check_table(struct report *report, enum ics_spec spec, bool has_real_terminal)
{
    struct arena *arena = report->arena;
    const struct ics_row *row;
    value_add_text(arena, report->specs, NULL, ics_spec_name(spec));
    for (size_t i = 0; (row = ics_row_at(report->tables, spec, i)); i++) {
        const struct ics_result asked = ics_evaluate(arena, report->ics, row);
        if (asked.status == ICS_NOT_APPLICABLE)
            continue;
        const bool open = asked.status == ICS_UNKNOWN, unanswered = open && asked.missing->first;
        if (!unanswered && was_run(report, row, asked.variant, has_real_terminal))
            continue;
        value_append(unanswered ? report->undecided
                     : open     ? report->no_condition
                                : report->not_run,
                     NULL,
                     MAP_OF(arena, TEXT("id", row->id), TEXT("ref", row->ref), TEXT("title", row->title),
                            TEXT("status", ics_status_name(asked.status)),
                            ONLY_IF(unanswered, VALUE("missing", asked.missing))));
    }
}

void report_find_gaps(struct report *report, enum ics_spec chosen)
{
    bool has_real_terminal = false, named[ICS_SPEC_COUNT] = {false};
    VALUE_EACH (result, report->results) {
        has_real_terminal |= value_get(result, "terminal") && !result_is_built_in(result);
        for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++)
            named[spec] |= text_is(value_get_text(result, "spec"), ics_spec_name(spec));
    }
    named[ICS_31117] |= !named[ICS_31124];
    report->ics_hash = origin_ics_hash(report->arena, report->ics);
    report->specs = value_add_list(report->arena, NULL, NULL);
    report->not_run = value_add_list(report->arena, NULL, NULL);
    report->undecided = value_add_list(report->arena, NULL, NULL);
    report->no_condition = value_add_list(report->arena, NULL, NULL);
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++)
        if (chosen == ICS_BOTH_SPECS ? named[spec] : chosen == spec)
            check_table(report, spec, has_real_terminal);
}

const char *gap_cause(struct arena *arena, const struct value *gap)
{
    const struct value *missing = value_get(gap, "missing");
    if (!missing)
        return text_is(value_get_text(gap, "status"), "O")
                   ? "it is optional for this device, and was not run"
                   : "it is mandatory for this device, and was not run";
    return arena_printf(arena, "the ICS does not answer %s", list_words(arena, missing));
}
