/* One page that needs no other file and runs no script. */
#include "lib/seq/report/html.h"

#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/event/pattern.h"
#include "lib/ics/declare.h"
#include "lib/ics/tables.h"

enum {
    MOST_OPEN = 10, /* Further failures start folded. */
};

void html_wrap(struct writer *out, const char *before, const char *text, const char *after)
{
    if (!text)
        return;
    writer_puts(out, before);
    writer_markup(out, bytes_of_text(text));
    writer_puts(out, after);
}

const char *html_symbol(const char *status)
{
    static const char *const symbols[][2] = {
        {"pass", "✓"}, {"fail", "✗"}, {"inconclusive", "?"}, {"unobserved", "?"}, {"not_reached", "·"}};
    for (size_t i = 0; i < COUNT_OF(symbols); i++)
        if (text_is(symbols[i][0], status))
            return symbols[i][1];
    return "–";
}

static int count_of(const struct value *totals, enum verdict verdict)
{
    return (int)value_get_int(totals, verdict_name(verdict), 0);
}

static void write_bar(struct writer *out, const struct value *totals)
{
    writer_puts(out, "<div class=\"bar\">");
    for (enum verdict verdict = VERDICT_PASS; verdict <= VERDICT_SKIPPED; verdict++)
        if (count_of(totals, verdict))
            writer_printf(out, "<i class=\"%s\" style=\"flex:%d\"></i>", verdict_name(verdict),
                          count_of(totals, verdict));
    writer_puts(out, "</div>");
}

static void write_header(struct writer *out, const struct report *report)
{
    const struct value *totals = report_totals(report);
    const char *overall = verdict_name(report_verdict(report));
    const int narrowed = (int)value_get_int(totals, "narrowed", 0);
    writer_printf(out,
                  "<header><h1>Toolkit test report <span class=\"verdict %s\">%s</span></h1>\n"
                  "<p class=\"dim\">%s",
                  overall, overall, report_score(report));
    html_wrap(out, " · <a href=\"#ics\">ICS</a>: ", report->ics_name, "");
    writer_puts(out, "</p></header>\n");
    VALUE_EACH (warning, report_warnings(report))
        html_wrap(out, "<p class=\"notice inconclusive warning\">", warning->text, "</p>\n");
    writer_puts(out, "<dl class=\"card facts\">");
    VALUE_EACH (fact, report_facts(report)) {
        html_wrap(out, "<dt>", fact->key, "</dt>");
        html_wrap(out, "<dd>", fact->text, "</dd>");
    }
    writer_puts(out, "</dl>\n<div class=\"tiles\">");
    for (enum verdict verdict = VERDICT_PASS; verdict <= VERDICT_SKIPPED; verdict++)
        writer_printf(out, "<div class=\"card %s\"><b>%d</b>%s</div>",
                      count_of(totals, verdict) ? verdict_name(verdict) : "skipped",
                      count_of(totals, verdict), verdict_name(verdict));
    writer_puts(out, "</div>\n");
    VALUE_EACH (problem, report->problems)
        html_wrap(out, "<p class=\"notice fail\">Unreadable: ", problem->text, "</p>\n");
    if (narrowed)
        writer_printf(
            out,
            "<p class=\"notice inconclusive\">Judged on the card interface only: %d. For these, the "
            "verdict says nothing of the display, the user or the network.</p>\n",
            narrowed);
}

static void write_totals(struct writer *out, const char *heading, const struct value *groups, bool linked)
{
    size_t number = 0;
    writer_printf(out, "<table class=\"card totals\"><tr><th>%s</th><th></th>", heading);
    for (enum verdict verdict = VERDICT_PASS; verdict <= VERDICT_SKIPPED; verdict++)
        writer_printf(out, "<th data-symbol=\"%s\"><span>%s</span></th>", html_symbol(verdict_name(verdict)),
                      verdict_name(verdict));
    writer_puts(out, "</tr>\n");
    VALUE_EACH (group, groups) {
        writer_puts(out, "<tr><td>");
        if (linked)
            writer_printf(out, "<a href=\"#family-%zu\">", ++number);
        html_wrap(out, "", group->key, linked ? "</a></td><td>" : "</td><td>");
        write_bar(out, group);
        for (enum verdict verdict = VERDICT_PASS; verdict <= VERDICT_SKIPPED; verdict++)
            writer_printf(out, "</td><td class=\"%s\">%d",
                          count_of(group, verdict) ? verdict_name(verdict) : "zero",
                          count_of(group, verdict));
        writer_puts(out, "</td></tr>\n");
    }
    writer_puts(out, "</table>\n");
}

static bool needs_attention(const struct value *result)
{
    return result_verdict(result) == VERDICT_FAIL || result_verdict(result) == VERDICT_INCONCLUSIVE;
}

static void write_attention(struct writer *out, const struct report *report)
{
    size_t number = 0, listed = 0;
    VALUE_EACH (result, report->results) {
        const char *verdict = verdict_name(result_verdict(result));
        number++;
        if (!needs_attention(result))
            continue;
        writer_puts(out, listed++ ? "" : "<h2>Needs attention</h2>\n<table class=\"card attention\">\n");
        writer_printf(out, "<tr><td class=\"%s\">%s</td><td><a href=\"#sequence-%zu\">", verdict, verdict,
                      number);
        html_wrap(out, "", value_get_text(result, "id"), "</a></td>");
        html_wrap(out, "<td>", result_cause(report->arena, result), "</td></tr>\n");
    }
    writer_puts(out, listed ? "</table>\n" : "");
}

static void write_gaps(struct writer *out, struct arena *arena, const char *heading, const struct value *gaps)
{
    if (!value_count(gaps))
        return;
    writer_printf(out,
                  "<details class=\"card sequence inconclusive\"%s><summary><b class=\"mark\">?</b>"
                  "<b class=\"title\">%s</b><span class=\"verdict\">%zu</span></summary>\n<table "
                  "class=\"attention\">\n",
                  value_count(gaps) <= MOST_OPEN ? " open" : "", heading, value_count(gaps));
    VALUE_EACH (gap, gaps) {
        html_wrap(out, "<tr><td class=\"dim\">", value_get_text(gap, "ref"), "</td>");
        html_wrap(out, "<td><code>", value_get_text(gap, "id"), "</code></td><td>");
        html_wrap(out, "", value_get_text(gap, "title"), ": ");
        html_wrap(out, "<span class=\"dim\">",
                  value_get(gap, "missing")                     ? gap_cause(arena, gap)
                  : text_is(value_get_text(gap, "status"), "O") ? "optional"
                                                                : "mandatory",
                  "</span></td></tr>\n");
    }
    writer_puts(out, "</table></details>\n");
}

static void write_sequence_card(struct writer *out, struct arena *arena, const struct value *result,
                                size_t number, bool open)
{
    const char *verdict = verdict_name(result_verdict(result)), *title = value_get_text(result, "title");
    const char *cause = result_cause(arena, result);
    writer_printf(
        out, "<details class=\"card sequence %s\" id=\"sequence-%zu\"%s><summary><b class=\"mark\">%s</b>",
        verdict, number, open ? " open" : "", html_symbol(verdict));
    html_wrap(out, "<code>", value_get_text(result, "id"), "</code>");
    html_wrap(out, "<span class=\"title\">", title ? title : "", "</span>");
    html_wrap(out, "<span class=\"tag inconclusive\">", result_attempts(arena, result), "</span>");
    html_wrap(out, "<span class=\"tag inconclusive\">", result_narrowing(result), "</span>");
    html_wrap(out, "<span class=\"tag\">", value_get(result, "session") ? "shared session" : NULL, "</span>");
    html_wrap(out, "<span class=\"tag\">", value_get_text(result, "provenance"), "</span>");
    writer_printf(out, "<span class=\"verdict\">%s</span></summary>\n<div class=\"body\">", verdict);
    html_wrap(out, "<p class=\"dim\">Source: ", value_get_text(result, "source"), "</p>");
    html_wrap(out, "<p class=\"dim\">Table B.1: ", list_words(arena, value_get(result, "refs")), "</p>");
    if (value_get_text(result, "terminal")) {
        html_wrap(out, "<p class=\"dim\">Terminal: ", value_get_text(result, "terminal"), "");
        html_wrap(out, ", at ", value_get_text(result, "started"), "");
        writer_puts(out, "</p>");
    }
    html_wrap(out, "<p class=\"dim\">", value_get_text(result, "coverage"), "</p>");
    html_wrap(out, "<p class=\"notice\">", *cause ? cause : NULL, "</p>");
    VALUE_EACH (sentence, attempt_sentences(arena, result))
        html_wrap(out, "<p class=\"notice inconclusive\">", sentence->text, "</p>");
    VALUE_EACH (sentence, value_get(result, "setup"))
        html_wrap(out, "<p>", value_text(sentence), "</p>");
    VALUE_EACH (sentence, value_get(result, "conditions"))
        html_wrap(out, "<p>Not applied by stk: ", value_text(sentence), "</p>");
    if (value_count(value_get(result, "steps")))
        html_write_chart(out, arena, result);
    VALUE_EACH (entry, value_get(result, "background")) {
        html_wrap(out, "<p class=\"dim\">Set aside: ",
                  value_get_text(entry, "event") ? value_get_text(entry, "event") : "", "");
        if (value_get_int(entry, "times", 1) > 1)
            writer_printf(out, ", %d times", (int)value_get_int(entry, "times", 1));
        html_wrap(out, " – ", value_get_text(entry, "reason"), "");
        writer_puts(out, "</p>");
    }
    writer_puts(out, "</div></details>\n");
}

static void write_sequences(struct writer *out, const struct report *report, const struct value *families)
{
    struct arena scratch = {0};
    size_t family_number = 0, opened = 0;
    VALUE_EACH (family, families) {
        writer_printf(out, "<h2 id=\"family-%zu\">", ++family_number);
        html_wrap(out, "", family->key, "</h2>\n");
        for (const struct report_entry *entry = report_family(report, family->key); entry;
             entry = entry->next_of_family) {
            arena_reset(&scratch);
            write_sequence_card(out, &scratch, entry->result, entry->number,
                                needs_attention(entry->result) && opened++ < MOST_OPEN);
        }
    }
    arena_free(&scratch);
}

static void write_ics_item(struct writer *out, struct arena *arena, const struct ics *ics,
                           const struct ics_item *item)
{
    const enum ics_answer answer = ics_option(ics, item->number);
    const struct value *value = item->type ? ics_value(ics, item->number) : NULL;
    if (item->unused || (!value && answer == ICS_UNANSWERED))
        return;
    html_wrap(out, "<tr><td>", item->number, "</td>");
    html_wrap(out, "<td>", item->title ? item->title : "", "</td>");
    html_wrap(out, "<td><code>", item->mnemonic ? item->mnemonic : "", "</code></td>");
    html_wrap(out, answer == ICS_NO ? "<td class=\"dim\">" : "<td>",
              value               ? pattern_words(arena, value)
              : answer == ICS_YES ? "yes"
                                  : "no",
              "</td></tr>\n");
}

static void write_ics(struct writer *out, const struct report *report)
{
    const struct ics *ics = report->ics;
    writer_puts(
        out, "<h2 id=\"ics\">Implementation conformance statement</h2>\n<details class=\"card sequence\">");
    html_wrap(out, "<summary><code>", report->ics_name, "</code>");
    html_wrap(out, "<span class=\"title\">", ics_release_name(report->arena, ics_release(ics)),
              "</span></summary>\n<div class=\"body\">");
    html_wrap(out, "<p>TERMINAL PROFILE <code>",
              ics->profile.len ? hex_text(report->arena, ics->profile) : NULL, "</code></p>");
    writer_puts(out, "<table><tr><th>Item</th><th>Option</th><th>Mnemonic</th><th>Declared</th></tr>\n");
    for (size_t i = 0; i < ics->tables->item_count; i++)
        write_ics_item(out, report->arena, ics, &ics->tables->items[i]);
    writer_puts(out, "</table></div></details>\n");
}

void report_write_html(struct writer *out, const struct report *report)
{
    const struct value *families = report_by_family(report);
    writer_printf(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
        "'unsafe-inline'\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        "<title>Toolkit test report: %s</title>\n<style>\n",
        verdict_name(report_verdict(report)));
    html_write_style(out);
    writer_puts(out, "</style></head>\n<body>\n");
    write_header(out, report);
    write_attention(out, report);
    write_gaps(out, report->arena, "Applicable, but not run", report->not_run);
    write_gaps(out, report->arena, "Undecided", report->undecided);
    writer_puts(out, "<h2>Totals</h2>\n");
    write_totals(out, "Provenance", report_by_provenance(report), false);
    writer_puts(out,
                "<p class=\"dim legend\"><b>published</b>: the steps and bytes of TS 31.124 or TS 31.117. "
                "<b>adapted</b>: from TS 51.010-4 or TS 102 384. <b>derived</b>: written from TS 31.111; "
                "not the official steps. <b>imported</b>: read from a copy of the standard. "
                "<b>custom</b>: a user's own.</p>\n");
    write_totals(out, "Family", families, true);
    write_sequences(out, report, families);
    if (report->ics)
        write_ics(out, report);
    writer_puts(out, "<footer class=\"dim\">stk " STK_VERSION "</footer>\n</body></html>\n");
}
