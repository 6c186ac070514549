#include "lib/seq/report/report.h"

#include <unistd.h>

#include "cmd/common/run_setup.h"
#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"

static const char *const format_names[] = {"summary", "junit", "tap", "html", NULL};
static const struct format {
    const char *extension;
    void (*write)(struct writer *out, const struct report *report);
} formats[] = {
    {".txt", report_write_summary}, {".xml", report_write_junit}, {".tap", report_write_tap},
    {".html", report_write_html},   {".json", report_write_json},
};

/* NULL after a complaint. */
static const struct format *choose_format(struct cli *cli)
{
    const struct format *json = &formats[COUNT_OF(formats) - 1];
    const char *output = cli_option(cli, "output");
    int chosen = cli_choice(cli, "format", format_names);
    bool given = cli_switch(cli, "format");
    for (int i = 1; chosen >= 0 && format_names[i]; i++) {
        if (!cli_switch(cli, format_names[i]))
            continue;
        if (given && chosen != i) {
            cli_warn(cli, "choose one format: %s or %s", format_names[chosen], format_names[i]);
            return NULL;
        }
        chosen = i;
        given = true;
    }
    if (chosen)
        return chosen > 0 ? &formats[chosen] : NULL;
    if (!output || cli_switch(cli, "json") || cli_switch(cli, "text"))
        return cli->json ? json : formats;
    if (given) /* It is the summary, so the extension only chooses between text and JSON. */
        return text_ends(output, formats[0].extension) ? formats : json;
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (text_ends(output, formats[i].extension))
            return &formats[i];
    return json;
}

/* The file to write, or NULL for standard output. */
static const char *output_path(const struct cli *cli)
{
    const char *path = cli_option(cli, "output");
    return text_is(path, "-") ? NULL : path;
}

static bool check_output(const struct cli *cli, struct error *error)
{
    const char *path = output_path(cli);
    for (size_t i = 0; i < cli->operand_count; i++)
        if (would_replace(path, cli->operands[i]))
            return FAIL(error, "--output would replace the results in %s", file_name(cli->operands[i]));
    if (!cli->operand_count && would_replace(path, "-"))
        return FAIL(error, "--output would replace the results in %s", file_name("-"));
    return !would_replace(path, cli_option(cli, "ics")) ||
           FAIL(error, "--output and --ics name the same file");
}

static void complain(struct cli *cli, struct report *report, const struct error *error)
{
    cli_warn(cli, "%s", error->message);
    report_add_problem(report, error->message);
}

/* `jq -s` makes a list of them. */
static void add_results(struct cli *cli, struct report *report, const struct lines *lines,
                        const struct value *value)
{
    struct error error;
    if (report->full)
        return;
    if (value->type == VALUE_LIST) {
        VALUE_EACH (result, value)
            add_results(cli, report, lines, result);
    } else if (!report_add(report, value, &error)) {
        error_prefix(&error, "%s:%zu", lines->name, lines->number);
        complain(cli, report, &error);
    }
}

/* Returns whether the file could be had. */
static bool read_results(struct cli *cli, struct report *report, const char *path)
{
    struct lines lines;
    struct error error;
    struct value *value;
    enum read_status status;
    size_t count = 0;
    if (!lines_open(&lines, &cli->arena, path, &error)) {
        complain(cli, report, &error);
        return false;
    }
    do {
        status = value_read(&cli->arena, &lines, &value, &error);
        if (status == READ_OK && !count && value_is(value_get(value, "start"), VALUE_MAP)) {
            error_set(&error, "%s: this is a recording; 'stk run --me trace:FILE' makes results of it",
                      lines.name);
            complain(cli, report, &error);
            lines_close(&lines);
            return true;
        }
        if (status == READ_OK)
            add_results(cli, report, &lines, value);
        else if (status != READ_END)
            complain(cli, report, &error);
        count += status != READ_END;
    } while (!report->full && (status == READ_OK || status == READ_BAD));
    lines_close(&lines);
    /* A run that could not start leaves an empty file, and its tests must not just be missing. */
    if (!count) {
        error_set(&error, "%s: it holds no results", file_name(path));
        complain(cli, report, &error);
    }
    return status == READ_END;
}

static bool write_report(struct cli *cli, const struct format *format, const struct report *report,
                         struct error *error)
{
    const char *path = output_path(cli);
    struct new_file file;
    if (!path) {
        format->write(&cli->out, report);
        return true;
    }
    if (!new_file_open(&file, &cli->arena, path, error))
        return false;
    format->write(&file.writer, report);
    return new_file_commit(&file, error);
}

static enum status run(struct cli *cli)
{
    struct report report = {&cli->arena, cli_switch(cli, "latest"), .ics_name = cli_option(cli, "ics")};
    const struct format *format = choose_format(cli);
    struct error error;
    const int spec = cli_switch(cli, "spec")
                         ? cli_choice(cli, "spec", (const char *const[]){"31.117", "31.124", NULL})
                         : ICS_BOTH_SPECS;
    if (!format || spec < 0)
        return STATUS_UNUSABLE;
    if (spec != ICS_BOTH_SPECS && !report.ics_name)
        return cli_refuse(cli, "--spec goes with --ics");
    if (!cli->operand_count && isatty(STDIN_FILENO))
        return cli_refuse(cli, "name a file of results, or pipe 'stk run' into it");
    if (!check_output(cli, &error))
        return cli_refuse(cli, "%s", error.message);
    if (report.ics_name) {
        report.tables = ics_tables_load(&cli->arena, &error);
        report.ics = report.tables ? ics_load(&cli->arena, report.tables, report.ics_name, &error) : NULL;
        if (!report.ics)
            return cli_refuse(cli, "%s", error.message);
    }
    bool usable = cli->operand_count || read_results(cli, &report, "-");
    for (size_t i = 0; i < cli->operand_count && !report.full; i++)
        usable &= read_results(cli, &report, cli->operands[i]);
    if (report.full)
        return STATUS_UNUSABLE;
    if (!report.results)
        return report.problems ? STATUS_UNUSABLE : cli_refuse(cli, "there are no results");
    if (report.ics)
        report_find_gaps(&report, (enum ics_spec)spec);
    if (!write_report(cli, format, &report, &error))
        return cli_refuse(cli, "%s", error.message);
    if (output_path(cli) && cli->err.terminal)
        cli_warn(cli, "wrote %s: %s, %s", output_path(cli), verdict_name(report_verdict(&report)),
                 report_score(&report));
    return usable ? status_of_verdict(report_verdict(&report)) : STATUS_UNUSABLE;
}

const struct applet report_applet = {
    .name = "report",
    .summary = "merge results into a summary, JUnit XML, TAP or an HTML page",
    .operands = "[FILE…]",
    .about =
        "Reads what 'stk run' wrote, from files or standard input. A sequence that was run several times\n"
        "counts once, with its worst verdict. The exit status is 1 if a sequence failed or a line cannot\n"
        "be read, and otherwise 3 if one is inconclusive or missing.",
    .options =
        (const struct cli_option[]){
            {"format", "FORMAT", "summary (the default), junit, tap or html"},
            {"junit", NULL, "the same as --format junit"},
            {"tap", NULL, "the same as --format tap"},
            {"html", NULL, "the same as --format html"},
            {"output", "FILE",
             "write to FILE; with no format given, .html, .xml, .tap or .txt sets it,\n"
             "and any other name gets the summary as JSON"},
            {"ics", "FILE",
             "the device's options; tests that apply but were not run, or that it\n"
             "leaves undecided, are listed and make the report inconclusive"},
            {"spec", "SPEC",
             "with --ics, the table B.1 to use: 31.117 or 31.124 (default: the one\n"
             "that 'stk ics eval' took the tests from, or else 31.117)"},
            {"latest", NULL, "count the last result of a repeated sequence, not its worst"},
            {0},
        },
    .example = "stk run --all > results.jsonl\nstk report results.jsonl --output report.html",
    .run = run,
};
