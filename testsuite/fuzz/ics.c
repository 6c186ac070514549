/* An input is read both as an ICS, in JSON or as a sheet, and as an expression. */
#include "lib/base/data.h"
#include "lib/ics/declare.h"
#include "lib/ics/plan.h"
#include "lib/ics/review.h"
#include "testsuite/fuzz/harness/sandbox.h"
#include "testsuite/fuzz/harness/target.h"

enum {
    ROWS_TRIED = 6,
    ROW_STRIDE = 37,
    SHEET_SEED_SIZE = 1500,
};

static const char *const examples[] = {
    "{\"release\":17,\"options\":{\"A.1/6\":true,\"O_UDP\":false},\"values\":{\"A.2/"
    "27\":1},\"profile\":\"FFFF\"}",
    "Table A.1\r\nItem;Option;Support;Mnemonic\r\n6;\"Icons; "
    "\"\"basic\"\"\";Y;O_Icons\r\n17;UDP;no;O_UDP\r\n",
    "Item\tSupport\tValue\nA.1/6\tyes\t\nA.2/27\t\t1\nRelease\tRel-15\n",
    "A.1/6 AND NOT (O_No_Type_ND OR C177)",
    "IF A.1/17 THEN M ELSE IF 31.124:C102 THEN O ELSE N/A",
};

void fuzz_prepare(void)
{
    struct error error;
    for (size_t i = 0; i < COUNT_OF(examples); i++)
        add_seed(bytes_of_text(examples[i]));
    for (const struct data_file *file = NULL; (file = data_next("devices", file));)
        add_json_seed(data_parse(&test_arena, file, &error));
    const struct value *table = data_parse(&test_arena, data_find("ics", "ts31117-conditions"), &error);
    VALUE_EACH (condition, value_get(table, "conditions"))
        add_seed(bytes_of_text(value_get_text(condition, "expression")));
    struct writer sheet = writer_to_memory(&test_arena);
    ics_write_sheet(&test_arena, &sheet, shared_planner()->reference);
    add_seed(buf_bytes(&sheet.buf));
    add_seed(bytes_slice(buf_bytes(&sheet.buf), 0, SHEET_SEED_SIZE));
}

static void try_expression(struct arena *arena, const char *expression)
{
    struct error error;
    enum ics_answer answer;
    const struct ics *reference = shared_planner()->reference;
    if (!ics_holds(arena, ics_empty(arena, shared_planner()->catalogue.tables), expression, &answer, &error))
        return;
    const struct ics *meeting = ics_meeting(arena, reference, NULL, expression, &error);
    REQUIRE(!meeting || (ics_holds(arena, meeting, expression, &answer, &error) && answer == ICS_YES),
            "%s does not hold for an ICS made to meet it", expression);
}

static void evaluate(struct arena *arena, const struct ics *ics, size_t first)
{
    const struct ics_tables *tables = shared_planner()->catalogue.tables;
    struct writer out = writer_to_memory(arena);
    struct value *lines = value_add_list(arena, NULL, NULL);
    for (size_t i = 0; i < ROWS_TRIED; i++) {
        const struct ics_row *row = ics_row_at(tables, i % ICS_SPEC_COUNT, first + i * ROW_STRIDE);
        if (row) {
            value_append(lines, NULL, ics_plan_line(arena, ics, row));
            ics_write_explanation(arena, &out, ics_explanation(arena, ics, row));
        }
    }
    const struct ics_plan plan = {"TS 31.117", lines};
    ics_write_plan_text(arena, &out, &plan);
    ics_write_plan_markdown(arena, &out, &plan);
    value_write_line(&out, ics_review(arena, ics));
    require_printable(&out);
}

void fuzz_one(struct arena *arena, struct bytes input)
{
    struct error error;
    try_expression(arena, arena_copy(arena, input.data, input.len));
    const struct ics_tables *tables = shared_planner()->catalogue.tables;
    struct ics *ics = ics_load(arena, tables, sandbox_file(input), &error);
    if (!ics)
        return;
    evaluate(arena, ics, input.len % (ROWS_TRIED * ROW_STRIDE));
    const char *json = value_json(arena, ics_as_json(arena, ics));
    const struct ics *again = ics_load(arena, tables, sandbox_file(bytes_of_text(json)), &error);
    REQUIRE(again, "%s", error.message);
    REQUIRE(value_equal(ics_as_map(arena, ics), ics_as_map(arena, again)), "saving changed the ICS: %s",
            json);
}
