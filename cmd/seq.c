#include "cmd/cli.h"
#include "lib/base/build.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/me/reference.h"
#include "lib/seq/plan.h"
#include "lib/seq/result.h"

enum {
    PROVENANCE_WIDTH = 11,
    FAULT_WIDTH = 34,
};

static bool select_operands(struct cli *cli, struct planner *planner, struct choices *choices)
{
    struct error error;
    bool ok = planner_start(planner, &cli->arena, cli_option(cli, "ics"), &error);
    planner->fill_gaps = true;
    ok = ok && (cli->operand_count || catalogue_select(&planner->catalogue, "*", choices, &error));
    for (size_t i = 0; ok && i < cli->operand_count; i++)
        ok = catalogue_select(&planner->catalogue, cli->operands[i], choices, &error);
    if (!ok)
        cli_warn(cli, "%s", error.message);
    return ok;
}

static void list_entry(struct cli *cli, const struct catalogue *catalogue, const struct entry *entry,
                       size_t id_width)
{
    if (cli->json) {
        value_write_line(&cli->out, entry_value(catalogue, &cli->arena, entry));
        return;
    }
    writer_column(&cli->out, STYLE_BOLD, entry->id, id_width + 2);
    writer_column(&cli->out, STYLE_DIM, entry->provenance, PROVENANCE_WIDTH);
    writer_styled(&cli->out, STYLE_PLAIN, entry->title);
    writer_char(&cli->out, '\n');
}

static enum status list(struct cli *cli)
{
    struct planner planner;
    struct choices choices = {0};
    if (!select_operands(cli, &planner, &choices))
        return STATUS_UNUSABLE;
    size_t width = 0;
    for (const struct choice *choice = choices.first; choice; choice = choice->next)
        width = strlen(choice->entry->id) > width ? strlen(choice->entry->id) : width;
    for (const struct choice *choice = choices.first; choice; choice = choice->next) {
        const struct entry *entry = choice->entry;
        do
            list_entry(cli, &planner.catalogue, entry, width);
        while (choice->any_variant && (entry = entry->next) && text_is(entry->test, choice->entry->test));
    }
    return STATUS_OK;
}

static void show_plan(struct cli *cli, const struct catalogue *catalogue, const struct plan *plan)
{
    struct arena *arena = &cli->arena;
    struct value *shown = entry_value(catalogue, arena, plan->entry);
    value_set(arena, shown, TEXT("card", plan->sequence.card));
    value_set(arena, shown, ONLY_IF(value_count(plan->sequence.files), VALUE("files", plan->sequence.files)));
    value_set(arena, shown, TEXT("note", plan->entry->note));
    struct value *steps = value_add_list(arena, shown, "steps");
    for (const struct step *step = plan->sequence.steps; step->kind != STEP_END; step++)
        if (step->number)
            value_append(steps, NULL, step_value(arena, step));
    (cli->json ? value_write_line : write_sequence)(&cli->out, shown);
}

static enum status show(struct cli *cli)
{
    struct planner planner;
    struct choices choices = {0};
    if (!cli->operand_count)
        return cli_refuse(cli, "name a sequence, such as display-text/1.1");
    if (!select_operands(cli, &planner, &choices))
        return STATUS_UNUSABLE;
    enum status status = STATUS_OK;
    for (const struct choice *choice = choices.first; choice; choice = choice->next) {
        struct plan plan;
        struct error error;
        const enum plan_status made = plan_make(&planner, &cli->arena, choice, &plan, &error);
        if (made == PLAN_READY)
            show_plan(cli, &planner.catalogue, &plan);
        else if (made == PLAN_BROKEN)
            status = cli_refuse(cli, "%s", error.message);
        else
            cli_warn(cli, "%s: %s", plan.entry->id, error.message);
        if (choice->next && !cli->json)
            writer_char(&cli->out, '\n');
    }
    return status;
}

static enum status list_faults(struct cli *cli)
{
    VALUE_EACH (fault, reference_faults(&cli->arena)) {
        if (cli->json) {
            value_write_line(&cli->out, fault);
        } else {
            writer_column(&cli->out, STYLE_BOLD, value_get_text(fault, "name"), FAULT_WIDTH);
            writer_printf(&cli->out, " %s\n", value_get_text(fault, "description"));
        }
    }
    return STATUS_OK;
}

const struct applet seq_applet = {
    .name = "seq",
    .summary = "list, show and check test sequences",
    .example = "stk seq show open-channel/2.3",
    .subcommands =
        (const struct applet[]){
            {.name = "list",
             .summary = "list the sequences, or those named",
             .operands = "[SEQUENCE…]",
             .example = "stk seq list 'open-channel/2.*'",
             .run = list},
            {.name = "show",
             .summary = "show the steps of a sequence",
             .operands = "SEQUENCE…",
             .options = (const struct cli_option[]){{"ics", "FILE", "as they are for this device"}, {0}},
             .example = "stk seq show display-text/1.1",
             .run = show},
            {.name = "faults",
             .summary = "list the defects that --me ref:fault=NAME can switch on",
             .example = "stk seq faults",
             .run = list_faults},
            {0},
        },
};
