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
    const bool forced = cli_switch(cli, "json") || cli_switch(cli, "text");
    for (size_t i = 0; output && !given && !forced && i < COUNT_OF(formats); i++)
        if (text_ends(output, formats[i].extension))
            return &formats[i];
    return cli->json || (output && !forced) ? json : formats;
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
    const char *path = cli_option(cli, "output");
    struct new_file file;
    if (!path || text_is(path, "-")) {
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
    for (size_t i = 0; i < cli->operand_count; i++)
        if (new_file_collides(cli_option(cli, "output"), cli->operands[i]))
            return cli_refuse(cli, "--output would replace the results in %s", cli->operands[i]);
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
    return usable ? status_of_verdict(report_verdict(&report)) : STATUS_UNUSABLE;
}

const struct applet report_applet = {
    .name = "report",
    .summary = "merge results into a summary, JUnit XML, TAP or an HTML page",
    .operands = "[FILE…]",
    .about =
        "Reads what 'stk run' wrote, from files or standard input. A sequence that was run several times\n"
        "counts once, with its worst verdict. The exit status is that of the verdicts.",
    .options =
        (const struct cli_option[]){
            {"format", "FORMAT", "summary (the default), junit, tap or html"},
            {"junit", NULL, "the same as --format junit"},
            {"tap", NULL, "the same as --format tap"},
            {"html", NULL, "the same as --format html"},
            {"output", "FILE", "write to FILE; .html, .xml, .tap, .txt or .json also sets the format"},
            {"ics", "FILE",
             "the device's options; tests that apply but were not run, or that it\n"
             "leaves undecided, are listed and make the report inconclusive"},
            {"spec", "SPEC",
             "whose table B.1 decides that: 31.117 or 31.124 (default: the one\n"
             "that named the runs' sequences, or else 31.117)"},
            {"latest", NULL, "let a sequence's last result stand, and not its worst"},
            {0},
        },
    .example = "stk run --all > results.jsonl\nstk report results.jsonl --output report.html",
    .run = run,
};
