#include <sys/stat.h>

#include "cmd/common/cli.h"
#include "lib/base/file.h"
#include "lib/base/fold.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/ics/declare.h"
#include "lib/ics/plan.h"
#include "lib/ics/review.h"

static const char *const specs[] = {"31.117", "31.124", NULL};

static const struct ics_tables *open_tables(struct cli *cli, enum ics_spec spec)
{
    struct error error;
    const struct ics_tables *tables = ics_tables_load_for(&cli->arena, spec, &error);
    if (!tables)
        cli_warn(cli, "%s", error.message);
    return tables;
}

static bool apply_options(struct cli *cli, struct ics *ics)
{
    static const char *const defaults[] = {"no", "yes", NULL};
    const int yes = cli_choice(cli, "default", defaults);
    if (yes < 0)
        return false;
    if (cli_option(cli, "default"))
        ics_default(ics, yes ? ICS_YES : ICS_NO);
    struct error error;
    int release = 0;
    if (cli_option(cli, "release") && !ics_parse_release(cli_option(cli, "release"), &release, &error)) {
        cli_warn(cli, "--release: %s", error.message);
        return false;
    }
    if (release)
        ics_set_release(ics, release);
    return true;
}

/* The first operand, as the options amend it. NULL after a complaint about each bad cell. */
static struct ics *open_ics(struct cli *cli, const struct ics_tables *tables, bool needs_release)
{
    struct error error;
    struct ics *ics = ics_read(&cli->arena, tables, cli->operands[0], &error);
    if (!ics) {
        cli_warn(cli, "%s", error.message);
        return NULL;
    }
    VALUE_EACH (warning, ics_warnings(ics))
        cli_warn(cli, "warning: %s", warning->text);
    VALUE_EACH (fault, ics_faults(ics))
        cli_warn(cli, "%s", fault->text);
    if (ics_faults(ics) || !apply_options(cli, ics))
        return NULL;
    if (needs_release && !ics_has_release(ics))
        cli_warn(cli, "no release is declared, so Rel-%d is assumed; --release gives another",
                 ics_release(ics));
    return ics;
}

static struct ics *blank_ics(struct cli *cli, const struct ics_tables *tables)
{
    struct ics *ics = ics_empty(&cli->arena, tables);
    return apply_options(cli, ics) ? ics : NULL;
}

static enum status refuse_operands(struct cli *cli)
{
    return cli_refuse(cli, "expected %s; see '%s --help'", cli->applet->operands, cli->title);
}

static void warn_of_unknown(struct cli *cli, const struct value *lines)
{
    size_t count = 0;
    VALUE_EACH (line, lines)
        count += !ics_plan_line_applies(line) && value_count(value_get(line, "missing"));
    if (count)
        cli_warn(cli,
                 "unanswered items leave %zu tests undecided, and they are left out; see 'stk ics check'",
                 count);
}

static enum status run_eval(struct cli *cli)
{
    static const char *const formats[] = {"text", "json", "csv", "markdown", NULL};
    static void (*const writers[])(struct arena *, struct writer *, const struct ics_plan *) = {
        ics_write_plan_text, ics_write_plan_json, ics_write_plan_csv, ics_write_plan_markdown};
    if (cli->operand_count != 1)
        return refuse_operands(cli);
    const int spec = cli_choice(cli, "spec", specs);
    const int format = cli_option(cli, "format") ? cli_choice(cli, "format", formats) : cli->json;
    const struct ics_tables *tables = spec < 0 || format < 0 ? NULL : open_tables(cli, (enum ics_spec)spec);
    const struct ics *ics = tables ? open_ics(cli, tables, true) : NULL;
    if (!ics)
        return STATUS_UNUSABLE;
    struct value *lines = value_add_list(&cli->arena, NULL, NULL);
    const struct ics_row *row = NULL;
    for (size_t i = 0; (row = ics_row_at(tables, (enum ics_spec)spec, i)); i++)
        value_append(lines, NULL, ics_plan_line(&cli->arena, ics, row));
    const struct ics_plan plan = {
        .heading = arena_printf(&cli->arena, "TS %s, %s", specs[spec],
                                ics_release_name(&cli->arena, ics_release(ics))),
        .lines = lines,
        .applicable_only = cli_switch(cli, "applicable"),
    };
    writers[format](&cli->arena, &cli->out, &plan);
    if (plan.applicable_only)
        warn_of_unknown(cli, lines);
    return STATUS_OK;
}

static const struct ics_row *row_named(const struct ics_tables *tables, const char *name)
{
    const struct ics_row *row = ics_row_by_id(tables, name);
    return row ? row : ics_row_by_ref(tables, name);
}

static const struct ics_row *find_row(struct cli *cli, const struct ics_tables *tables, const char *name,
                                      int spec)
{
    const struct ics_row *row = row_named(tables, name);
    if (!row && (text_ends(name, "A") || text_ends(name, "B")))
        row = row_named(tables, arena_copy(&cli->arena, name, strlen(name) - 1));
    if (!row) {
        struct suggestion suggestion = {.typed = name};
        for (enum ics_spec each = 0; each < ICS_SPEC_COUNT; each++)
            for (size_t i = 0; ics_row_at(tables, each, i); i++)
                suggestion_offer(&suggestion, ics_row_at(tables, each, i)->id);
        cli_warn(cli, "no test is called '%s'%s", name, suggestion_hint(&cli->arena, &suggestion));
        return NULL;
    }
    if (!cli_option(cli, "spec"))
        return row;
    row = ics_row_in(tables, (enum ics_spec)spec, row->id);
    if (!row)
        cli_warn(cli, "%s is not in table B.1 of TS %s", name, specs[spec]);
    return row;
}

static enum status run_explain(struct cli *cli)
{
    if (cli->operand_count < 2)
        return refuse_operands(cli);
    const int spec = cli_choice(cli, "spec", specs);
    const struct ics_tables *tables = spec < 0 ? NULL : open_tables(cli, ICS_BOTH_SPECS);
    const struct ics *ics = tables ? open_ics(cli, tables, true) : NULL;
    if (!ics)
        return STATUS_UNUSABLE;
    enum status status = STATUS_OK;
    for (size_t i = 1, shown = 0; i < cli->operand_count; i++) {
        const struct ics_row *row = find_row(cli, tables, cli->operands[i], spec);
        if (!row) {
            status = STATUS_UNUSABLE;
        } else if (cli->json) {
            value_write_line(&cli->out, ics_explanation(&cli->arena, ics, row));
        } else {
            writer_puts(&cli->out, shown++ ? "\n" : "");
            ics_write_explanation(&cli->arena, &cli->out, ics_explanation(&cli->arena, ics, row));
        }
    }
    return status;
}

static enum status run_check(struct cli *cli)
{
    if (cli->operand_count != 1)
        return refuse_operands(cli);
    const struct ics_tables *tables = open_tables(cli, ICS_BOTH_SPECS);
    const struct ics *ics = tables ? open_ics(cli, tables, false) : NULL;
    if (!ics)
        return STATUS_UNUSABLE;
    const struct value *findings = ics_review(&cli->arena, ics);
    size_t faults = 0;
    VALUE_EACH (finding, findings) {
        const bool fault = !text_is(value_get_text(finding, "kind"), "unanswered");
        faults += fault;
        if (cli->json)
            value_write_line(&cli->out, finding);
        else
            ics_write_finding(&cli->out, finding, fault);
    }
    const size_t open = value_count(findings) - faults;
    if (!cli->json) {
        writer_puts(&cli->out, faults + open ? "\n" : "");
        fold_text(&cli->out, 0, STYLE_PLAIN,
                  arena_printf(&cli->arena, "%zu wrong, %zu unanswered. %s", faults, open,
                               ics_has_profile(ics) ? ics_profile_coverage(&cli->arena, ics)
                                                    : "No profile is declared."));
    }
    if (faults)
        return STATUS_FAILED;
    return open ? STATUS_INCONCLUSIVE : STATUS_OK;
}

/* A file that is to be edited gets a line an item; a pipe gets JSON Lines, as everywhere. */
static enum status write_ics(struct cli *cli, const struct ics *ics)
{
    static const char *const formats[] = {"json", "csv", NULL};
    const int csv = cli_choice(cli, "format", formats);
    if (csv < 0)
        return STATUS_UNUSABLE;
    struct stat output;
    const bool to_file = fstat(cli->out.fd, &output) == 0 && S_ISREG(output.st_mode);
    if (csv)
        ics_write_sheet(&cli->arena, &cli->out, ics);
    else if (cli_switch(cli, "json") || (cli->json && !to_file))
        value_write_line(&cli->out, ics_as_json(&cli->arena, ics));
    else
        value_write_indented(&cli->out, ics_as_json(&cli->arena, ics));
    return STATUS_OK;
}

static enum status run_template(struct cli *cli)
{
    if (cli->operand_count > 1)
        return refuse_operands(cli);
    const struct ics_tables *tables = open_tables(cli, ICS_BOTH_SPECS);
    if (!tables)
        return STATUS_UNUSABLE;
    const struct ics *ics = cli->operand_count ? open_ics(cli, tables, false) : blank_ics(cli, tables);
    return ics ? write_ics(cli, ics) : STATUS_UNUSABLE;
}

static enum status run_from_profile(struct cli *cli)
{
    struct error error;
    struct bytes text = bytes_of_text(text_joined(&cli->arena, cli->operands, cli->operand_count));
    const char *first = cli->operand_count ? cli->operands[0] : "-";
    if (cli->operand_count <= 1 && cli_names_file(first)) {
        cli_expect_input(cli, first, "paste the profile");
        if (!file_read_text(&cli->arena, first, &text, &error))
            return cli_refuse(cli, "%s", error.message);
    }
    char *hex = arena_copy(&cli->arena, text.data, text.len);
    for (char *end = hex; (end = strchr(end, '\n'));)
        *end = ' ';
    const struct ics_tables *tables = open_tables(cli, ICS_BOTH_SPECS);
    struct ics *ics = tables ? blank_ics(cli, tables) : NULL;
    if (!ics)
        return STATUS_UNUSABLE;
    if (!ics_declare_profile(&cli->arena, ics, hex, &error)) {
        cli_warn(cli, "%s", error.message);
        return STATUS_FAILED;
    }
    if (!ics_has_profile(ics))
        return cli_refuse(cli, "give the TERMINAL PROFILE in hex; see '%s --help'", cli->title);
    ics_infer_from_profile(&cli->arena, ics);
    return write_ics(cli, ics);
}

#define RELEASE_OPTION \
    { \
        "release", "N", "the terminal's release, whatever the ICS says: 17, Rel-17, R99" \
    }
#define DEFAULT_OPTION \
    { \
        "default", "yes|no", "the answer to every option that the ICS leaves open" \
    }
#define FILE_FORMAT_OPTION \
    { \
        "format", "FORMAT", "json (default) or csv" \
    }

static const struct applet subcommands[] = {
    {
        .name = "eval",
        .summary = "show which tests apply to a device",
        .operands = "FILE",
        .about = "Gives each test of table B.1 its status: M, O or N/A. It is unknown if an answer is\n"
                 "missing, or if the table gives no condition.\n"
                 "FILE is JSON, CSV, TSV, .xlsx or .docx, or one of smartphone, module and reference.",
        .options =
            (const struct cli_option[]){
                {"spec", "SPEC", "whose tests to list: 31.117 (default) or 31.124"},
                {"applicable", NULL, "only the tests that are M or O"},
                DEFAULT_OPTION,
                RELEASE_OPTION,
                {"format", "FORMAT", "text, json, csv or markdown (default: as --text and --json say)"},
                {0},
            },
        .example = "stk ics eval device.json --applicable | stk run - --ics device.json",
        .run = run_eval,
    },
    {
        .name = "explain",
        .summary = "show why a test applies, or does not",
        .operands = "FILE SEQUENCE…",
        .about = "Shows a test's conditions, down to the answers that decide them. FILE is as for 'eval'.\n"
                 "SEQUENCE is an id such as display-text/5.1, or a clause and number such as 10.4.1.5/5.1.",
        .options =
            (const struct cli_option[]){
                {"spec", "SPEC", "31.117 or 31.124 (default: the first that has the test)"},
                DEFAULT_OPTION,
                RELEASE_OPTION,
                {0},
            },
        .example = "stk ics explain smartphone display-text/5.1",
        .run = run_explain,
    },
    {
        .name = "check",
        .summary = "find bad cells, contradictions and unanswered items",
        .operands = "FILE",
        .about =
            "Lists what is wrong with an ICS. The exit status is 2 if a cell cannot be read. It is 1 if a\n"
            "mandatory option is answered no, or the terminal profile contradicts an option. It is 3 if\n"
            "the only trouble is that items of table A.1 are unanswered.",
        .options = (const struct cli_option[]){DEFAULT_OPTION, RELEASE_OPTION, {0}},
        .example = "stk ics check device.csv",
        .run = run_check,
    },
    {
        .name = "template",
        .summary = "write an ICS to fill in",
        .operands = "[FILE]",
        .about = "Writes every item: blank, or with the answers of FILE.",
        .options = (const struct cli_option[]){FILE_FORMAT_OPTION, RELEASE_OPTION, {0}},
        .example = "stk ics template --format csv >device.csv",
        .run = run_template,
    },
    {
        .name = "from-profile",
        .summary = "draft an ICS from a TERMINAL PROFILE",
        .operands = "[HEX | FILE]",
        .about =
            "Writes an ICS where the options that the TERMINAL PROFILE decides are answered, and the rest\n"
            "are open. Without an argument, the profile is read from standard input.",
        .options = (const struct cli_option[]){FILE_FORMAT_OPTION, RELEASE_OPTION, {0}},
        .example = "stk ics from-profile FFFFFFFF7F --release 17 >device.json",
        .run = run_from_profile,
    },
    {0},
};

const struct applet ics_applet = {
    .name = "ics",
    .summary = "from a device's declared options to its test plan",
    .about = "Works out which tests of TS 31.117 and TS 31.124 apply to a terminal, from its implementation\n"
             "conformance statement (ICS).",
    .example = "stk ics eval smartphone --applicable",
    .subcommands = subcommands,
};
