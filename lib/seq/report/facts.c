/* What every form of a report says before its results: what was tested, and what a reader must not miss. */
#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/seq/report/origin.h"
#include "lib/seq/report/report.h"

enum {
    MOST_NAMED = 8, /* A longer list is cut short, and counted. */
};

const char *list_words(struct arena *arena, const struct value *list)
{
    struct buf words = {.arena = arena};
    VALUE_EACH (item, list)
        if (value_text(item))
            buf_printf(&words, "%s%s", words.len ? ", " : "", item->text);
    return words.len ? buf_text(&words) : NULL;
}

static void add_once(struct lookup *seen, struct value *list, const char *text)
{
    if (text && !lookup_find(seen, bytes_of_text(text)))
        lookup_add(seen, bytes_of_text(text), value_add_text(seen->arena, list, NULL, text));
}

struct value *report_distinct(const struct report *report, const char *key)
{
    struct value *list = value_add_list(report->arena, NULL, NULL);
    struct lookup seen = {.arena = report->arena};
    VALUE_EACH (result, report->results) {
        add_once(&seen, list, value_get_text(result, key));
        VALUE_EACH (item, value_get(result, key))
            add_once(&seen, list, value_text(item));
    }
    return list;
}

static const char *briefly(struct arena *arena, const struct value *list)
{
    const struct value *first = value_first(list);
    if (!first || !first->next || value_count(list) <= MOST_NAMED)
        return list_words(arena, list);
    return arena_printf(arena, "%s, %s and %zu more", first->text, first->next->text, value_count(list) - 2);
}

const char *report_started(const struct report *report, bool last)
{
    const char *found = NULL;
    VALUE_EACH (result, report->results) {
        const char *started = value_get_text(result, "started");
        if (started && (!found || (strcmp(started, found) > 0) == last))
            found = started;
    }
    return found;
}

static const char *time_words(const struct report *report)
{
    const char *first = report_started(report, false), *last = report_started(report, true);
    return !first || text_is(first, last) ? first : arena_printf(report->arena, "%s to %s", first, last);
}

static const char *sessions_words(const struct report *report)
{
    size_t shared = 0;
    VALUE_EACH (result, report->results)
        shared += value_get(result, "session") != NULL;
    return shared
               ? arena_printf(report->arena, "%zu sequence%s began in a session that an earlier one had used",
                              shared, plural(shared))
               : NULL;
}

static const char *background_words(const struct report *report)
{
    size_t count = 0;
    VALUE_EACH (result, report->results)
        count += value_count(value_get(result, "background")) > 0;
    return count ? arena_printf(report->arena, "the terminal's own traffic, in %zu sequence%s", count,
                                plural(count))
                 : NULL;
}

static const char *completeness(const struct report *report)
{
    if (!report->ics)
        return "not checked; --ics does that";
    return arena_printf(report->arena, "%zu applicable test%s not run and %zu undecided, by %s and TS %s",
                        value_count(report->not_run), plural(value_count(report->not_run)),
                        value_count(report->undecided), report->ics_name,
                        list_words(report->arena, report->specs));
}

struct value *report_facts(const struct report *report)
{
    struct arena *arena = report->arena;
    const char *terminals = briefly(arena, report_distinct(report, "terminal"));
    const char *declared = briefly(arena, report_distinct(report, "ics"));
    return MAP_OF(arena, TEXT("Terminal", terminals ? terminals : "not recorded"),
                  TEXT("Link", briefly(arena, report_distinct(report, "link"))),
                  TEXT("Time", time_words(report)),
                  TEXT("stk", briefly(arena, report_distinct(report, "stk"))),
                  TEXT("ICS", declared    ? declared
                              : terminals ? "none was given to the runs"
                                          : "not recorded"),
                  TEXT("Overlay", briefly(arena, report_distinct(report, "overlay"))),
                  TEXT("Sessions", sessions_words(report)), TEXT("Set aside", background_words(report)),
                  TEXT("Table B.1", briefly(arena, report_distinct(report, "refs"))),
                  TEXT("Missing", completeness(report)));
}

static const char *no_condition_words(const struct report *report)
{
    struct value *ids = value_add_list(report->arena, NULL, NULL);
    VALUE_EACH (gap, report->no_condition)
        value_add_shared(report->arena, ids, NULL, value_get(gap, "id"));
    return arena_printf(report->arena,
                        "Table B.1 does not say whether these tests apply, and they were not run: %s. "
                        "They do not count as missing; run them by name if you want them.",
                        briefly(report->arena, ids));
}

struct value *report_warnings(const struct report *report)
{
    struct arena *arena = report->arena;
    struct value *warnings = value_add_list(arena, NULL, NULL);
    const size_t total = value_count(report->results);
    size_t built_in = 0, other_ics = 0;
    VALUE_EACH (result, report->results) {
        built_in += result_is_built_in(result);
        other_ics += report->ics && value_get(result, "stk") &&
                     !text_is(value_get_text(result, "ics_hash"), report->ics_hash);
    }
    if (built_in == total)
        value_add_text(arena, warnings, NULL, "The terminal was stk's built-in one. No device was tested.");
    else if (built_in)
        value_add_text(
            arena, warnings, NULL,
            arena_printf(arena,
                         "For %zu of the %zu results the terminal was stk's built-in one, not a device.",
                         built_in, total));
    if (report->mixed || value_count(report_distinct(report, "terminal")) > (built_in ? 2 : 1))
        value_add_text(arena, warnings, NULL,
                       "The results name several terminals. Give one device one name with --device.");
    if (other_ics)
        value_add_text(arena, warnings, NULL,
                       arena_printf(arena, "%zu result%s did not come from a run with the answers of %s.",
                                    other_ics, plural(other_ics), report->ics_name));
    else if (value_count(report_distinct(report, "ics_hash")) > 1)
        value_add_text(arena, warnings, NULL, "The runs did not all have the same ICS answers.");
    if (value_count(report->no_condition))
        value_add_text(arena, warnings, NULL, no_condition_words(report));
    return warnings;
}

const char *report_score(const struct report *report)
{
    const struct value *totals = report_totals(report);
    const int64_t skipped = value_get_int(totals, "skipped", 0);
    struct buf words = {.arena = report->arena};
    buf_printf(&words, "%d of %d passed", (int)value_get_int(totals, "pass", 0),
               (int)(value_get_int(totals, "total", 0) - skipped));
    if (skipped)
        buf_printf(&words, ", %d skipped", (int)skipped);
    if (value_count(report->not_run))
        buf_printf(&words, ", %zu not run", value_count(report->not_run));
    if (value_count(report->undecided))
        buf_printf(&words, ", %zu undecided", value_count(report->undecided));
    return buf_text(&words);
}
