/* A message sequence chart. Each step is a <details> whose summary is the arrow. */
#include "lib/base/words.h"
#include "lib/seq/report/fields.h"
#include "lib/seq/report/html.h"

/* The classes that place a step: between the terminal and another party, or in a box. */
static const char *shape_of(const struct value *step)
{
    static const struct {
        const char *from, *to, *classes;
    } arrows[] = {
        {"uicc", "terminal", "arrow uicc right"},       {"terminal", "uicc", "arrow uicc left"},
        {"terminal", "user", "arrow user right"},       {"user", "terminal", "arrow user left"},
        {"terminal", "network", "arrow network right"}, {"network", "terminal", "arrow network left"},
    };
    const char *from = value_get_text(step, "from"), *to = value_get_text(step, "to");
    for (size_t i = 0; i < COUNT_OF(arrows) && !text_is(value_get_text(step, "kind"), "never"); i++)
        if (text_is(arrows[i].from, from) && text_is(arrows[i].to, to))
            return arrows[i].classes;
    return text_is(from, "uicc") ? "box uicc" : "box";
}

static void write_cell(struct writer *out, const struct value *map, const char *key)
{
    const char *text = value_get_text(map, key);
    html_wrap(out, text ? "<td>" : "<td class=\"zero\">", text ? text : "–", "</td>");
}

static void write_fields(struct writer *out, struct arena *arena, const struct value *step, bool failed)
{
    const struct value *fields = step_fields(arena, step);
    const bool expected = fields_have(fields, "expected");
    const bool got = fields_have(fields, "got") || value_get(step, "hex");
    if (!expected && !got)
        return;
    writer_printf(out, "<table class=\"fields\"><tr><th>Field</th>%s%s</tr>\n",
                  expected ? "<th>Expected</th>" : "",
                  !got                                                ? ""
                  : text_is(value_get_text(step, "from"), "terminal") ? "<th>Got</th>"
                                                                      : "<th>Value</th>");
    VALUE_EACH (field, fields) {
        const bool marked = failed && expected && got && field_differs(arena, step, field);
        html_wrap(out, marked ? "<tr class=\"differs\"><td>" : "<tr><td>", field->key, "</td>");
        if (expected)
            write_cell(out, field, "expected");
        if (got)
            write_cell(out, field, "got");
        writer_puts(out, "</tr>\n");
    }
    if (value_get(step, "hex") || value_get(step, "expected_hex")) {
        writer_puts(out, "<tr class=\"dim\"><td>bytes</td>");
        if (expected)
            write_cell(out, step, "expected_hex");
        if (got)
            write_cell(out, step, "hex");
        writer_puts(out, "</tr>");
    }
    writer_puts(out, "</table>");
}

static void write_remarks(struct writer *out, struct arena *arena, const struct value *step,
                          const char *status)
{
    const char *observer = value_get_text(step, "observer");
    if (value_get_true(step, "optional"))
        writer_puts(out, " <em>optional</em>");
    if (value_get(step, "branch"))
        writer_printf(out, " <em>alternative %d</em>", (int)value_get_int(step, "branch", 0));
    if (!text_is(status, "pass") && !text_is(status, "fail"))
        html_wrap(out, " <em>", text_words(arena, status), "</em>");
    html_wrap(out, " <em>by ", text_is(observer, "link") ? NULL : observer, "</em>");
}

static void write_chart_step(struct writer *out, struct arena *arena, const struct value *step,
                             const struct value *failure)
{
    const char *given = value_get_text(step, "status"), *status = given ? given : "not_reached";
    const bool failed = text_is(status, "fail");
    const char *tone = failed                          ? "fail"
                       : text_is(status, "pass")       ? "pass"
                       : text_is(status, "unobserved") ? "inconclusive"
                                                       : "skipped";
    writer_printf(
        out,
        "<details class=\"step %s\"%s><summary><span class=\"number\"><b class=\"mark\">%s</b>%d</span>"
        "<span class=\"lanes\"><span class=\"%s\">",
        tone, failed ? " open" : "", html_symbol(status), (int)value_get_int(step, "step", 0),
        shape_of(step));
    html_wrap(out, "<span class=\"way\">", step_direction(arena, step), "</span>");
    html_wrap(out, "", value_get_text(step, "text"), "");
    write_remarks(out, arena, step, status);
    writer_puts(out, "</span></span><span class=\"time\">");
    if (value_get(step, "t"))
        writer_printf(out, "%.3f s", value_real(value_get(step, "t"), 0));
    writer_puts(out, "</span></summary>\n<div class=\"opened\">");
    if (failed && text_is(value_get_text(failure, "field"), "event"))
        html_wrap(out, "<p class=\"notice\">Instead: ", value_get_text(failure, "got"), "</p>");
    html_wrap(out, "<p class=\"dim\">", value_get_text(step, "note"), "</p>");
    VALUE_EACH (problem, step_problems(arena, step))
        html_wrap(out, "<p class=\"notice inconclusive\">", problem->text, "</p>");
    write_fields(out, arena, step, failed);
    writer_puts(out, "</div></details>\n");
}

void html_write_chart(struct writer *out, struct arena *arena, const struct value *result)
{
    writer_puts(out, "<div class=\"chart\"><div class=\"parties\"><b>UICC</b><b>Terminal</b><b>User</b>"
                     "<b>Network</b></div>\n");
    VALUE_EACH (step, value_get(result, "steps"))
        write_chart_step(out, arena, step, value_get(result, "failure"));
    writer_puts(out, "</div>");
}
