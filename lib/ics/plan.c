#include "lib/ics/plan.h"

#include "lib/base/fold.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/ics/declare.h"
#include "lib/ics/review.h"

static const char *const columns[] = {"id",        "ref",       "title",   "status",
                                      "variant",   "condition", "missing", "parameters",
                                      "redundant", "mismatch",  "network", "note"};

/* What is said beside a status, and how. */
static const struct {
    const char *key, *words;
    enum style style;
} remarks[] = {
    {"missing", "answer", STYLE_WARNING},
    {"mismatch", "profile disagrees at", STYLE_BAD},
    {"parameters", "with", STYLE_ACCENT},
    {"redundant", "redundant after", STYLE_ACCENT},
};

/* Text, or a list of it; empty for NULL. */
static const char *joined(struct arena *arena, const struct value *value)
{
    if (value_is(value, VALUE_TEXT))
        return value->text;
    struct buf text = {.arena = arena};
    VALUE_EACH (item, value)
        buf_printf(&text, "%s%s", text.len ? " " : "", item->text);
    return buf_text(&text);
}

static void add_text(struct arena *arena, struct value *line, const char *key, const char *text)
{
    if (text && *text)
        value_add_text(arena, line, key, text);
}

static void add_list(struct value *line, const char *key, struct value *list)
{
    if (value_count(list))
        value_append(line, key, list);
}

struct value *ics_plan_line(struct arena *arena, const struct ics *ics, const struct ics_row *row)
{
    const struct ics_result result = ics_evaluate(arena, ics, row);
    struct value *line = value_add_map(arena, NULL, NULL);
    add_text(arena, line, "id", row->id);
    add_text(arena, line, "ref", row->ref);
    add_text(arena, line, "status", ics_status_name(result.status));
    add_text(arena, line, "variant", result.variant);
    add_text(arena, line, "condition", result.condition);
    if (result.status == ICS_UNKNOWN || value_count(result.missing))
        value_append(line, "missing", result.missing);
    add_list(line, "parameters", result.parameters);
    add_list(line, "redundant", result.redundant);
    add_list(line, "mismatch", result.mismatches);
    add_text(arena, line, "title", row->title);
    add_text(arena, line, "network", value_get_text(row->entry, "network"));
    add_text(arena, line, "note", joined(arena, result.notes));
    return line;
}

static bool has_status(const struct value *line, enum ics_status status)
{
    return text_is(value_get_text(line, "status"), ics_status_name(status));
}

bool ics_plan_line_applies(const struct value *line)
{
    return has_status(line, ICS_MANDATORY) || has_status(line, ICS_OPTIONAL);
}

static bool is_shown(const struct ics_plan *plan, const struct value *line)
{
    return !plan->applicable_only || ics_plan_line_applies(line);
}

void ics_write_plan_json(struct arena *arena, struct writer *out, const struct ics_plan *plan)
{
    (void)arena;
    VALUE_EACH (line, plan->lines)
        if (is_shown(plan, line))
            value_write_line(out, line);
}

/* With no line, the headings. */
static void write_csv_row(struct arena *arena, struct writer *out, const struct value *line)
{
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        writer_csv(out, line ? joined(arena, value_get(line, columns[i])) : columns[i]);
        writer_char(out, i + 1 < COUNT_OF(columns) ? ',' : '\n');
    }
}

void ics_write_plan_csv(struct arena *arena, struct writer *out, const struct ics_plan *plan)
{
    write_csv_row(arena, out, NULL);
    VALUE_EACH (line, plan->lines)
        if (is_shown(plan, line))
            write_csv_row(arena, out, line);
}

static const char *summary(struct arena *arena, const struct ics_plan *plan)
{
    size_t counts[ICS_MANDATORY + 1] = {0};
    size_t mismatches = 0;
    VALUE_EACH (line, plan->lines) {
        for (enum ics_status status = 0; status <= ICS_MANDATORY; status++)
            counts[status] += has_status(line, status);
        mismatches += value_get(line, "mismatch") != NULL;
    }
    return arena_printf(arena, "%zu tests: %zu mandatory, %zu optional, %zu not applicable, %zu unknown%s",
                        value_count(plan->lines), counts[ICS_MANDATORY], counts[ICS_OPTIONAL],
                        counts[ICS_NOT_APPLICABLE], counts[ICS_UNKNOWN],
                        mismatches ? arena_printf(arena, "; the profile lacks a bit that %zu of them need%s",
                                                  mismatches, mismatches == 1 ? "s" : "")
                                   : "");
}

/* Every cell comes from our own tables, so none needs escaping. */
void ics_write_plan_markdown(struct arena *arena, struct writer *out, const struct ics_plan *plan)
{
    writer_printf(out, "# Test plan: %s\n\n%s.\n\n", plan->heading, summary(arena, plan));
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        writer_printf(out, "| %s ", columns[i]);
    writer_puts(out, "|\n");
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        writer_puts(out, "|---");
    writer_puts(out, "|\n");
    VALUE_EACH (line, plan->lines) {
        if (!is_shown(plan, line))
            continue;
        for (size_t i = 0; i < COUNT_OF(columns); i++)
            writer_printf(out, "| %s ", joined(arena, value_get(line, columns[i])));
        writer_puts(out, "|\n");
    }
}

static enum style result_style(const char *result)
{
    if (text_starts(result, "un"))
        return STYLE_WARNING;
    return text_is(result, "N/A") || text_is(result, "no") ? STYLE_DIM : STYLE_GOOD;
}

static const char *lettered_id(struct arena *arena, const struct value *line)
{
    return arena_printf(arena, "%s%s", value_get_text(line, "id"), joined(arena, value_get(line, "variant")));
}

static void write_remarks(struct arena *arena, struct writer *out, const struct value *line,
                          const char *before)
{
    for (size_t i = 0; i < COUNT_OF(remarks); i++) {
        const struct value *list = value_get(line, remarks[i].key);
        if (!value_count(list))
            continue;
        writer_puts(out, before);
        writer_styled(out, remarks[i].style,
                      arena_printf(arena, "%s %s", remarks[i].words, joined(arena, list)));
    }
}

/* From 1; a note that is new joins the list. */
static size_t note_number(struct arena *arena, struct value *notes, const char *note)
{
    size_t number = 1;
    VALUE_EACH (known, notes) {
        if (text_is(known->text, note))
            return number;
        number++;
    }
    value_add_text(arena, notes, NULL, note);
    return number;
}

static size_t widest(const struct ics_plan *plan, const char *key)
{
    size_t width = 0;
    VALUE_EACH (line, plan->lines)
        if (is_shown(plan, line) && value_get(line, key)->text_len > width)
            width = value_get(line, key)->text_len;
    return width;
}

void ics_write_plan_text(struct arena *arena, struct writer *out, const struct ics_plan *plan)
{
    const size_t id_width = widest(plan, "id") + 2;
    const size_t ref_width = widest(plan, "ref") + 2;
    const size_t status_width = widest(plan, "status") + 2;
    struct value *notes = value_add_list(arena, NULL, NULL);
    VALUE_EACH (line, plan->lines) {
        if (!is_shown(plan, line))
            continue;
        const char *status = value_get_text(line, "status");
        const enum style style = has_status(line, ICS_NOT_APPLICABLE) ? STYLE_DIM : STYLE_PLAIN;
        writer_column(out, result_style(status), status, status_width);
        writer_column(out, style, lettered_id(arena, line), id_width);
        writer_column(out, STYLE_DIM, value_get_text(line, "ref"), ref_width);
        fold_start(out, status_width + id_width + ref_width);
        writer_styled(out, style, value_get_text(line, "title"));
        write_remarks(arena, out, line, "; ");
        const char *note = value_get_text(line, "note");
        if (note)
            writer_styled(out, STYLE_DIM, arena_printf(arena, " [%zu]", note_number(arena, notes, note)));
        fold_end(out);
    }
    size_t number = 0;
    VALUE_EACH (note, notes) {
        writer_puts(out, number++ ? "" : "\n");
        fold_text(out, writer_styled(out, STYLE_DIM, arena_printf(arena, "[%zu] ", number)), STYLE_DIM,
                  note->text);
    }
    writer_char(out, '\n');
    fold_text(out, 0, STYLE_BOLD, arena_printf(arena, "%s, %s", plan->heading, summary(arena, plan)));
}

struct value *ics_explanation(struct arena *arena, const struct ics *ics, const struct ics_row *row)
{
    struct value *line = ics_plan_line(arena, ics, row);
    value_add_text(arena, line, "spec", ics_spec_name(row->spec));
    value_add_int(arena, line, "release", ics_release(ics));
    value_append(line, "reasons", ics_reasons(arena, ics, row));
    return line;
}

static void write_reasons(struct arena *arena, struct writer *out, const struct value *reasons,
                          const char *margin)
{
    VALUE_EACH (reason, reasons) {
        const char *result = value_get_text(reason, "result");
        fold_start(out, writer_styled(out, STYLE_DIM,
                                      arena_printf(arena, "%s%s ", margin, reason->next ? "├─" : "└─")));
        writer_printf(out, "%s is ", value_get_text(reason, "name"));
        writer_styled(out, result_style(result), result);
        static const char *const details[] = {"mnemonic", "title", "expression", "effect"};
        for (size_t i = 0; i < COUNT_OF(details); i++)
            if (value_get(reason, details[i]))
                writer_styled(out, STYLE_DIM,
                              arena_printf(arena, "  %s", value_get_text(reason, details[i])));
        fold_end(out);
        write_reasons(arena, out, value_get(reason, "reasons"),
                      arena_printf(arena, "%s%s", margin, reason->next ? "│  " : "   "));
    }
}

void ics_write_explanation(struct arena *arena, struct writer *out, const struct value *explanation)
{
    const char *status = value_get_text(explanation, "status");
    const char *condition = value_get_text(explanation, "condition");
    writer_styled(out, STYLE_BOLD, lettered_id(arena, explanation));
    writer_puts(out, " is ");
    writer_styled(out, result_style(status), status);
    writer_printf(out, "  %s", value_get_text(explanation, "title"));
    write_remarks(arena, out, explanation, "; ");
    if (!condition)
        condition = has_status(explanation, ICS_UNKNOWN) ? "blank" : "the test is not for this release";
    writer_printf(out, "\nTS %s, %s, %s: %s\n", value_get_text(explanation, "spec"),
                  value_get_text(explanation, "ref"),
                  ics_release_name(arena, (int)value_get_int(explanation, "release", 0)), condition);
    write_reasons(arena, out, value_get(explanation, "reasons"), "");
    if (value_get(explanation, "note"))
        fold_text(out, writer_styled(out, STYLE_PLAIN, "Note: "), STYLE_PLAIN,
                  value_get_text(explanation, "note"));
}
