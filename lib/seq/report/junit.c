/* JUnit XML has no word for inconclusive. It is an <error>, since CI servers show a skip as green. */
#include "lib/base/words.h"
#include "lib/seq/report/origin.h"
#include "lib/seq/report/report.h"

static void write_attribute(struct writer *out, const char *name, const char *text)
{
    writer_printf(out, " %s=\"", name);
    writer_markup(out, bytes_of_text(text));
    writer_char(out, '"');
}

static void open_suite(struct writer *out, const char *tag, const char *name, const struct value *totals,
                       size_t problems)
{
    writer_puts(out, tag);
    write_attribute(out, "name", name);
    writer_printf(out, " tests=\"%zu\" failures=\"%d\" errors=\"%zu\" skipped=\"%d\">\n",
                  (size_t)value_get_int(totals, "total", 0) + problems, (int)value_get_int(totals, "fail", 0),
                  (size_t)value_get_int(totals, "inconclusive", 0) + problems,
                  (int)value_get_int(totals, "skipped", 0));
}

static void write_property(struct writer *out, const char *name, const char *text)
{
    if (!text)
        return;
    writer_printf(out, "        <property name=\"%s\"", name);
    write_attribute(out, "value", text);
    writer_puts(out, "/>\n");
}

static void write_case(struct writer *out, struct arena *arena, const struct value *result)
{
    static const char *const properties[] = {"id",      "title",   "verdict",  "provenance",
                                             "source",  "observe", "terminal", "link",
                                             "started", "stk",     "ics",      "session"};
    static const char *const elements[] = {
        [VERDICT_FAIL] = "failure", [VERDICT_INCONCLUSIVE] = "error", [VERDICT_SKIPPED] = "skipped"};
    const enum verdict verdict = result_verdict(result);
    const char *narrowing = result_narrowing(result);
    writer_puts(out, "    <testcase");
    write_attribute(out, "classname", result_family(arena, result));
    /* Few viewers show properties, so the name has what qualifies the verdict. */
    write_attribute(out, "name",
                    arena_printf(arena, "%s (%s%s%s)", value_get_text(result, "id"),
                                 value_get_text(result, "provenance"), narrowing ? ", " : "",
                                 narrowing ? narrowing : ""));
    writer_puts(out, ">\n      <properties>\n");
    for (size_t i = 0; i < COUNT_OF(properties); i++)
        write_property(out, properties[i], value_get_text(result, properties[i]));
    write_property(out, "refs", list_words(arena, value_get(result, "refs")));
    write_property(out, "attempts", result_attempts(arena, result));
    writer_puts(out, "      </properties>\n");
    if (elements[verdict]) {
        struct writer table = writer_to_memory(arena);
        write_result(&table, result, false);
        writer_printf(out, "      <%s", elements[verdict]);
        if (verdict != VERDICT_SKIPPED)
            write_attribute(out, "type", verdict_name(verdict));
        write_attribute(out, "message", result_cause(arena, result));
        writer_char(out, '>');
        writer_markup(out, buf_bytes(&table.buf));
        writer_printf(out, "</%s>\n", elements[verdict]);
    }
    writer_puts(out, "    </testcase>\n");
}

static void write_problems(struct writer *out, const struct value *problems)
{
    size_t number = 0;
    open_suite(out, "  <testsuite", "input", NULL, value_count(problems));
    VALUE_EACH (problem, problems) {
        writer_printf(out,
                      "    <testcase classname=\"input\" name=\"unreadable %zu\"><error type=\"unreadable\"",
                      ++number);
        write_attribute(out, "message", problem->text);
        writer_puts(out, "/></testcase>\n");
    }
    writer_puts(out, "  </testsuite>\n");
}

static void write_gaps(struct writer *out, struct arena *arena, const char *type, const struct value *gaps)
{
    if (!value_count(gaps))
        return;
    open_suite(out, "  <testsuite", text_words(arena, type), NULL, value_count(gaps));
    VALUE_EACH (gap, gaps) {
        writer_puts(out, "    <testcase");
        write_attribute(out, "classname", result_family(arena, gap));
        write_attribute(
            out, "name",
            arena_printf(arena, "%s (%s)", value_get_text(gap, "id"), value_get_text(gap, "ref")));
        writer_printf(out, "><error type=\"%s\"", type);
        write_attribute(out, "message", gap_cause(arena, gap));
        writer_puts(out, "/></testcase>\n");
    }
    writer_puts(out, "  </testsuite>\n");
}

/* The schema has properties in a suite, and not around the suites. */
static void write_facts(struct writer *out, const struct value *warnings, const struct value *facts)
{
    writer_puts(out, "    <properties>\n");
    VALUE_EACH (warning, warnings)
        write_property(out, "Warning", warning->text);
    VALUE_EACH (fact, facts)
        write_property(out, fact->key, fact->text);
    writer_puts(out, "    </properties>\n");
}

void report_write_junit(struct writer *out, const struct report *report)
{
    struct arena scratch = {0};
    writer_puts(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    const struct value *warnings = report_warnings(report), *facts = report_facts(report);
    if (value_lists(report_distinct(report, "terminal"), BUILT_IN_TERMINAL))
        writer_puts(out, "<!-- This has results of stk's built-in terminal, which is no device. -->\n");
    open_suite(out, "<testsuites", "stk", report_totals(report),
               value_count(report->problems) + value_count(report->not_run) + value_count(report->undecided));
    if (report->problems)
        write_problems(out, report->problems);
    VALUE_EACH (family, report_by_family(report)) {
        open_suite(out, "  <testsuite", family->key, family, 0);
        write_facts(out, warnings, facts);
        for (const struct report_entry *entry = report_family(report, family->key); entry;
             entry = entry->next_of_family) {
            arena_reset(&scratch);
            write_case(out, &scratch, entry->result);
        }
        writer_puts(out, "  </testsuite>\n");
    }
    write_gaps(out, &scratch, "not_run", report->not_run);
    write_gaps(out, &scratch, "undecided", report->undecided);
    writer_puts(out, "</testsuites>\n");
    arena_free(&scratch);
}
