/* The Test Anything Protocol, version 13. Inconclusive is "not ok". */
#include "lib/base/build.h"
#include "lib/base/json.h"
#include "lib/seq/report/report.h"

/* A bare # would start a directive, and "# TODO" excuses a failure. */
static void write_text(struct writer *out, struct arena *arena, const char *text)
{
    struct writer safe = writer_to_memory(arena);
    writer_safe(&safe, bytes_of_text(text ? text : ""));
    for (const char *at = buf_text(&safe.buf); *at; at++) {
        if (*at == '#' || *at == '\\')
            writer_char(out, '\\');
        writer_char(out, *at);
    }
}

/* JSON's scalars are YAML's too. */
static void write_member(struct writer *out, const struct value *member)
{
    if (!member || member->type >= VALUE_LIST)
        return;
    writer_printf(out, "  %s: ", member->key);
    value_write_line(out, member);
}

static void write_diagnosis(struct writer *out, struct arena *arena, const struct value *result)
{
    static const char *const keys[] = {"step", "field", "expected", "got"};
    static const char *const origin[] = {"terminal", "started", "session"};
    writer_puts(out, "  ---\n");
    write_member(out, value_get(result, "verdict"));
    write_member(out, value_get(result, "reason"));
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        write_member(out, value_get(value_get(result, "failure"), keys[i]));
    for (size_t i = 0; i < COUNT_OF(origin); i++)
        write_member(out, value_get(result, origin[i]));
    write_member(out, MAP_OF(arena, TEXT("refs", list_words(arena, value_get(result, "refs"))))->first);
    writer_puts(out, "  ...\n");
}

static void write_test(struct writer *out, struct arena *arena, size_t number, const struct value *result)
{
    const enum verdict verdict = result_verdict(result);
    const bool ok = verdict == VERDICT_PASS || verdict == VERDICT_SKIPPED;
    const char *const remarks[] = {result_narrowing(result), result_attempts(arena, result),
                                   verdict == VERDICT_INCONCLUSIVE ? verdict_name(verdict) : NULL};
    const char *title = value_get_text(result, "title");
    writer_printf(out, "%s %zu - ", ok ? "ok" : "not ok", number);
    write_text(out, arena,
               arena_printf(arena, "%s%s%s (%s", value_get_text(result, "id"), title && *title ? " " : "",
                            title ? title : "", value_get_text(result, "provenance")));
    for (size_t i = 0; i < COUNT_OF(remarks); i++)
        if (remarks[i])
            writer_printf(out, "; %s", remarks[i]);
    writer_char(out, ')');
    if (verdict == VERDICT_SKIPPED) {
        writer_puts(out, " # SKIP ");
        write_text(out, arena, value_get_text(result, "reason"));
    }
    writer_char(out, '\n');
    if (!ok || value_get(result, "terminal"))
        write_diagnosis(out, arena, result);
}

static void write_comment(struct writer *out, struct arena *arena, const char *text)
{
    writer_puts(out, "# ");
    write_text(out, arena, text);
    writer_char(out, '\n');
}

static void write_gaps(struct writer *out, struct arena *arena, size_t *number, const struct value *gaps)
{
    VALUE_EACH (gap, gaps)
        writer_printf(out, "not ok %zu - %s (%s; inconclusive): %s\n", ++*number, value_get_text(gap, "id"),
                      value_get_text(gap, "ref"), gap_cause(arena, gap));
}

void report_write_tap(struct writer *out, const struct report *report)
{
    size_t number = 0;
    writer_printf(out, "TAP version 13\n1..%zu\n",
                  value_count(report->results) + value_count(report->problems) +
                      value_count(report->not_run) + value_count(report->undecided));
    VALUE_EACH (warning, report_warnings(report))
        write_comment(out, report->arena, warning->text);
    VALUE_EACH (fact, report_facts(report))
        write_comment(out, report->arena, arena_printf(report->arena, "%s: %s", fact->key, fact->text));
    VALUE_EACH (result, report->results)
        write_test(out, report->arena, ++number, result);
    write_gaps(out, report->arena, &number, report->not_run);
    write_gaps(out, report->arena, &number, report->undecided);
    VALUE_EACH (problem, report->problems) {
        writer_printf(out, "not ok %zu - unreadable: ", ++number);
        write_text(out, report->arena, problem->text);
        writer_char(out, '\n');
    }
}
