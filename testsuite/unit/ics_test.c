/* The expected results are worked out from the tables as the standards print them. */
#include "lib/cat/profile.h"
#include "lib/ics/declare.h"
#include "lib/ics/expression.h"
#include "testsuite/support/support.h"

static const struct ics_tables *tables;
static struct error error;

/* "6 -84": A.1/6 is yes, and A.1/84 is no. */
static struct ics *device(int release, const char *answers)
{
    struct ics *ics = ics_empty(&test_arena, tables);
    ics_set_release(ics, release);
    for (char *word = strtok(arena_strdup(&test_arena, answers), " "); word; word = strtok(NULL, " ")) {
        const bool no = *word == '-';
        const struct ics_item *item = ics_item_named(tables, arena_printf(&test_arena, "A.1/%s", word + no));
        assert_true(ics_declare(&test_arena, ics, item, no ? "N" : "Y", "test", &error));
    }
    return ics;
}

static struct ics_result evaluate(const struct ics *ics, enum ics_spec spec, const char *id)
{
    return ics_evaluate(&test_arena, ics, ics_row_in(tables, spec, id));
}

static const struct ics_node *parsed(enum ics_spec spec, const char *text)
{
    const struct ics_names names = {.tables = tables, .spec = spec};
    const struct ics_node *node = ics_parse(&test_arena, &names, text && *text ? text : "M", &error);
    if (!node)
        fail_msg("%s", error.message);
    return node;
}

/* A cycle would go deeper than there are conditions. */
static void assert_sound(const struct ics_node *node, size_t conditions_left)
{
    assert_non_null(node);
    assert_true(conditions_left > 0);
    if (node->kind == NODE_CONDITION)
        assert_sound(node->condition->node, conditions_left - 1);
    if (node->outcome.choice && strchr(node->outcome.choice, '/'))
        assert_non_null(ics_row_by_ref(tables, node->outcome.choice));
    for (size_t i = 0; i < COUNT_OF(node->operands) && node->operands[i]; i++)
        assert_sound(node->operands[i], conditions_left);
}

static void assert_row_resolves(const struct ics_row *row)
{
    assert_ptr_equal(ics_row_in(tables, row->spec, row->id), row);
    assert_string_equal(ics_row_by_ref(tables, row->ref)->id, row->id);
    assert_non_null(value_get(tables->specs[row->spec].sources, value_get_text(row->entry, "source")));
    struct ics_scope scope;
    ics_scope_start(&scope, ics_empty(&test_arena, tables), row);
    assert_true(!value_get(row->entry, "icons") == !scope.icon_condition);
    struct ics_variables variables = {0};
    VALUE_EACH (cell, value_get(row->entry, "releases"))
        ics_collect(&scope, parsed(row->spec, value_text(cell)), &variables);
    VALUE_EACH (name, value_get(row->entry, "parameters"))
        ics_collect(&scope, parsed(row->spec, name->text), &variables);
    ics_collect(&scope, parsed(row->spec, value_get_text(row->entry, "needs")), &variables);
    assert_true(variables.count <= ICS_UNKNOWN_LIMIT);
    ics_collect(&scope, parsed(row->spec, value_get_text(row->entry, "profile")), &variables);
    for (size_t i = 0; i < variables.count; i++) {
        assert_int_not_equal(variables.list[i], ICS_ANY_ICON);
        if (variables.list[i] < ICS_ITEM_LIMIT)
            assert_false(tables->items[variables.list[i]].unused);
        else
            assert_non_null(profile_item_at(variables.list[i] - ICS_ITEM_LIMIT + 1U));
    }
}

TEST(every_reference_resolves_without_cycles)
{
    assert_int_equal(tables->specs[ICS_31117].row_count, 368);
    assert_int_equal(tables->specs[ICS_31124].row_count, 551);
    for (int number = 101; number <= 238; number++)
        assert_non_null(ics_condition_named(tables, ICS_31117, arena_printf(&test_arena, "C%d", number)));
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++) {
        const struct ics_spec_tables *own = &tables->specs[spec];
        for (const struct ics_condition *each = own->conditions;
             each < own->conditions + own->condition_count; each++) {
            assert_ptr_equal(ics_condition_named(tables, spec, each->name), each);
            if (!text_is(each->text, "void"))
                assert_sound(each->node, own->condition_count);
        }
        for (size_t i = 0; i < own->row_count; i++)
            assert_row_resolves(&own->rows[i]);
    }
    for (const struct ics_item *item = tables->items; item < tables->items + tables->item_count; item++) {
        assert_ptr_equal(ics_item_named(tables, ics_item_key(tables, item)), item);
        parsed(ICS_31124, value_get_text(item->entry, "status"));
    }
}

TEST(every_profile_rule_resolves)
{
    static const char *const keys[] = {"when", "set", "clear"};
    struct ics_scope scope;
    ics_scope_start(&scope, ics_empty(&test_arena, tables), NULL);
    VALUE_EACH (rule, tables->profile_rules) {
        for (size_t i = 0; i < COUNT_OF(keys); i++)
            assert_false(
                ics_decide(&test_arena, &scope, parsed(ICS_31117, value_get_text(rule, keys[i]))).too_open);
        VALUE_EACH (bit, value_get(rule, "bits"))
            assert_non_null(profile_item_at((uint32_t)bit->number));
    }
}

TEST(each_kind_of_expression)
{
    static const struct {
        enum ics_spec spec;
        int release;
        const char *id, *answers, *expected; /* Status, variant and missing items. */
    } cases[] = {
        {ICS_31117, 17, "more-time/1.1", "", "M"},
        {ICS_31117, 17, "display-text/1.7", "84 85", "M"},
        {ICS_31117, 17, "display-text/1.7", "-84", "N/A"},
        {ICS_31117, 17, "display-text/1.7", "84", "unknown A.1/85"},
        {ICS_31117, 17, "open-channel/6.2", "18 133", "M"},
        {ICS_31117, 17, "open-channel/6.2", "133", "unknown A.1/18"},
        {ICS_31117, 17, "open-channel/6.2", "-132 -133", "N/A"},
        {ICS_31117, 17, "open-channel/7.1", "-150", "O"},
        {ICS_31117, 17, "open-channel/7.1", "147 148", "unknown A.1/150"},
        {ICS_31117, 17, "close-channel/3.3", "17 178 177", "M"},
        {ICS_31117, 17, "run-at-command/4.1", "9 47 15 41 84", "M"},
        {ICS_31117, 17, "run-at-command/3.1", "9 46 84 50 -51", "N/A"},
        {ICS_31117, 17, "launch-browser/8.1", "187 -10", "unknown E.1/71"},
        {ICS_31124, 17, "launch-browser/1.1", "-10", "N/A"},
        /* Variants go by the command's own icon options. */
        {ICS_31117, 17, "display-text/5.1", "6 84 90 -91", "M A"},
        {ICS_31117, 17, "display-text/5.2", "6 84 90 -91", "M B"},
        {ICS_31124, 17, "display-text/5.2", "6 90 -91", "M B"},
        {ICS_31117, 17, "get-inkey/6.1", "6 84 85 90", "M A.1/93"},
        {ICS_31117, 17, "select-item/5.1", "6 84 85 105 107", "M A"},
        {ICS_31117, 17, "select-item/5.1", "6 84 85 -107", "M B"},
        {ICS_31117, 17, "run-at-command/2.1", "6 9 46 84 123", "M A"},
        {ICS_31117, 17, "display-text/5.1", "6 90 -84", "N/A"},
        {ICS_31124, 6, "set-up-call/1.11", "22", "M A"},
        {ICS_31124, 6, "send-ss/1.1", "-63", "M B"},
        {ICS_31124, 8, "open-channel/2.7", "21 17 -68", "M B"},
        {ICS_31124, 8, "open-channel/2.7", "21 17", "M A.1/68"},
        {ICS_31124, 8, "open-channel/2.7", "21", "unknown A.1/17"},
        {ICS_31124, 8, "open-channel/2.7", "-21", "N/A"},
        /* Releases */
        {ICS_31117, 15, "refresh/3.4", "187", "N/A"},
        {ICS_31117, 16, "refresh/3.4", "187", "M"},
        {ICS_31117, 13, "call-control-eps-pdn/1.1", "173", "unknown"},
        {ICS_31117, 14, "call-control-eps-pdn/1.1", "173", "M"},
        {ICS_31124, 9, "call-control-eps-pdn/1.1", "139", "N/A"},
        {ICS_31124, 12, "call-control-eps-pdn/1.1", "173 -139 -140", "N/A"},
        {ICS_31124, 13, "call-control-eps-pdn/1.1", "173 -139 -140", "M"},
        {ICS_31124, 3, "call-control/4.2A", "44", "M"},
        {ICS_31124, 4, "call-control/4.2A", "44", "N/A"},
        {ICS_31124, 7, "display-text/1.1", "-84", "M"},
        {ICS_31124, 8, "display-text/1.1", "-84", "N/A"},
        {ICS_31124, 8, "display-text/1.1", "", "M"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct ics_result result =
            evaluate(device(cases[i].release, cases[i].answers), cases[i].spec, cases[i].id);
        struct buf got = {.arena = &test_arena};
        buf_puts(&got, ics_status_name(result.status));
        if (result.variant)
            buf_printf(&got, " %s", result.variant);
        VALUE_EACH (item, result.missing)
            buf_printf(&got, " %s", item->text);
        if (!text_is(buf_text(&got), cases[i].expected))
            fail_msg("%s with %s is %s, not %s", cases[i].id, cases[i].answers, buf_text(&got),
                     cases[i].expected);
    }
}

TEST(parameters_and_redundancy)
{
    assert_json(evaluate(device(17, "18 178 132 84 -85"), ICS_31117, "close-channel/3.2").parameters,
                "['TCEP002']");
    assert_json(evaluate(device(8, "21 17 132 64"), ICS_31124, "open-channel/2.1").redundant,
                "['27.22.4.27.6/6.1']");
    assert_json(evaluate(device(8, "21 17 -132 -133 64"), ICS_31124, "open-channel/2.1").redundant, "[]");
}

static struct ics *with_profile(struct ics *ics, const char *hex)
{
    ics_set_profile(ics, test_hex(hex));
    return ics;
}

TEST(the_profile_column_has_two_inverted_bits)
{
    const struct ics *plain = with_profile(device(17, "84 85 187"), "000001");
    assert_json(evaluate(plain, ICS_31117, "display-text/1.7").mismatches, "[]");
    assert_json(evaluate(plain, ICS_31117, "refresh/6.1").mismatches, "['E.1/24']");
    assert_json(evaluate(plain, ICS_31117, "refresh/8.1").mismatches, "[]");
    const struct ics_result lacking = evaluate(
        with_profile(device(17, "84 85"), "0000000000000000000000000060"), ICS_31117, "display-text/1.7");
    assert_int_equal(lacking.status, ICS_MANDATORY);
    assert_json(lacking.mismatches, "['E.1/17','E.1/110','E.1/111']");
    assert_json(evaluate(with_profile(device(17, "83 187"), "01"), ICS_31117, "refresh/8.1").mismatches,
                "['E.1/24','E.1/173']");
    const struct ics *browser = with_profile(device(17, "187 -10"), "000000000000000040");
    assert_int_equal(evaluate(browser, ICS_31117, "launch-browser/8.1").status, ICS_MANDATORY);
}

static enum ics_answer holds(const struct ics *ics, const char *expression)
{
    enum ics_answer answer = ICS_UNANSWERED;
    if (!ics_holds(&test_arena, ics, expression, &answer, &error))
        fail_msg("%s", error.message);
    return answer;
}

TEST(expressions_as_text)
{
    const struct ics *ics = device(14, "6 -84 -10 37");
    assert_int_equal(holds(ics, "A.1/6 AND NOT o_no_type_nd"), ICS_YES);
    assert_int_equal(holds(ics, "A.1/6 OR A.1/10 AND A.1/84"), ICS_YES);
    assert_int_equal(holds(ics, "O_UDP OR NOT O_UDP"), ICS_YES);
    assert_int_equal(holds(ics, "C108 AND C207 AND C133 AND Rel-14"), ICS_YES);
    assert_int_equal(holds(ics, "C177 OR Rel-15 OR 31.124:C111"), ICS_NO);
    assert_int_equal(holds(ics, "C111"), ICS_UNANSWERED);
    static const char *const bad[][2] = {
        {"O_Icon", "did you mean 'O_Icons'"},
        {"C103", "void"},
        {"A.2/27", "a value"},
        {"(A.1/6", "expected ')'"},
        {"A.1/6 A.1/7", "expected AND or OR"},
        {"", "at the end"},
        {"IF A.1/6 THEN M", "'ELSE'"},
        {"E.1/0", "no option"},
    };
    enum ics_answer answer;
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(ics_holds(&test_arena, ics, bad[i][0], &answer, &error));
        assert_contains(error.message, bad[i][1]);
    }
    struct buf deep = {.arena = &test_arena};
    buf_fill(&deep, '(', 100000);
    assert_false(ics_holds(&test_arena, ics, buf_text(&deep), &answer, &error));
}

TEST(meeting_changes_little)
{
    const struct ics *ics = device(17, "18 -132 -133 84");
    const struct ics *met =
        ics_meeting(&test_arena, ics, ics_row_by_id(tables, "open-channel/6.2"), "NOT A.1/132", &error);
    assert_json(ics_as_map(&test_arena, met),
                "{'release':17,'O_TCP':true,'O_No_Type_ND':true,'pc_BIP_eFDD':false,'pc_BIP_eTDD':true}");
    assert_int_equal(ics_option(ics, "A.1/133"), ICS_NO);
    assert_null(ics_meeting(&test_arena, ics, ics_row_by_id(tables, "display-text/1.1"), "NOT C177", &error));
    assert_non_null(
        ics_meeting(&test_arena, ics, ics_row_by_id(tables, "call-control/5.1"), "NOT O_BDN", &error));
}

TEST(every_row_can_be_met)
{
    struct ics *ics = device(17, "");
    ics_default(ics, ICS_NO);
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++) {
        const struct ics_row *row = NULL;
        for (size_t i = 0; (row = ics_row_at(tables, spec, i)); i++) {
            const struct ics_result result =
                evaluate(ics_meeting(&test_arena, ics, row, NULL, &error), spec, row->id);
            assert_true(result.status >= ICS_OPTIONAL || text_is(result.condition, ""));
        }
    }
}

static const char *mismatch_with(const struct ics *ics, struct bytes profile, uint32_t flipped)
{
    struct buf changed = {.arena = &test_arena};
    buf_add(&changed, profile);
    profile_set_bit(&changed, flipped, !profile_bit(profile, flipped));
    const struct value *mismatches = ics_check_profile(&test_arena, ics, buf_bytes(&changed));
    assert_true(value_count(mismatches) <= 1);
    return value_count(mismatches) ? value_get_text(value_first(mismatches), "message") : "none";
}

TEST(the_profile_is_checked_in_both_directions)
{
    struct ics *module = ics_load(&test_arena, tables, "module", &error);
    const struct bytes profile = module->profile;
    assert_json(ics_check_profile(&test_arena, module, profile), "[]");
    assert_contains(mismatch_with(module, profile, 1), "is clear, but it is mandatory");
    assert_contains(mismatch_with(module, profile, 17), "is set, but O_No_Type_ND is no");
    assert_contains(mismatch_with(module, profile, 110), "is clear, but O_No_Type_ND is no");
    assert_contains(mismatch_with(module, profile, 129), "is clear, but O_TCP is yes");
    assert_contains(mismatch_with(module, profile, 275), "is clear");
    /* One bit of the channel count is enough, and C111 allows LAUNCH BROWSER without its option. */
    assert_string_equal(mismatch_with(module, profile, 102), "none");
    assert_string_equal(mismatch_with(module, profile, 71), "none");
    assert_string_equal(mismatch_with(device(14, ""), profile, 129), "none");
    ics_set_release(module, 13);
    assert_string_equal(mismatch_with(module, profile, 275), "none");
}

TEST(values_and_refs)
{
    const struct ics *ics = ics_load(&test_arena, tables, "module", &error);
    assert_json(ics_value(ics, "a.2/29"), "1024");
    assert_json(ics_value(ics, "O_File_Contents_Verification"), "true");
    assert_null(ics_value(ics, "A.2/1"));
    struct value *refs = value_add_list(&test_arena, NULL, NULL);
    ics_add_refs(&test_arena, tables, "display-text/5.1", refs);
    assert_json(refs, "['10.4.1.5/5.1','27.22.4.1.5/5.1','27.22.4.1/5.1']");
}

int main(void)
{
    tables = ics_tables_load(&test_arena, &error);
    if (!tables) {
        print_error("%s\n", error.message);
        return 1;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_reference_resolves_without_cycles),
        cmocka_unit_test(every_profile_rule_resolves),
        cmocka_unit_test(each_kind_of_expression),
        cmocka_unit_test(parameters_and_redundancy),
        cmocka_unit_test(the_profile_column_has_two_inverted_bits),
        cmocka_unit_test(expressions_as_text),
        cmocka_unit_test(meeting_changes_little),
        cmocka_unit_test(every_row_can_be_met),
        cmocka_unit_test(the_profile_is_checked_in_both_directions),
        cmocka_unit_test(values_and_refs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
