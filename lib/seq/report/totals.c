/* The verdicts of a report, counted. */
#include "lib/base/build.h"
#include "lib/seq/report/report.h"

static struct value *no_totals(struct arena *arena)
{
    return MAP_OF(arena, INT("total", 0), INT("pass", 0), INT("fail", 0), INT("inconclusive", 0),
                  INT("skipped", 0), INT("narrowed", 0));
}

static void count(struct value *totals, const struct value *result)
{
    value_get_mutable(totals, "total")->number++;
    value_get_mutable(totals, verdict_name(result_verdict(result)))->number++;
    value_get_mutable(totals, "narrowed")->number += result_narrowing(result) != NULL;
}

static void count_in_group(struct lookup *by_name, struct value *groups, const char *name,
                           const struct value *result)
{
    struct value *totals = (struct value *)lookup_find(by_name, bytes_of_text(name));
    if (!totals) {
        totals = no_totals(by_name->arena);
        value_append(groups, name, totals);
        lookup_add(by_name, bytes_of_text(name), totals);
    }
    count(totals, result);
}

struct value *report_totals(const struct report *report)
{
    struct value *totals = no_totals(report->arena);
    VALUE_EACH (result, report->results)
        count(totals, result);
    return totals;
}

struct value *report_by_family(const struct report *report)
{
    struct value *groups = value_add_map(report->arena, NULL, NULL);
    struct lookup by_name = {.arena = report->arena};
    VALUE_EACH (result, report->results)
        count_in_group(&by_name, groups, result_family(report->arena, result), result);
    return groups;
}

struct value *report_by_provenance(const struct report *report)
{
    struct value *groups = value_add_map(report->arena, NULL, NULL);
    struct lookup by_name = {.arena = report->arena};
    VALUE_EACH (result, report->results)
        count_in_group(&by_name, groups, value_get_text(result, "provenance"), result);
    return groups;
}

enum verdict report_verdict(const struct report *report)
{
    const struct value *totals = report_totals(report);
    if (report->problems || value_get_int(totals, "fail", 0))
        return VERDICT_FAIL;
    if (value_get_int(totals, "inconclusive", 0) || value_count(report->not_run) ||
        value_count(report->undecided))
        return VERDICT_INCONCLUSIVE;
    return value_get_int(totals, "pass", 0) ? VERDICT_PASS : VERDICT_SKIPPED;
}
