/* The totals, and whatever is not a plain pass: for people, and as one line of JSON. */
#include "lib/base/build.h"
#include "lib/base/fold.h"
#include "lib/base/json.h"
#include "lib/base/utf8.h"
#include "lib/base/words.h"
#include "lib/seq/report/report.h"

static const enum style styles[] = {[VERDICT_PASS] = STYLE_GOOD,
                                    [VERDICT_FAIL] = STYLE_BAD,
                                    [VERDICT_INCONCLUSIVE] = STYLE_WARNING,
                                    [VERDICT_SKIPPED] = STYLE_DIM};

void report_write_json(struct writer *out, const struct report *report)
{
    struct arena *arena = report->arena;
    struct value *results = value_add_list(arena, NULL, NULL);
    VALUE_EACH (result, report->results) {
        struct value *brief = MAP_OF(arena, ALL_OF(result));
        value_remove(brief, "steps");
        if (!result_attempts(arena, result))
            value_remove(brief, "attempts");
        value_append(results, NULL, brief);
    }
    value_write_line(
        out, MAP_OF(arena, TEXT("verdict", verdict_name(report_verdict(report))),
                    ALL_OF(report_totals(report)), VALUE("problems", report->problems),
                    TEXT("ics", report->ics_name), VALUE("warnings", report_warnings(report)),
                    VALUE("terminals", report_distinct(report, "terminal")),
                    TEXT("started", report_started(report, false)),
                    TEXT("last_started", report_started(report, true)),
                    VALUE("stk", report_distinct(report, "stk")), VALUE("specs", report->specs),
                    VALUE("not_run", report->not_run), VALUE("undecided", report->undecided),
                    ONLY_IF(value_count(report->no_condition), VALUE("no_condition", report->no_condition)),
                    VALUE("families", report_by_family(report)),
                    VALUE("provenances", report_by_provenance(report)), VALUE("results", results)));
}

static void write_remark(struct writer *out, const char *remark)
{
    if (!remark)
        return;
    writer_spaces(out, 4);
    writer_styled(out, STYLE_WARNING, remark);
    writer_char(out, '\n');
}

static void write_facts(struct writer *out, const struct report *report)
{
    VALUE_EACH (warning, report_warnings(report))
        fold_text(out, 0, STYLE_WARNING, warning->text);
    VALUE_EACH (fact, report_facts(report))
        fold_text(out, writer_column(out, STYLE_DIM, fact->key, strlen("Table B.1") + 2), STYLE_PLAIN,
                  fact->text);
    writer_char(out, '\n');
}

/* A line for each family, since a campaign that has just begun has hundreds. */
static void write_gaps(struct writer *out, struct arena *arena, const char *heading, const struct value *gaps)
{
    if (!value_count(gaps))
        return;
    struct value *questions = value_add_list(arena, NULL, NULL);
    const char *family = NULL;
    writer_styled(out, STYLE_WARNING, heading);
    writer_char(out, '\n');
    VALUE_EACH (gap, gaps) {
        const char *own = result_family(arena, gap), *id = value_get_text(gap, "id");
        if (!text_is(own, family)) {
            if (family)
                fold_end(out);
            writer_spaces(out, 2);
            fold_start(out, 2);
        }
        writer_puts(out, text_is(own, family) ? ", " : "");
        writer_puts(out, text_is(own, family) ? strchr(id, '/') + 1 : id);
        family = own;
        VALUE_EACH (item, value_get(gap, "missing"))
            if (!value_lists(questions, item->text))
                value_add_text(arena, questions, NULL, item->text);
    }
    fold_end(out);
    if (questions->first)
        fold_text(out, 0, STYLE_DIM,
                  arena_printf(arena, "The ICS does not answer %s.", list_words(arena, questions)));
    writer_char(out, '\n');
}

static void write_exceptions(struct writer *out, const struct report *report)
{
    bool any = report->problems != NULL;
    VALUE_EACH (problem, report->problems) {
        writer_styled(out, STYLE_BAD, "✗ unreadable  ");
        writer_styled(out, STYLE_PLAIN, problem->text);
        writer_char(out, '\n');
    }
    VALUE_EACH (result, report->results) {
        const enum verdict verdict = result_verdict(result);
        bool notable = verdict == VERDICT_FAIL || verdict == VERDICT_INCONCLUSIVE;
        VALUE_EACH (attempt, value_get(result, "attempts"))
            notable |= verdict_of(attempt->text) != verdict;
        if (!notable)
            continue;
        any = true;
        write_result_line(out, result);
        const char *refs = list_words(report->arena, value_get(result, "refs"));
        write_remark(out, refs ? arena_printf(report->arena, "table B.1: %s", refs) : NULL);
        write_remark(out, result_narrowing(result));
        write_remark(out, result_attempts(report->arena, result));
    }
    writer_puts(out, any ? "\n" : "");
}

static void write_table(struct writer *out, struct arena *arena, const char *heading,
                        const struct value *groups, size_t width)
{
    writer_column(out, STYLE_BOLD, heading, width);
    writer_styled(out, STYLE_DIM, "  pass  fail  inconclusive  skipped");
    writer_char(out, '\n');
    VALUE_EACH (group, groups) {
        writer_column(out, STYLE_PLAIN, group->key, width);
        for (enum verdict verdict = VERDICT_PASS; verdict <= VERDICT_SKIPPED; verdict++) {
            const int number = (int)value_get_int(group, verdict_name(verdict), 0);
            writer_styled(out, number ? styles[verdict] : STYLE_DIM,
                          arena_printf(arena, "%*d", (int)strlen(verdict_name(verdict)) + 2, number));
        }
        const int narrowed = (int)value_get_int(group, "narrowed", 0);
        if (narrowed)
            writer_styled(out, STYLE_WARNING,
                          arena_printf(arena, "  (%d on the card interface only)", narrowed));
        writer_char(out, '\n');
    }
    writer_char(out, '\n');
}

void report_write_summary(struct writer *out, const struct report *report)
{
    const struct value *families = report_by_family(report), *totals = report_totals(report);
    const enum verdict overall = report_verdict(report);
    size_t width = strlen("Provenance");
    VALUE_EACH (family, families) {
        const size_t own = utf8_width(bytes_of_text(family->key));
        width = own > width ? own : width;
    }
    write_facts(out, report);
    write_exceptions(out, report);
    write_gaps(out, report->arena, "Applicable, but not run:", report->not_run);
    write_gaps(out, report->arena, "Undecided:", report->undecided);
    write_table(out, report->arena, "Family", families, width);
    write_table(out, report->arena, "Provenance", report_by_provenance(report), width);
    writer_styled(out, styles[overall], verdict_name(overall));
    writer_printf(out, ": %s", report_score(report));
    writer_puts(out, value_get_int(totals, "narrowed", 0) ? ", with narrowed verdicts" : "");
    writer_puts(out, report->problems ? ", and some input is unreadable\n" : "\n");
}
