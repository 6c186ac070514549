/* An input is read both as an ICS and as an expression. One that starts with < is XML, and is zipped first: a
 * single text as a .docx, and several with form feeds between them as the parts of an .xlsx. */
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
    ZIP_VERSION = 10,
};

static const char *const examples[] = {
    "{\"release\":17,\"options\":{\"A.1/6\":true,\"O_UDP\":false},\"values\":{\"A.2/"
    "27\":1},\"profile\":\"FFFF\"}",
    "Table A.1\r\nItem;Option;Support;Mnemonic\r\n6;\"Icons; "
    "\"\"basic\"\"\";Y;O_Icons\r\n17;UDP;no;O_UDP\r\n",
    "Item\tSupport\tValue\nA.1/6\tyes\t\nA.2/27\t\t1\nRelease\tRel-15\n",
    "Table,Item,Yes,No\nA.1,6,x,\nA3,2,[ ],[x]\n",
    "A.1/6 AND NOT (O_No_Type_ND OR C177)",
    "IF A.1/17 THEN M ELSE IF 31.124:C102 THEN O ELSE N/A",
    "<body><p><r><t>Release: 15</t></r></p><p><r><t>Table A.1</t></r></p><tbl>"
    "<gridCol w='9'/><gridCol w='99'/>"
    "<tr><tc><p><r><t>Item</t></r></p></tc><tc/><tc><p><r><t>Support</t></r></p></tc></tr>"
    "<tr><tc><p><r><t>6</t></r></p></tc><tc/><tc><tcPr><vMerge val='restart'/></tcPr>"
    "<p><del><r><t>N</t></r></del><r><rPr><strike val='0'/></rPr><t>Y</t></r></p></tc></tr>"
    "<tr><tc><p><r><t>7</t></r></p></tc><tc/><tc><tcPr><vMerge/></tcPr></tc></tr>"
    "<tr><trPr><gridBefore val='0'/></trPr><tc><p><r><t>8</t></r></p></tc><tc/><tc><p>"
    "<r><checkBox><checked/></checkBox><t>Yes</t><sym char='F0A8'/><t>No</t></r></p></tc></tr>"
    "<tr><tc><p><r><t>9</t></r></p></tc><tc/><tc><p><r><ddList><listEntry "
    "val='N'/></ddList></r></p></tc></tr>"
    "<tr><tc><tcPr><gridSpan val='3'/></tcPr><p><r><t>NOTE</t></r></p></tc></tr></tbl></body>",
    "<workbook><sheet name='A.1' id='a'/><sheet name='A.2' id='b' state='visible'/></workbook>\f"
    "<r><Relationship Id='a' Type='/worksheet' Target='1'/>"
    "<Relationship Id='b' Type='/worksheet' Target='/xl/2'/>"
    "<Relationship Id='c' Type='/sharedStrings' Target='strings'/>"
    "<Relationship Id='d' Type='/styles' Target='styles'/></r>\f"
    "<sst><si><t>Item</t></si><si><r><t>Support</t></r><rPh><t>x</t></rPh></si><si><t>Value</t></si></sst>\f"
    "<s><fonts><font/><font><strike/></font></fonts><cellXfs><xf/><xf fontId='1'/></cellXfs></s>\f"
    "<worksheet><col min='1' max='1' hidden='1'/>"
    "<row r='2'><c r='B2' t='s'><v>0</v></c><c r='D2' t='s'><v>1</v></c></row>"
    "<row><c r='B3'><v>6</v></c><c s='1'/><c t='b'><v>1</v></c></row><row hidden='1'><c "
    "r='B4'><v>7</v></c></row>"
    "<mergeCell ref='D3:D4'/></worksheet>\f"
    "<worksheet><row><c t='s'><v>0</v></c><c t='s'><v>2</v></c></row>"
    "<row><c><v>1</v></c><c t='inlineStr'><is><t>30 s</t></is></c></row></worksheet>",
};

static const char *const word_parts[] = {"word/document.xml", NULL};
static const char *const excel_parts[] = {
    "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/strings", "xl/styles", "xl/1", "xl/2", NULL};

static void add_little_endian(struct buf *buf, uint64_t number, size_t size)
{
    for (; size; size--, number >>= 8)
        buf_byte(buf, (uint8_t)number);
}

static uint32_t crc32_of(struct bytes bytes)
{
    uint32_t crc = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * bytes.len; bit++)
        crc = crc >> 1 ^ ((crc ^ (uint32_t)bytes.data[bit / 8] >> bit % 8) & 1 ? 0xEDB88320 : 0);
    return ~crc;
}

/* Without compression (APPNOTE.TXT 4.3.7 and 4.3.12). */
static void add_member(struct buf *zip, struct buf *directory, const char *name, struct bytes contents)
{
    struct buf header = {.arena = zip->arena};
    add_little_endian(&header, ZIP_VERSION, 2);
    buf_fill(&header, 0, 8);
    add_little_endian(&header, crc32_of(contents), 4);
    add_little_endian(&header, contents.len, 4);
    add_little_endian(&header, contents.len, 4);
    add_little_endian(&header, strlen(name), 4);
    buf_add(directory, BYTES('P', 'K', 1, 2, ZIP_VERSION, 0));
    buf_add(directory, buf_bytes(&header));
    buf_fill(directory, 0, 10);
    add_little_endian(directory, zip->len, 4);
    buf_puts(directory, name);
    buf_add(zip, BYTES('P', 'K', 3, 4));
    buf_add(zip, buf_bytes(&header));
    buf_puts(zip, name);
    buf_add(zip, contents);
}

static struct bytes zipped(struct arena *arena, struct bytes xml)
{
    const char *const *names = memchr(xml.data, '\f', xml.len) ? excel_parts : word_parts;
    struct buf zip = {.arena = arena}, directory = {.arena = arena};
    size_t count = 0;
    for (; names[count] && xml.len; bytes_take(&xml, 1)) {
        const uint8_t *end = memchr(xml.data, '\f', xml.len);
        add_member(&zip, &directory, names[count++],
                   bytes_take(&xml, end ? (size_t)(end - xml.data) : xml.len));
    }
    const size_t directory_start = zip.len;
    buf_add(&zip, buf_bytes(&directory));
    buf_add(&zip, BYTES('P', 'K', 5, 6, 0, 0, 0, 0));
    add_little_endian(&zip, count, 2);
    add_little_endian(&zip, count, 2);
    add_little_endian(&zip, directory.len, 4);
    add_little_endian(&zip, directory_start, 4);
    buf_fill(&zip, 0, 2);
    return buf_bytes(&zip);
}

static struct ics *load(struct arena *arena, struct bytes input, struct error *error)
{
    const struct bytes file = input.len && input.data[0] == '<' ? zipped(arena, input) : input;
    return ics_load(arena, shared_planner()->catalogue.tables, sandbox_file(file), error);
}

void fuzz_prepare(void)
{
    struct error error;
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        const struct bytes example = bytes_of_text(examples[i]);
        add_seed(example);
        REQUIRE(*examples[i] != '<' || load(&test_arena, example, &error), "%s", error.message);
    }
    VALUE_EACH (file, test_files("testsuite/fixtures/ics/*sv"))
        add_seed(file->bytes);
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
    const struct ics *ics = load(arena, input, &error);
    if (!ics)
        return;
    evaluate(arena, ics, input.len % (ROWS_TRIED * ROW_STRIDE));
    const char *json = value_json(arena, ics_as_json(arena, ics));
    const struct ics *again = load(arena, bytes_of_text(json), &error);
    REQUIRE(again, "%s", error.message);
    REQUIRE(value_equal(ics_as_map(arena, ics), ics_as_map(arena, again)), "saving changed the ICS: %s",
            json);
}
