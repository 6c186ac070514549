/* The rules of data/ics/profile.json, read in both directions. A rule has `bits`, and says that they are
 * `set` or `clear` where an expression holds, or set `when` it holds and clear otherwise. With `any`, one set
 * bit is enough. It is checked from its `release` on (TS 31.117 clause 10.3.2.6). */
#include "lib/base/words.h"
#include "lib/cat/profile.h"
#include "lib/ics/expression.h"
#include "lib/ics/review.h"

/* The expression that asks for the bits to be set, or clear; NULL if the rule has none. */
static const char *demand(struct arena *arena, const struct value *rule, bool set)
{
    const char *when = value_get_text(rule, "when");
    if (!when)
        return value_get_text(rule, set ? "set" : "clear");
    return set ? when : arena_printf(arena, "NOT (%s)", when);
}

static const struct ics_node *parse_demand(struct arena *arena, const struct ics *ics, const char *text)
{
    return ics_parse_table_text(arena, ics->tables, ICS_31117, text ? text : "N/A");
}

static bool is_demanded(struct arena *arena, const struct ics *ics, const struct value *rule, bool set)
{
    if (ics_release(ics) < value_get_int(rule, "release", 0) || (!set && value_get_true(rule, "may_be_set")))
        return false;
    struct ics_scope scope;
    ics_scope_start(&scope, ics, NULL);
    return ics_decide(arena, &scope, parse_demand(arena, ics, demand(arena, rule, set))).truth == ICS_YES;
}

/* The bit, or for a rule with `any`, whether one of its bits is set. */
static bool rule_bit(const struct value *rule, struct bytes profile, uint32_t bit)
{
    bool any = false;
    VALUE_EACH (other, value_get(rule, "bits"))
        any = any || profile_bit(profile, (uint32_t)other->number);
    return value_get_true(rule, "any") ? any : profile_bit(profile, bit);
}

/* The answers that make the demand, leaving out each that it can do without. */
static const char *reason(struct arena *arena, const struct ics *ics, const char *text)
{
    struct ics_scope scope;
    ics_scope_start(&scope, ics, NULL);
    const struct ics_node *node = parse_demand(arena, ics, text);
    struct ics_variables variables = {0};
    ics_collect(&scope, node, &variables);
    struct buf words = {.arena = arena};
    for (size_t i = 0; i < variables.count; i++) {
        const uint16_t variable = variables.list[i];
        const uint8_t answer = scope.answers[variable];
        scope.answers[variable] = ICS_UNANSWERED;
        if (answer == ICS_UNANSWERED || ics_decide(arena, &scope, node).truth == ICS_YES)
            continue;
        scope.answers[variable] = answer;
        buf_printf(&words, "%s%s is %s", words.len ? ", " : "",
                   ics_item_key(ics->tables, &ics->tables->items[variable]),
                   answer == ICS_YES ? "yes" : "no");
    }
    return words.len ? buf_text(&words) : "it is mandatory";
}

static bool is_reported(const struct value *mismatches, const char *bit)
{
    VALUE_EACH (mismatch, mismatches)
        if (text_is(value_get_text(mismatch, "bit"), bit))
            return true;
    return false;
}

static void add_mismatch(struct arena *arena, const struct ics *ics, const struct value *rule, uint32_t bit,
                         bool expected, struct value *mismatches)
{
    const char *number = ics_variable_name(arena, ics->tables, ics_bit_variable(bit));
    if (is_reported(mismatches, number))
        return;
    const struct profile_item *item = profile_item_at(bit);
    struct value *mismatch = value_add_map(arena, mismatches, NULL);
    value_add_text(arena, mismatch, "bit", number);
    value_add_text(arena, mismatch, "name", item ? item->name : "reserved");
    value_add_bool(arena, mismatch, "expected", expected);
    value_add_bool(arena, mismatch, "got", !expected);
    value_add_text(arena, mismatch, "message",
                   arena_printf(arena, "%s (%s) is %s, but %s", number, ics_bit_label(bit),
                                expected ? "clear" : "set",
                                reason(arena, ics, demand(arena, rule, expected))));
}

struct value *ics_check_profile(struct arena *arena, const struct ics *ics, struct bytes profile)
{
    struct value *mismatches = value_add_list(arena, NULL, NULL);
    VALUE_EACH (rule, ics->tables->profile_rules) {
        const bool set = is_demanded(arena, ics, rule, true);
        if (!set && !is_demanded(arena, ics, rule, false))
            continue;
        VALUE_EACH (entry, value_get(rule, "bits")) {
            const uint32_t bit = (uint32_t)entry->number;
            if ((set ? rule_bit(rule, profile, bit) : profile_bit(profile, bit)) == set)
                continue;
            add_mismatch(arena, ics, rule, bit, set, mismatches);
            if (value_get_true(rule, "any"))
                break;
        }
    }
    return mismatches;
}

const char *ics_profile_coverage(struct arena *arena, const struct ics *ics)
{
    bool covered[ICS_BIT_LIMIT + 1] = {false};
    size_t count = 0;
    VALUE_EACH (rule, ics->tables->profile_rules) {
        if (!is_demanded(arena, ics, rule, true) && !is_demanded(arena, ics, rule, false))
            continue;
        VALUE_EACH (bit, value_get(rule, "bits")) {
            count += !covered[bit->number];
            covered[bit->number] = true;
        }
    }
    return arena_printf(arena,
                        "The check covers the %zu bits that the release and the answered options decide, by "
                        "table B.1, TS 31.111 and TS 51.010-4; it is not table E.1 of TS 31.124.",
                        count);
}

/* `node` is known not to hold. Gives each open item the other answer where one would make it hold. */
static bool infer_from_denial(struct arena *arena, struct ics *ics, const struct ics_node *node)
{
    struct ics_scope scope;
    ics_scope_start(&scope, ics, NULL);
    const struct ics_decision decision = ics_decide(arena, &scope, node);
    bool learnt = false;
    for (size_t i = 0; i < decision.missing_count; i++) {
        const uint16_t variable = decision.missing[i];
        for (int answer = ICS_NO; answer <= ICS_YES; answer++) {
            scope.answers[variable] = (uint8_t)answer;
            if (ics_decide(arena, &scope, node).truth == ICS_YES) {
                ics->answers[variable] = answer == ICS_YES ? ICS_NO : ICS_YES;
                learnt = true;
            }
        }
        scope.answers[variable] = ICS_UNANSWERED;
    }
    return learnt;
}

static bool infer_from_rule(struct arena *arena, struct ics *ics, const struct value *rule)
{
    /* A bit that is only ever required does not announce an option. */
    if (!demand(arena, rule, false))
        return false;
    bool learnt = false;
    bool tried[2] = {false, false};
    VALUE_EACH (entry, value_get(rule, "bits")) {
        const uint32_t bit = (uint32_t)entry->number;
        const bool set = rule_bit(rule, ics->profile, bit);
        if (tried[set] || (value_get_true(rule, "stated_only") && bit > 8 * ics->profile.len))
            continue;
        tried[set] = true;
        learnt |= infer_from_denial(arena, ics, parse_demand(arena, ics, demand(arena, rule, !set)));
    }
    return learnt;
}

void ics_infer_from_profile(struct arena *arena, struct ics *ics)
{
    for (bool learnt = true; learnt;) {
        learnt = false;
        VALUE_EACH (rule, ics->tables->profile_rules)
            learnt |= infer_from_rule(arena, ics, rule);
    }
}
