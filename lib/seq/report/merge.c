/* Results that are added to a report, of which one stands for each sequence. */
#include "lib/base/build.h"
#include "lib/seq/report/origin.h"
#include "lib/seq/report/report.h"

enum {
    MOST_SEQUENCES = 5000,
    MOST_RESULTS = 100000,
};

struct family {
    struct report_entry *first, *last;
};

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

static struct value *earlier_result(const struct report *report, const char *key, const struct value *result)
{
    const struct report_entry *entry = lookup_find(&report->by_key, bytes_of_text(key));
    while (entry && !are_comparable(entry->result, result))
        entry = entry->next_of_key;
    return entry ? entry->result : NULL;
}

static void add_entry(struct report *report, const char *key, struct value *result)
{
    struct report_entry *entry = ARENA_NEW(report->arena, struct report_entry);
    value_append(report->results, NULL, result);
    *entry = (struct report_entry){result, value_count(report->results)};

    struct report_entry *last = (struct report_entry *)lookup_find(&report->by_key, bytes_of_text(key));
    while (last && last->next_of_key)
        last = last->next_of_key;
    if (last)
        last->next_of_key = entry;
    else
        lookup_add(&report->by_key, bytes_of_text(key), entry);

    const char *name = result_family(report->arena, result);
    struct family *family = (struct family *)lookup_find(&report->by_family, bytes_of_text(name));
    if (!family) {
        family = ARENA_NEW(report->arena, struct family);
        lookup_add(&report->by_family, bytes_of_text(name), family);
    }
    *(family->last ? &family->last->next_of_family : &family->first) = entry;
    family->last = entry;
}

const struct report_entry *report_family(const struct report *report, const char *name)
{
    const struct family *family = lookup_find(&report->by_family, bytes_of_text(name));
    return family ? family->first : NULL;
}

bool report_add(struct report *report, const struct value *result, struct error *error)
{
    struct arena *arena = report->arena;
    if (!result_check(result, error))
        return false;
    if (!report->results) {
        report->results = value_add_list(arena, NULL, NULL);
        report->by_key = report->by_family = (struct lookup){.arena = arena};
    }
    const char *key = result_key(arena, value_get_text(result, "id"), value_get_text(result, "provenance"));
    struct value *kept = earlier_result(report, key, result);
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
        const struct value *before = value_get(kept, "terminal"), *now = value_get(result, "terminal");
        report->mixed |= before && now && !value_equal(before, now);
        merged->next = kept->next;
        *kept = *merged;
    } else {
        add_entry(report, key, merged);
    }
    return true;
}

void report_add_problem(struct report *report, const char *message)
{
    if (!report->problems)
        report->problems = value_add_list(report->arena, NULL, NULL);
    value_add_text(report->arena, report->problems, NULL, arena_strdup(report->arena, message));
}
