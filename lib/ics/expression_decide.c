/* Every way of answering the open items is tried. Three-valued AND and OR would be quicker, but would call
 * C169 unknown when both of its branches give M. */
#include "lib/base/words.h"
#include "lib/ics/expression.h"

static void bind_icons(struct ics_scope *scope, const struct ics_tables *tables, const struct ics_row *row)
{
    for (size_t i = 0; i < tables->item_count; i++) {
        const struct ics_item *item = &tables->items[i];
        if (item->icon_family && text_starts(row->id, item->icon_family))
            scope->icons[value_get_int(item->entry, "icon_record", 0)] = item->variable;
    }
    const char *name = value_get_text(row->entry, "icons");
    scope->icon_condition = name ? ics_condition_named(tables, row->spec, name) : NULL;
}

void ics_scope_start(struct ics_scope *scope, const struct ics *ics, const struct ics_row *row)
{
    *scope = (struct ics_scope){.release = ics_release(ics)};
    memcpy(scope->answers, ics->answers, sizeof scope->answers);
    scope->answers[ICS_ANY_ICON] = ICS_UNANSWERED;
    for (size_t record = 0; record < COUNT_OF(scope->icons); record++)
        scope->icons[record] = ICS_ANY_ICON;
    if (row)
        bind_icons(scope, ics->tables, row);
}

const struct ics_condition *ics_scope_condition(const struct ics_scope *scope, const struct ics_node *node)
{
    return scope->icon_condition && text_is(node->condition->name, "O.1") ? scope->icon_condition
                                                                          : node->condition;
}

uint16_t ics_scope_variable(const struct ics_scope *scope, const struct ics_node *node)
{
    return node->kind == NODE_ICON ? scope->icons[node->number] : node->number;
}

static void add_variable(struct ics_variables *variables, uint16_t variable)
{
    size_t at = 0;
    while (at < variables->count && variables->list[at] < variable)
        at++;
    if (at < variables->count && variables->list[at] == variable)
        return;
    memmove(&variables->list[at + 1], &variables->list[at], (variables->count++ - at) * sizeof variable);
    variables->list[at] = variable;
}

void ics_collect(const struct ics_scope *scope, const struct ics_node *node, struct ics_variables *variables)
{
    if (node->kind == NODE_VARIABLE || node->kind == NODE_ICON)
        add_variable(variables, ics_scope_variable(scope, node));
    if (node->kind == NODE_CONDITION)
        ics_collect(scope, ics_scope_condition(scope, node)->node, variables);
    for (size_t i = 0; i < COUNT_OF(node->operands) && node->operands[i]; i++)
        ics_collect(scope, node->operands[i], variables);
}

static struct ics_outcome from_truth(bool truth)
{
    return (struct ics_outcome){.status = truth ? ICS_MANDATORY : ICS_NOT_APPLICABLE};
}

/* A variant that `earlier` chose stands, unless the test turns out not to apply. */
static struct ics_outcome inherit(struct ics_outcome outcome, struct ics_outcome earlier)
{
    if (outcome.status != ICS_NOT_APPLICABLE && !outcome.choice)
        outcome.choice = earlier.choice;
    return outcome;
}

static struct ics_outcome combine(const struct ics_scope *scope, const struct ics_node *node)
{
    const struct ics_outcome a = ics_outcome(scope, node->operands[0]);
    const bool holds = a.status != ICS_NOT_APPLICABLE;
    if (node->kind == NODE_NOT)
        return from_truth(!holds);
    if (node->kind == NODE_IF)
        return inherit(ics_outcome(scope, node->operands[holds ? 1 : 2]), a);
    if (a.status == (node->kind == NODE_AND ? ICS_NOT_APPLICABLE : ICS_MANDATORY))
        return a;
    const struct ics_outcome b = ics_outcome(scope, node->operands[1]);
    const bool first = node->kind == NODE_AND ? a.status <= b.status : a.status >= b.status;
    return first ? inherit(a, b) : inherit(b, a);
}

struct ics_outcome ics_outcome(const struct ics_scope *scope, const struct ics_node *node)
{
    switch (node->kind) {
    case NODE_OUTCOME:
        return node->outcome;
    case NODE_VARIABLE:
    case NODE_ICON:
        return from_truth(scope->answers[ics_scope_variable(scope, node)] == ICS_YES);
    case NODE_RELEASE:
        return from_truth(scope->release >= node->number);
    case NODE_CONDITION:
        return ics_outcome(scope, ics_scope_condition(scope, node)->node);
    default:
        return combine(scope, node);
    }
}

static void collect_open(const struct ics_scope *scope, const struct ics_node *node,
                         struct ics_variables *open)
{
    ics_collect(scope, node, open);
    size_t kept = 0;
    for (size_t i = 0; i < open->count; i++)
        if (scope->answers[open->list[i]] == ICS_UNANSWERED)
            open->list[kept++] = open->list[i];
    open->count = kept;
}

/* Bit i of an outcome's index is the answer to open item i. */
static const struct ics_outcome *try_all(struct arena *arena, const struct ics_scope *scope,
                                         const struct ics_node *node, const struct ics_variables *open)
{
    struct ics_scope trial = *scope;
    const size_t count = (size_t)1 << open->count;
    struct ics_outcome *outcomes = ARENA_ARRAY(arena, struct ics_outcome, count);
    for (size_t way = 0; way < count; way++) {
        for (size_t i = 0; i < open->count; i++)
            trial.answers[open->list[i]] = way >> i & 1 ? ICS_YES : ICS_NO;
        outcomes[way] = ics_outcome(&trial, node);
    }
    return outcomes;
}

static bool matters(const struct ics_outcome *outcomes, size_t count, size_t item, bool to_choice)
{
    for (size_t way = 0; way < count; way++) {
        const struct ics_outcome *a = &outcomes[way];
        const struct ics_outcome *b = &outcomes[way | (size_t)1 << item];
        if (to_choice ? a->choice != b->choice && !text_is(a->choice, b->choice) : a->status != b->status)
            return true;
    }
    return false;
}

struct ics_decision ics_decide(struct arena *arena, const struct ics_scope *scope,
                               const struct ics_node *node)
{
    struct ics_variables open = {0};
    collect_open(scope, node, &open);
    if (open.count > ICS_UNKNOWN_LIMIT)
        return (struct ics_decision){.too_open = true};
    const size_t count = (size_t)1 << open.count;
    const struct ics_outcome *outcomes = try_all(arena, scope, node, &open);
    struct ics_decision decision = {.status = outcomes[0].status};
    size_t holding = 0;
    for (size_t way = 0; way < count; way++) {
        holding += outcomes[way].status != ICS_NOT_APPLICABLE;
        if (outcomes[way].status != outcomes[0].status)
            decision.status = ICS_UNKNOWN;
    }
    if (holding == 0 || holding == count)
        decision.truth = holding ? ICS_YES : ICS_NO;
    for (size_t i = 0; i < open.count; i++)
        if (matters(outcomes, count, i, decision.status != ICS_UNKNOWN))
            decision.missing[decision.missing_count++] = open.list[i];
    if (!decision.missing_count)
        decision.choice = outcomes[0].choice;
    return decision;
}
