#include "lib/ics/review.h"

#include "lib/base/fold.h"
#include "lib/base/words.h"
#include "lib/ics/declare.h"
#include "lib/ics/expression.h"

static void add_finding(struct arena *arena, struct value *findings, const char *kind, const char *item,
                        const char *message)
{
    struct value *finding = value_add_map(arena, findings, NULL);
    value_add_text(arena, finding, "kind", kind);
    value_add_text(arena, finding, "item", item);
    value_add_text(arena, finding, "message", message);
}

static bool is_mandatory(struct arena *arena, const struct ics *ics, const struct ics_item *item)
{
    const char *status = value_get_text(item->entry, "status");
    struct ics_scope scope;
    ics_scope_start(&scope, ics, NULL);
    return status &&
           ics_outcome(&scope, ics_parse_table_text(arena, ics->tables, ICS_31124, status)).status ==
               ICS_MANDATORY;
}

struct value *ics_review(struct arena *arena, const struct ics *ics)
{
    struct value *findings = value_add_list(arena, NULL, NULL);
    const struct ics_item *end = ics->tables->items + ics->tables->item_count;
    for (const struct ics_item *item = ics->tables->items; item < end; item++)
        if (ics->answers[item->variable] == ICS_NO && is_mandatory(arena, ics, item))
            add_finding(arena, findings, "mandatory", item->number,
                        arena_printf(arena, "%s (%s) is no, but it is mandatory in %s", item->mnemonic,
                                     item->title, ics_release_name(arena, ics_release(ics))));
    if (ics->profile.len)
        VALUE_EACH (mismatch, ics_check_profile(arena, ics, ics->profile))
            add_finding(arena, findings, "profile", value_get_text(mismatch, "bit"),
                        value_get_text(mismatch, "message"));
    if (!ics->release)
        add_finding(arena, findings, "unanswered", "release", "The 3GPP release of the terminal");
    for (const struct ics_item *item = ics->tables->items; item < end; item++)
        if (ics->answers[item->variable] == ICS_UNANSWERED && !item->unused &&
            text_starts(item->number, "A.1/"))
            add_finding(arena, findings, "unanswered", item->number,
                        arena_printf(arena, "%s (%s)", item->mnemonic, item->title));
    return findings;
}

struct explainer {
    struct arena *arena;
    const struct ics *ics;
    struct ics_scope scope;
};

static struct value *add_reason(const struct explainer *explainer, struct value *reasons, const char *name)
{
    VALUE_EACH (reason, reasons)
        if (text_is(value_get_text(reason, "name"), name))
            return NULL;
    struct value *reason = value_add_map(explainer->arena, reasons, NULL);
    value_add_text(explainer->arena, reason, "name", name);
    return reason;
}

static void explain_variable(const struct explainer *explainer, uint16_t variable, struct value *reasons)
{
    static const char *const words[] = {[ICS_UNANSWERED] = "unanswered", [ICS_NO] = "no", [ICS_YES] = "yes"};
    struct arena *arena = explainer->arena;
    const struct ics_tables *tables = explainer->ics->tables;
    struct value *reason = add_reason(explainer, reasons, ics_variable_name(arena, tables, variable));
    if (!reason)
        return;
    value_add_text(arena, reason, "result", words[explainer->scope.answers[variable]]);
    if (variable < ICS_ITEM_LIMIT) {
        value_add_text(arena, reason, "mnemonic", ics_item_key(tables, &tables->items[variable]));
        value_add_text(arena, reason, "title", tables->items[variable].title);
    } else {
        value_add_text(arena, reason, "title", ics_bit_label(variable - ICS_ITEM_LIMIT + 1U));
    }
}

static const char *condition_result(const struct explainer *explainer, const struct ics_condition *condition)
{
    static const char *const words[] = {[ICS_UNANSWERED] = "unknown", [ICS_NO] = "no", [ICS_YES] = "yes"};
    const struct ics_decision decision = ics_decide(explainer->arena, &explainer->scope, condition->node);
    if (text_starts(condition->name, "TCEP") || text_starts(condition->name, "AER"))
        return words[decision.truth];
    if (decision.choice)
        return arena_printf(explainer->arena, "%s, variant %s", ics_status_name(decision.status),
                            decision.choice);
    return ics_status_name(decision.status);
}

static void explain(const struct explainer *explainer, const struct ics_node *node, struct value *reasons)
{
    struct arena *arena = explainer->arena;
    if (node->kind == NODE_VARIABLE || node->kind == NODE_ICON)
        explain_variable(explainer, ics_scope_variable(&explainer->scope, node), reasons);
    for (size_t i = 0; i < COUNT_OF(node->operands) && node->operands[i]; i++) {
        /* A branch that cannot be taken is no reason. */
        const bool branch = node->kind == NODE_IF && i > 0;
        if (!branch ||
            ics_decide(arena, &explainer->scope, node->operands[0]).truth != (i == 1 ? ICS_NO : ICS_YES))
            explain(explainer, node->operands[i], reasons);
    }
    if (node->kind != NODE_CONDITION)
        return;
    const struct ics_condition *condition = ics_scope_condition(&explainer->scope, node);
    struct value *reason = add_reason(explainer, reasons, condition->name);
    if (!reason)
        return;
    value_add_text(arena, reason, "result", condition_result(explainer, condition));
    value_add_text(arena, reason, "expression", condition->text);
    if (value_get(condition->entry, "effect"))
        value_add_text(arena, reason, "effect", value_get_text(condition->entry, "effect"));
    explain(explainer, condition->node, value_add_list(arena, reason, "reasons"));
}

static void explain_text(const struct explainer *explainer, enum ics_spec spec, const char *text,
                         struct value *reasons)
{
    explain(explainer, ics_parse_table_text(explainer->arena, explainer->ics->tables, spec, text), reasons);
}

struct value *ics_reasons(struct arena *arena, const struct ics *ics, const struct ics_row *row)
{
    struct explainer explainer = {.arena = arena, .ics = ics};
    ics_scope_start(&explainer.scope, ics, row);
    struct value *reasons = value_add_list(arena, NULL, NULL);
    const char *cell = ics_row_cell(row, ics_release(ics));
    if (!cell)
        return reasons;
    explain_text(&explainer, row->spec, cell, reasons);
    explain_text(&explainer, row->spec, ics_row_needs(row, ics_release(ics)), reasons);
    VALUE_EACH (parameter, value_get(row->entry, "parameters"))
        explain_text(&explainer, row->spec, parameter->text, reasons);
    return reasons;
}

void ics_write_finding(struct writer *out, const struct value *finding, bool fault)
{
    const char *item = value_get_text(finding, "item");
    const char *message = value_get_text(finding, "message");
    fold_start(out,
               writer_column(out, fault ? STYLE_BAD : STYLE_WARNING, value_get_text(finding, "kind"), 12));
    if (!text_starts(message, item))
        writer_printf(out, "%s ", item);
    writer_puts(out, message);
    fold_end(out);
}
