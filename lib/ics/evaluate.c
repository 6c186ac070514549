/* From answers to what they mean for a row or an expression, and back. */
#include "lib/ics/expression.h"

enum {
    CHANGE_LIMIT = 20,
};

/* The bits that are set for what a terminal lacks, and the options that they deny. */
static const struct {
    uint32_t bit;
    const char *option;
} inverted_bits[] = {{110, "A.1/84"}, {111, "A.1/85"}};

static const struct ics_node *parse_for(struct arena *arena, const struct ics *ics, const struct ics_row *row,
                                        const char *text)
{
    return ics_parse_table_text(arena, ics->tables, row->spec, text);
}

bool ics_holds(struct arena *arena, const struct ics *ics, const char *expression, enum ics_answer *out,
               struct error *error)
{
    const struct ics_names names = {.tables = ics->tables, .either_spec = true};
    const struct ics_node *node = ics_parse(arena, &names, expression, error);
    if (!node)
        return false;
    struct ics_scope scope;
    ics_scope_start(&scope, ics, NULL);
    const struct ics_decision decision = ics_decide(arena, &scope, node);
    *out = decision.truth;
    return !decision.too_open ||
           FAIL(error, "'%.200s' has more than %d unanswered items", expression, ICS_UNKNOWN_LIMIT);
}

static void add_parameters(struct arena *arena, const struct ics *ics, const struct ics_row *row,
                           const struct ics_scope *scope, struct ics_result *result)
{
    VALUE_EACH (name, value_get(row->entry, "parameters")) {
        const struct ics_decision decision = ics_decide(arena, scope, parse_for(arena, ics, row, name->text));
        if (decision.truth == ICS_YES && decision.choice)
            value_add_text(arena, result->redundant, NULL, decision.choice);
        else if (decision.truth == ICS_YES)
            value_add_text(arena, result->parameters, NULL, name->text);
    }
}

/* Whether the expression fails without this one of its bits, even with all the others. */
static bool is_essential(const struct ics_node *node, const struct ics_variables *bits, uint16_t bit)
{
    struct ics_scope scope = {0};
    for (size_t i = 0; i < bits->count; i++)
        scope.answers[bits->list[i]] = bits->list[i] == bit ? ICS_NO : ICS_YES;
    return ics_outcome(&scope, node).status == ICS_NOT_APPLICABLE;
}

static void add_mismatches(struct arena *arena, const struct ics *ics, const struct ics_row *row,
                           struct value *mismatches)
{
    struct ics_scope scope;
    ics_scope_start(&scope, ics, NULL);
    /* A test that still applies to a terminal that declares no display does not mind the bit that says so. */
    for (size_t i = 0; i < COUNT_OF(inverted_bits); i++) {
        uint8_t *answer = &scope.answers[ics_bit_variable(inverted_bits[i].bit)];
        *answer = *answer == ICS_NO || ics_option(ics, inverted_bits[i].option) == ICS_NO ? ICS_YES : ICS_NO;
    }
    const struct ics_node *node = parse_for(arena, ics, row, value_get_text(row->entry, "profile"));
    if (ics_outcome(&scope, node).status != ICS_NOT_APPLICABLE)
        return;
    struct ics_variables bits = {0};
    ics_collect(&scope, node, &bits);
    /* With none essential, they are alternatives, and any would do. */
    for (int pass = 0; pass < 2 && !value_count(mismatches); pass++)
        for (size_t i = 0; i < bits.count; i++)
            if (scope.answers[bits.list[i]] == ICS_NO && (pass || is_essential(node, &bits, bits.list[i])))
                value_add_text(arena, mismatches, NULL, ics_variable_name(arena, ics->tables, bits.list[i]));
}

static void add_notes(struct arena *arena, const struct ics *ics, const struct ics_row *row,
                      struct ics_result *result)
{
    const struct value *source =
        value_get(ics->tables->specs[row->spec].sources, value_get_text(row->entry, "source"));
    const int last = (int)value_get_int(source, "last_release", ICS_NEWEST_RELEASE);
    if (ics_release(ics) > last)
        value_add_text(arena, result->notes, NULL,
                       arena_printf(arena, "The Rel-%d column, the last one known, is carried on.", last));
    if (result->condition && !*result->condition)
        value_add_text(arena, result->notes, NULL, "The table leaves the condition blank.");
    if (result->condition && value_get(row->entry, "note"))
        value_add_text(arena, result->notes, NULL, value_get_text(row->entry, "note"));
}

static void decide_status(struct arena *arena, const struct ics *ics, const struct ics_row *row,
                          const struct ics_scope *scope, struct ics_result *result)
{
    const struct ics_decision decision =
        ics_decide(arena, scope, parse_for(arena, ics, row, result->condition));
    const struct ics_node *needs = parse_for(arena, ics, row, ics_row_needs(row, scope->release));
    if (decision.status != ICS_NOT_APPLICABLE && ics_decide(arena, scope, needs).truth == ICS_NO) {
        result->status = ICS_NOT_APPLICABLE;
        value_add_text(arena, result->notes, NULL,
                       "That column is older than terminal types, and this type lacks what the test uses.");
        return;
    }
    result->status = decision.status;
    result->variant = decision.choice;
    for (size_t i = 0; i < decision.missing_count; i++)
        value_add_text(arena, result->missing, NULL,
                       ics_variable_name(arena, ics->tables, decision.missing[i]));
}

struct ics_result ics_evaluate(struct arena *arena, const struct ics *ics, const struct ics_row *row)
{
    struct ics_result result = {
        .condition = ics_row_cell(row, ics_release(ics)),
        .missing = value_add_list(arena, NULL, NULL),
        .parameters = value_add_list(arena, NULL, NULL),
        .redundant = value_add_list(arena, NULL, NULL),
        .mismatches = value_add_list(arena, NULL, NULL),
        .notes = value_add_list(arena, NULL, NULL),
    };
    struct ics_scope scope;
    ics_scope_start(&scope, ics, row);
    add_notes(arena, ics, row, &result);
    if (!result.condition)
        result.status = ICS_NOT_APPLICABLE;
    else if (*result.condition)
        decide_status(arena, ics, row, &scope, &result);
    if (result.status != ICS_NOT_APPLICABLE)
        add_parameters(arena, ics, row, &scope, &result);
    if (result.status >= ICS_OPTIONAL && ics->profile.len)
        add_mismatches(arena, ics, row, result.mismatches);
    return result;
}

/* Tries every way of changing `changes` more answers, the first variables first; keeps the one that works. */
static bool try_changes(struct ics_scope *scope, const struct ics_node *node, const uint16_t *variables,
                        size_t count, size_t changes)
{
    if (!changes)
        return ics_outcome(scope, node).status != ICS_NOT_APPLICABLE;
    for (size_t i = 0; i + changes <= count; i++) {
        const uint8_t before = scope->answers[variables[i]];
        scope->answers[variables[i]] = before == ICS_YES ? ICS_NO : ICS_YES;
        if (try_changes(scope, node, variables + i + 1, count - i - 1, changes - 1))
            return true;
        scope->answers[variables[i]] = before;
    }
    return false;
}

static struct ics *meet_at(struct arena *arena, const struct ics *ics, const struct ics_row *row,
                           const struct ics_node *node, int release)
{
    if (row) {
        const char *cell = ics_row_cell(row, release);
        if (!cell)
            return NULL;
        node = ics_both(arena, parse_for(arena, ics, row, cell),
                        ics_both(arena, parse_for(arena, ics, row, ics_row_needs(row, release)), node));
    }
    struct ics_scope scope;
    ics_scope_start(&scope, ics, row);
    scope.release = release;
    struct ics_variables variables = {0};
    ics_collect(&scope, node, &variables);
    const size_t most = variables.count <= CHANGE_LIMIT ? variables.count : 2;
    for (size_t changes = 0; changes <= most; changes++) {
        if (!try_changes(&scope, node, variables.list, variables.count, changes))
            continue;
        struct ics *met = ics_copy(arena, ics);
        met->release = release;
        for (size_t i = 0; i < variables.count; i++)
            met->answers[variables.list[i]] = scope.answers[variables.list[i]] == ICS_YES ? ICS_YES : ICS_NO;
        if (changes)
            met->profile = (struct bytes){0};
        return met;
    }
    return NULL;
}

/* The nearest release that will do, the later of two first. */
static struct ics *meet(struct arena *arena, const struct ics *ics, const struct ics_row *row,
                        const struct ics_node *node)
{
    const int own = ics_release(ics);
    struct ics *met = meet_at(arena, ics, row, node, own);
    for (int distance = 1; !met && distance < ICS_RELEASE_LIMIT; distance++) {
        if (own + distance <= ICS_NEWEST_RELEASE)
            met = meet_at(arena, ics, row, node, own + distance);
        if (!met && own - distance >= ICS_RELEASE_1999)
            met = meet_at(arena, ics, row, node, own - distance);
    }
    return met;
}

struct ics *ics_meeting(struct arena *arena, const struct ics *ics, const struct ics_row *row,
                        const char *expression, struct error *error)
{
    const struct ics_names names = {.tables = ics->tables, .either_spec = true};
    const struct ics_node *node = ics_parse(arena, &names, expression ? expression : "M", error);
    if (!node)
        return NULL;
    struct ics *met = meet(arena, ics, row, node);
    if (!met && row && value_get_true(row->entry, "contradicts_test"))
        met = meet(arena, ics, NULL, node);
    if (!met)
        error_set(error, "no options meet '%.200s'%s%s", expression ? expression : "M",
                  row ? " and the condition of " : "", row ? row->id : "");
    return met;
}
