#include "cmd/common/cli.h"
#include "cmd/common/planning.h"
#include "cmd/seq/import.h"
#include "lib/base/build.h"
#include "lib/base/file.h"
#include "lib/base/fold.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/me/reference.h"
#include "lib/seq/catalogue/history.h"
#include "lib/seq/catalogue/imported.h"
#include "lib/seq/check.h"
#include "lib/seq/coverage.h"
#include "lib/seq/diff.h"
#include "lib/seq/plan/needs.h"
#include "lib/seq/play/joined.h"
#include "lib/seq/report/report.h"

enum {
    PROVENANCE_WIDTH = 11,
    FAULT_WIDTH = 34,
};

static bool select_input(struct cli *cli, struct catalogue *catalogue, struct choices *choices,
                         struct error *error)
{
    struct lines lines;
    struct bytes line;
    enum read_status status = lines_open(&lines, &cli->arena, "-", error) ? READ_OK : READ_FAILED;
    while (status == READ_OK && (status = lines_next(&lines, &line, error)) == READ_OK)
        if (!catalogue_select_line(catalogue, &lines, line, choices, error))
            return false;
    return status == READ_END;
}

/* The next entry that the choice stands for: a name without a letter takes in every variant. */
static const struct entry *next_variant(const struct choice *choice, const struct entry *entry)
{
    const struct entry *next = choice->any_variant ? entry->next : NULL;
    return next && text_is(next->test, entry->test) ? next : NULL;
}

static bool select_operands(struct cli *cli, struct planner *planner, struct choices *choices)
{
    struct error error;
    bool ok = planner_from_options(cli, planner, &error);
    planner->fill_gaps = true;
    ok = ok &&
         (!cli_option(cli, "overlay") || planner_set_overlay(planner, cli_option(cli, "overlay"), &error));
    ok = ok && (cli->operand_count || catalogue_select(&planner->catalogue, "*", choices, &error));
    for (size_t i = 0; ok && i < cli->operand_count; i++)
        ok = text_is(cli->operands[i], "-")
                 ? select_input(cli, &planner->catalogue, choices, &error)
                 : catalogue_select(&planner->catalogue, cli->operands[i], choices, &error);
    if (!ok)
        cli_warn(cli, "%s", error.message);
    return ok;
}

static const char *need_choices(struct arena *arena)
{
    struct buf words = {.arena = arena};
    for (const char *const *name = need_names; *name; name++)
        buf_printf(&words, "%s%s", name == need_names ? "" : name[1] ? ", " : " or ", *name);
    return buf_text(&words);
}

/* A list of the needs that the option names. NULL after a complaint. */
static struct value *needs_named(struct cli *cli, const char *option)
{
    struct value *names = value_add_list(&cli->arena, NULL, NULL);
    VALUE_EACH (given, cli->options) {
        char *rest = text_is(given->key, option) ? arena_strdup(&cli->arena, given->text) : NULL;
        for (const char *word; (word = strsep(&rest, ","));) {
            const char *const *name = need_names;
            while (*name && !text_like(*name, word))
                name++;
            if (!*name) {
                cli_warn(cli, "--%s takes %s, not '%s'", option, need_choices(&cli->arena), word);
                return NULL;
            }
            value_add_text(&cli->arena, names, NULL, *name);
        }
    }
    return names;
}

struct listing {
    struct planner planner;
    const struct value *wanted, *unwanted;
    size_t id_width;
    struct arena scratch;
};

static bool is_selected(const struct listing *listing, const struct value *needs)
{
    VALUE_EACH (need, listing->wanted)
        if (!value_lists(needs, need->text))
            return false;
    VALUE_EACH (need, listing->unwanted)
        if (!needs || value_lists(needs, need->text))
            return false;
    return true;
}

/* A sequence with a mistake is listed too, without its needs. */
static void list_entry(struct cli *cli, struct listing *listing, const struct entry *entry)
{
    struct arena *arena = &listing->scratch;
    struct plan plan;
    struct error ignored;
    arena_reset(arena);
    const bool ready =
        plan_make(&listing->planner, arena, &(struct choice){entry}, &plan, &ignored) == PLAN_READY;
    const struct value *needs = ready ? needs_of(arena, &plan.sequence) : NULL;
    if (!is_selected(listing, needs) ||
        (cli_switch(cli, "capture") && !(ready && capture_can_judge(&plan.sequence))))
        return;
    const struct value *history = history_of(&listing->planner.catalogue, arena, entry);
    if (cli->json) {
        value_write_line(&cli->out,
                         MAP_OF(arena, ALL_OF(entry_value(&listing->planner.catalogue, arena, entry)),
                                VALUE("needs", needs), ALL_OF(history)));
        return;
    }
    writer_column(&cli->out, STYLE_BOLD, entry->id, listing->id_width + 2);
    writer_column(&cli->out, STYLE_DIM, entry->provenance, PROVENANCE_WIDTH);
    fold_start(&cli->out, listing->id_width + 2 + PROVENANCE_WIDTH);
    writer_styled(&cli->out, STYLE_PLAIN, entry->title);
    if (value_count(needs))
        writer_styled(&cli->out, STYLE_DIM, arena_printf(arena, "  (%s)", list_words(arena, needs)));
    if (value_get(history, "today"))
        writer_styled(&cli->out, STYLE_WARNING,
                      arena_printf(arena, "  (%s today)", value_get_text(history, "today")));
    fold_end(&cli->out);
}

static enum status list(struct cli *cli)
{
    struct listing listing = {.wanted = needs_named(cli, "needs"), .unwanted = needs_named(cli, "without")};
    struct choices choices = {0};
    if (!listing.wanted || !listing.unwanted || !select_operands(cli, &listing.planner, &choices))
        return STATUS_UNUSABLE;
    for (const struct choice *choice = choices.first; choice; choice = choice->next)
        if (strlen(choice->entry->id) > listing.id_width)
            listing.id_width = strlen(choice->entry->id);
    for (const struct choice *choice = choices.first; choice; choice = choice->next)
        for (const struct entry *entry = choice->entry; entry; entry = next_variant(choice, entry))
            list_entry(cli, &listing, entry);
    arena_free(&listing.scratch);
    return STATUS_OK;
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
        const struct value *shown =
            made == PLAN_READY
                ? MAP_OF(&cli->arena, ALL_OF(plan_value(&cli->arena, &planner.catalogue, &plan)),
                         ALL_OF(history_of(&planner.catalogue, &cli->arena, plan.entry)))
                : NULL;
        if (shown && cli->json)
            value_write_line(&cli->out, shown);
        else if (shown)
            write_sequence(&cli->out, shown, cli_switch(cli, "bytes"));
        else if (made == PLAN_BROKEN)
            status = cli_refuse(cli, "%s", error.message);
        else
            cli_warn(cli, "%s: %s", plan.entry->id, error.message);
        if (choice->next && !cli->json)
            writer_char(&cli->out, '\n');
    }
    return status;
}

static enum status check_operand(struct cli *cli, struct planner *planner, struct terminal *reference,
                                 const char *name)
{
    struct arena *arena = &cli->arena;
    struct choices choices = {0};
    struct error error;
    struct value *problems = value_add_list(arena, NULL, NULL);
    if (file_exists(name) || text_is(name, "-")) {
        const struct value *contents = value_load(arena, name, &error);
        if (!contents || !catalogue_read(&planner->catalogue, file_name(name), contents, &choices, &error))
            value_append(problems, NULL,
                         MAP_OF(arena, TEXT("severity", "error"), TEXT("message", error.message)));
    } else if (!catalogue_select(&planner->catalogue, name, &choices, &error)) {
        return cli_refuse(cli, "%s", error.message);
    }
    bool sound = choices.count > 0;
    for (const struct choice *choice = choices.first; choice; choice = choice->next)
        sound &= sequence_check(planner, choice, reference, arena, problems);
    if (cli->json)
        value_write_line(&cli->out, MAP_OF(arena, TEXT("file", name), INT("sequences", choices.count),
                                           BOOL("ok", sound), VALUE("problems", problems)));
    else
        check_write_findings(&cli->out, file_name(name), choices.count, problems, sound);
    return sound ? STATUS_OK : STATUS_FAILED;
}

static enum status check(struct cli *cli)
{
    struct planner planner;
    struct error error;
    if (!cli->operand_count)
        return cli_refuse(cli, "name a file of sequences");
    struct terminal *reference =
        planner_start(&planner, &cli->arena, NULL, &error) ? reference_open(NULL, &error) : NULL;
    if (!reference)
        return cli_refuse(cli, "%s", error.message);
    enum status status = STATUS_OK;
    for (size_t i = 0; i < cli->operand_count; i++)
        status = status_worst(status, check_operand(cli, &planner, reference, cli->operands[i]));
    reference->ops->close(reference);
    return status;
}

static enum status diff(struct cli *cli)
{
    struct planner ours, theirs;
    struct choices choices = {0};
    struct error error;
    if (!cli->operand_count)
        return cli_refuse(cli, "name the folder that 'stk seq import' has filled");
    bool ok = planner_start(&ours, &cli->arena, NULL, &error);
    theirs = ours;
    ok = ok && catalogue_use_folder(&theirs.catalogue, cli->operands[0], &error) &&
         (cli->operand_count > 1 || catalogue_select(&theirs.catalogue, "*", &choices, &error));
    for (size_t i = 1; ok && i < cli->operand_count; i++)
        ok = catalogue_select(&theirs.catalogue, cli->operands[i], &choices, &error);
    struct arena scratch = {0};
    for (const struct choice *choice = choices.first; ok && choice; choice = choice->next) {
        for (const struct entry *entry = choice->entry; ok && entry; entry = next_variant(choice, entry)) {
            const struct value *found = NULL;
            if (entry->is_void)
                found = MAP_OF(&scratch, TEXT("id", entry->id), TEXT("status", "void"),
                               VALUE("differences", value_add_list(&scratch, NULL, NULL)));
            else if (!entry->is_built_in)
                ok = (found = sequence_diff(&scratch, &ours, entry, &error)) != NULL;
            if (found && cli->json)
                value_write_line(&cli->out, found);
            else if (found)
                diff_write(&cli->out, &scratch, found);
            arena_reset(&scratch);
        }
    }
    arena_free(&scratch);
    return ok ? STATUS_OK : cli_refuse(cli, "%s", error.message);
}

static enum status show_coverage(struct cli *cli)
{
    struct planner planner;
    struct choices choices = {0};
    if (!select_operands(cli, &planner, &choices))
        return STATUS_UNUSABLE;
    const struct value *families = coverage_by_family(&cli->arena, planner.catalogue.tables, &choices);
    if (cli->json && !cli_switch(cli, "markdown")) {
        VALUE_EACH (family, families)
            value_write_line(&cli->out, family);
    } else {
        coverage_write_markdown(&cli->out, &cli->arena, families);
        coverage_write_history(&cli->out, &cli->arena, &planner.catalogue, &choices);
    }
    return STATUS_OK;
}

static enum status list_faults(struct cli *cli)
{
    VALUE_EACH (fault, reference_faults(&cli->arena)) {
        if (cli->json) {
            value_write_line(&cli->out, fault);
        } else {
            writer_column(&cli->out, STYLE_BOLD, value_get_text(fault, "name"), FAULT_WIDTH);
            writer_char(&cli->out, ' ');
            fold_text(&cli->out, FAULT_WIDTH + 1, STYLE_PLAIN, value_get_text(fault, "description"));
        }
    }
    return STATUS_OK;
}

const struct applet seq_applet = {
    .name = "seq",
    .summary = "list, show, check and import test sequences",
    .example = "stk seq show open-channel/2.3",
    .subcommands =
        (const struct applet[]){
            {.name = "list",
             .summary = "list the sequences, or those named",
             .operands = "[SEQUENCE…]",
             .about = "Lists each sequence with its provenance, and what it needs besides the card. SEQUENCE "
                      "is as\n"
                      "for 'stk run'; without one, all are listed.",
             .options =
                 (const struct cli_option[]){
                     {"needs", "NEED,…", "only those that need all of these", need_choices},
                     {"without", "NEED,…", "only those that need none of these"},
                     {"capture", NULL, "only those whose network steps 'stk run --network' can all judge"},
                     CATALOGUE_OPTION,
                     {0}},
             .example = "stk seq list 'open-channel/2.*'\nstk seq list --without network,reader | stk run -",
             .run = list},
            {.name = "show",
             .summary = "show the steps of a sequence",
             .operands = "SEQUENCE…",
             .about = "Shows the initial conditions and the steps, without running them. SEQUENCE is as for "
                      "'stk run'.",
             .options =
                 (const struct cli_option[]){
                     {"ics", "FILE", "the device's options, which choose the variant and the steps"},
                     {"overlay", "FILE", "changes to the card, such as the lab's IMSI and key"},
                     {"bytes", NULL, "show the bytes of each toolkit message"},
                     CATALOGUE_OPTION,
                     CELL_OPTION,
                     {0}},
             .example = "stk seq show display-text/1.1",
             .run = show},
            {.name = "check",
             .summary = "find the mistakes in files of sequences",
             .operands = "FILE…",
             .about =
                 "Checks every variant, and both sides of each condition. Warns if the reference terminal\n"
                 "does not know a step or does not pass. The exit status is 1 if there is an error.",
             .example = "stk seq check mine.json",
             .run = check},
            {.name = "import",
             .summary = "make sequences from your own copy of TS 31.124 or TS 51.010-4",
             .operands = "FILE…",
             .about =
                 "Reads ETSI's PDF, or 3GPP's Word files, loose or in their zip. Prints a line for each\n"
                 "sequence: complete, partial (with the reason and the page) or void.",
             .options =
                 (const struct cli_option[]){{"output", "DIR", "the folder for the sequences (required)"},
                                             {0}},
             .example = "stk seq import ts_131124v180100p.pdf --output official",
             .run = seq_import},
            {.name = "diff",
             .summary = "show where imported sequences differ from the built-in ones",
             .operands = "DIR [SEQUENCE…]",
             .about = "Compares the sequences that 'stk seq import' has written into DIR, or those named, "
                      "with the\n"
                      "built-in ones. The exit status is 0 whether or not they differ.",
             .example = "stk seq diff official open-channel",
             .run = diff},
            {.name = "coverage",
             .summary = "count the sequences by family and provenance, against both tables B.1",
             .options =
                 (const struct cli_option[]){{"markdown", NULL, "write a Markdown table, as --text does"},
                                             {0}},
             .example = "stk seq coverage --markdown",
             .run = show_coverage},
            {.name = "faults",
             .summary = "list the defects that --me ref:fault=NAME can switch on",
             .example = "stk seq faults",
             .run = list_faults},
            {0},
        },
};
