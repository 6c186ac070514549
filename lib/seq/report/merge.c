#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/seq/report/origin.h"
#include "lib/seq/report/report.h"

enum {
    RESULT_FORMAT = 1,
    MOST_SEQUENCES = 5000,
    MOST_RESULTS = 100000,
};

enum verdict result_verdict(const struct value *result)
{
    return verdict_of(value_get_text(result, "verdict"));
}

const char *result_family(struct arena *arena, const struct value *result)
{
    const char *id = value_get_text(result, "id");
    return arena_copy(arena, id, strcspn(id, "/"));
}

const char *result_cause(struct arena *arena, const struct value *result)
{
    const struct value *failure = value_get(result, "failure");
    const char *reason = value_get_text(result, "reason"), *field = value_get_text(failure, "field");
    const char *expected = value_get_text(failure, "expected"), *got = value_get_text(failure, "got");
    if (!expected || !got)
        return reason ? reason : "";
    const bool named = field && !text_is(field, "event");
    return arena_printf(arena, "step %d: %s%sexpected %s, got %s%s%s", (int)value_get_int(failure, "step", 0),
                        named ? field : "", named ? ": " : "", expected, got, reason ? "; " : "",
                        reason ? reason : "");
}

const char *result_attempts(struct arena *arena, const struct value *result)
{
    const struct value *attempts = value_get(result, "attempts");
    struct buf words = {.arena = arena};
    buf_printf(&words, "%zu attempts", value_count(attempts));
    VALUE_EACH (attempt, attempts)
        buf_printf(&words, "%s %s", attempt == attempts->first ? ":" : ",", attempt->text);
    return value_count(attempts) > 1 ? buf_text(&words) : NULL;
}

struct value *attempt_sentences(struct arena *arena, const struct value *result)
{
    const struct value *details = value_get(result, "attempt_details");
    const struct value *attempts = details ? details : value_get(result, "attempts");
    struct value *sentences = value_add_list(arena, NULL, NULL);
    VALUE_EACH (attempt,
                value_count(attempts) > 1 && value_is(attempts->first, VALUE_MAP) ? attempts : NULL) {
        const char *unit = value_get(attempt, "packet") ? "packet" : "line",
                   *session = value_get_text(attempt, "session");
        struct buf words = {.arena = arena};
        buf_puts(&words, "attempt");
        if (value_get(attempt, unit))
            buf_printf(&words, " at %s %d", unit, (int)value_get_int(attempt, unit, 0));
        if (session)
            buf_puts(&words, text_is(session, "shared") ? " in a shared session" : " from a fresh start");
        buf_printf(&words, ": %s", verdict_name(result_verdict(attempt)));
        /* The cause of the attempt that stands is in the result itself. */
        if (text_is(session, "shared"))
            buf_printf(&words, "%s%s", value_get(attempt, "failure") ? " in " : ": ",
                       result_cause(arena, attempt));
        else if (value_get(attempt, "failure"))
            buf_printf(&words, " in step %d", (int)value_get_int(value_get(attempt, "failure"), "step", 0));
        value_add_text(arena, sentences, NULL, buf_text(&words));
    }
    return sentences;
}

const char *result_narrowing(const struct value *result)
{
    if (value_get(result, "non_removable"))
        return value_get(result, "observe") ? "card interface only, non-removable UICC"
                                            : "non-removable UICC";
    return value_get(result, "observe") ? "card interface only" : NULL;
}

bool result_check(const struct value *result, struct error *error)
{
    static const char *const keys[] = {"id", "verdict", "provenance"};
    const struct value *format = value_get(result, "format"), *steps = value_get(result, "steps");
    if (format && value_int(format, 0) != RESULT_FORMAT)
        return FAIL(error, "this stk reads results of format %d only", RESULT_FORMAT);
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (!value_get_text(result, keys[i]))
            return FAIL(error, "not a result of 'stk run': it has no '%s'", keys[i]);
    if (result_verdict(result) == VERDICT_OPEN)
        return FAIL(error, "'verdict' is pass, fail, inconclusive or skipped, not '%s'",
                    value_get_text(result, "verdict"));
    if (steps && steps->type != VALUE_LIST)
        return FAIL(error, "'steps' must be a list");
    bool failed = value_get(result, "failure") != NULL;
    VALUE_EACH (step, steps)
        failed |= text_is(value_get_text(step, "status"), "fail");
    return !failed || result_verdict(result) != VERDICT_PASS ||
           FAIL(error, "%s is called a pass, but has a failure", value_get_text(result, "id"));
}

/* Which of two results stands. A whole pass says more than a narrowed one, and a terminal that did not
 * start says nothing. */
static int weight(const struct value *result)
{
    static const int weights[] = {[VERDICT_PASS] = 2, [VERDICT_INCONCLUSIVE] = 4, [VERDICT_FAIL] = 6};
    const enum verdict verdict = result_verdict(result);
    if (verdict == VERDICT_INCONCLUSIVE && value_get_true(result, "not_started"))
        return 1;
    return verdict == VERDICT_SKIPPED ? 0 : weights[verdict] + !result_narrowing(result);
}

/* So that the built-in terminal's pass never takes the place of a device's failure. */
static bool are_comparable(const struct value *a, const struct value *b)
{
    return !value_get(a, "terminal") || !value_get(b, "terminal") ||
           result_is_built_in(a) == result_is_built_in(b);
}

static struct value *earlier_result(const struct report *report, const struct value *result)
{
    const char *id = value_get_text(result, "id"), *provenance = value_get_text(result, "provenance");
    struct value *kept = report->results->first;
    while (kept && !(text_is(value_get_text(kept, "id"), id) &&
                     text_is(value_get_text(kept, "provenance"), provenance) && are_comparable(kept, result)))
        kept = kept->next;
    return kept;
}

bool report_add(struct report *report, const struct value *result, struct error *error)
{
    struct arena *arena = report->arena;
    if (!result_check(result, error))
        return false;
    if (!report->results)
        report->results = value_add_list(arena, NULL, NULL);
    struct value *kept = earlier_result(report, result);
    report->full |=
        ++report->added > MOST_RESULTS || (!kept && value_count(report->results) == MOST_SEQUENCES);
    if (report->full)
        return FAIL(error, "the report is over the limit of %d sequences or %d results", MOST_SEQUENCES,
                    MOST_RESULTS);
    struct value *attempts = kept ? value_remove(kept, "attempts") : value_add_list(arena, NULL, NULL);
    const size_t earlier = value_count(attempts);
    const struct value *own = value_get(result, "attempts");
    VALUE_EACH (attempt, own)
        if (value_get_text(attempt, "verdict"))
            value_add_text(arena, attempts, NULL, verdict_name(result_verdict(attempt)));
    const bool detailed = value_count(attempts) > earlier;
    if (!detailed)
        value_add_text(arena, attempts, NULL, value_get_text(result, "verdict"));
    const bool stands = !kept || report->latest || weight(result) >= weight(kept);
    struct value *merged = MAP_OF(arena, ALL_OF(stands ? result : kept), VALUE("attempts", attempts),
                                  ONLY_IF(stands && detailed, VALUE("attempt_details", own)));
    if (kept) {
        merged->next = kept->next;
        *kept = *merged;
    } else {
        value_append(report->results, NULL, merged);
    }
    return true;
}

void report_add_problem(struct report *report, const char *message)
{
    if (!report->problems)
        report->problems = value_add_list(report->arena, NULL, NULL);
    value_add_text(report->arena, report->problems, NULL, arena_strdup(report->arena, message));
}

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

static void count_in_group(struct arena *arena, struct value *groups, const char *name,
                           const struct value *result)
{
    if (!value_get(groups, name))
        value_append(groups, name, no_totals(arena));
    count(value_get_mutable(groups, name), result);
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
    VALUE_EACH (result, report->results)
        count_in_group(report->arena, groups, result_family(report->arena, result), result);
    return groups;
}

struct value *report_by_provenance(const struct report *report)
{
    struct value *groups = value_add_map(report->arena, NULL, NULL);
    VALUE_EACH (result, report->results)
        count_in_group(report->arena, groups, value_get_text(result, "provenance"), result);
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
