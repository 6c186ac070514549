/* What can follow on a command line, for the completions of bash, zsh and fish. */
#include "cmd/common/cli.h"
#include "lib/base/data.h"
#include "lib/base/words.h"
#include "lib/cat/layout.h"
#include "lib/ef/catalogue.h"
#include "lib/link/links.h"
#include "lib/me/reference.h"
#include "lib/seq/catalogue/catalogue.h"
#include "lib/seq/plan/needs.h"
#include "lib/trace/trace.h"

struct completion {
    struct cli *cli;
    const char *word;
    struct value *offered;
};

static void offer(struct completion *completion, const char *prefix, const char *name)
{
    struct arena *arena = &completion->cli->arena;
    const char *word = arena_printf(arena, "%s%s", prefix, name);
    if (strncasecmp(word, completion->word, strlen(completion->word)) != 0 ||
        value_get(completion->offered, word))
        return;
    value_add(arena, completion->offered, word, VALUE_NULL);
    writer_printf(&completion->cli->out, "%s\n", word);
}

/* `words` has spaces or commas between them. */
static void offer_words(struct completion *completion, const char *words)
{
    char *rest = arena_strdup(&completion->cli->arena, words);
    for (const char *word; (word = strtok_r(rest, ", ", &rest));)
        offer(completion, "", word);
}

static void offer_data(struct completion *completion, const char *prefix, const char *folder)
{
    for (const struct data_file *file = NULL; (file = data_next(folder, file));)
        offer(completion, prefix, data_name(&completion->cli->arena, folder, file));
}

static void offer_devices(struct completion *completion)
{
    offer_data(completion, "", "devices");
}

static void offer_profiles(struct completion *completion)
{
    offer_data(completion, "", "profiles");
}

static void offer_links(struct completion *completion, enum link_end end)
{
    for (const struct link *link = NULL; (link = link_next(end, link));)
        offer(completion, "", link_prefix(&completion->cli->arena, link));
}

static void offer_cards(struct completion *completion)
{
    offer_links(completion, TO_CARD);
    offer_data(completion, "sim:", "profiles");
}

static void offer_faults_after(struct completion *completion, const char *prefix)
{
    VALUE_EACH (fault, reference_faults(&completion->cli->arena))
        offer(completion, prefix, value_get_text(fault, "name"));
}

static void offer_faults(struct completion *completion)
{
    offer_faults_after(completion, "");
}

static void offer_terminals(struct completion *completion)
{
    offer_links(completion, TO_TERMINAL);
    offer(completion, "ref:", "busy");
    offer(completion, "ref:", "fault=");
    if (text_starts(completion->word, "ref:"))
        offer_faults_after(completion, "ref:fault=");
}

static void offer_needs(struct completion *completion)
{
    for (const char *const *need = need_names; *need; need++)
        offer(completion, "", *need);
}

static void offer_log_formats(struct completion *completion)
{
    offer_words(completion, trace_format_names(&completion->cli->arena));
}

static void offer_card_files(struct completion *completion)
{
    for (const struct ef_file *file = NULL; (file = ef_next(file));)
        offer(completion, "", strchr(completion->word, '/') ? file->path : ef_name(file));
}

static void offer_types(struct completion *completion)
{
    const struct name *const tables[] = {command_names, envelope_names};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (const struct name *type = tables[i]; type->name; type++)
            offer(completion, "", text_dashed(&completion->cli->arena, type->name));
    }
}

/* Families first, since there are hundreds of ids. */
static void offer_sequences(struct completion *completion)
{
    struct arena *arena = &completion->cli->arena;
    const size_t length = strcspn(completion->word, "/");
    const char *family = arena_copy(arena, completion->word, length);
    for (const struct data_file *file = NULL; (file = data_next("sequences", file));) {
        const char *name = id_family(arena, data_name(arena, "sequences", file));
        struct catalogue catalogue = {.arena = arena};
        struct choices choices = {0};
        struct error ignored;
        if (!completion->word[length]) {
            offer(completion, name, "/");
        } else if (text_is(name, family) && catalogue_select(&catalogue, family, &choices, &ignored)) {
            for (const struct choice *choice = choices.first; choice; choice = choice->next)
                offer(completion, "", choice->entry->id);
            return;
        }
    }
}

/* The first row that fits counts. Where there is none, a FILE or a DIR in the usage offers the shell's files.
 */
static const struct source {
    const char *command; /* How its title starts; NULL for any. */
    const char *option;  /* NULL for an operand. */
    const char *words;
    void (*offer)(struct completion *completion);
    bool files, first_operand_only;
} sources[] = {
    {"me", "network", "pretend manual"},
    {"ics eval", "format", "text json csv markdown"},
    {"ics", "format", "json csv"},
    {"report", "format", "summary junit tap html"},
    {"trace", "format", .offer = offer_log_formats},
    {NULL, "adm", "ask file: env:"},
    {NULL, "as", "command response envelope profile control_result"},
    {NULL, "card", .offer = offer_cards},
    {NULL, "cell", "gsm pcs1900"},
    {NULL, "edition", "printed 14"},
    {NULL, "fault", .offer = offer_faults},
    {NULL, "format", "compact expanded indefinite"},
    {NULL, "from", .offer = offer_profiles, .files = true},
    {NULL, "ics", .offer = offer_devices, .files = true},
    {NULL, "me", .offer = offer_terminals},
    {NULL, "needs", .offer = offer_needs},
    {NULL, "network", "live:", .files = true},
    {NULL, "network-operator", "ask exec:"},
    {NULL, "observe", "all apdu"},
    {NULL, "operator", "ask none exec:"},
    {NULL, "pin", "ask file: env:"},
    {NULL, "pin2", "ask file: env:"},
    {NULL, "spec", "31.117 31.124"},
    {NULL, "structure", "1 2"},
    {NULL, "without", .offer = offer_needs},
    {"encode", .offer = offer_types, .first_operand_only = true},
    {"ef verify", .offer = offer_profiles, .files = true, .first_operand_only = true},
    {"ef", .offer = offer_card_files},
    {"ics from-profile", .files = true},
    {"ics", .offer = offer_devices, .files = true, .first_operand_only = true},
    {"ics explain", .offer = offer_sequences},
    {"seq check", .files = true},
    {"seq import", .files = true},
    {"seq", .offer = offer_sequences, .files = true},
    {"run", .offer = offer_sequences, .files = true},
    {"shell", .offer = offer_sequences, .files = true},
    {"provision", .offer = offer_sequences, .files = true},
};

struct place {
    const struct applet *applet; /* NULL before one is named. */
    const char *title;
    const struct cli_option *option; /* The one whose argument comes next. */
    size_t operands;
};

static const struct source *source_for(const struct place *place)
{
    for (const struct source *source = sources; source < sources + COUNT_OF(sources); source++)
        if ((!source->command || text_starts(place->title, source->command)) &&
            (place->option ? text_is(source->option, place->option->name)
                           : !source->option && !(source->first_operand_only && place->operands)))
            return source;
    return NULL;
}

static void offer_arguments(struct completion *completion, const struct place *place)
{
    const struct source *source = source_for(place);
    const char *usage = place->option ? place->option->argument : place->applet->operands;
    if (source && source->words)
        offer_words(completion, source->words);
    if (source && source->offer)
        source->offer(completion);
    if (source ? source->files : usage && (strstr(usage, "FILE") || strstr(usage, "DIR")))
        writer_puts(&completion->cli->out, ":files\n");
}

static const struct applet *child_at(const struct applet *parent, size_t index)
{
    return !parent ? applets[index] : parent->subcommands[index].name ? &parent->subcommands[index] : NULL;
}

/* False for a command that we do not have. */
static bool follow(struct arena *arena, struct place *place, const char *word)
{
    const struct cli_option *option;
    const struct applet *child;
    if (place->option) {
        place->option = NULL;
    } else if (!place->applet || place->applet->subcommands) {
        for (size_t i = 0; (child = child_at(place->applet, i)); i++) {
            if (text_is(child->name, word)) {
                *place = (struct place){
                    child, place->applet ? arena_printf(arena, "%s %s", place->title, word) : word};
                return true;
            }
        }
        return text_is(word, "help");
    } else if (text_starts(word, "--")) {
        for (size_t i = 0; (option = applet_option(place->applet, i)); i++)
            place->option = option->argument && text_is(option->name, word + 2) ? option : place->option;
    } else {
        place->operands++;
    }
    return true;
}

static enum status complete(struct cli *cli)
{
    if (cli->operand_count != 1)
        return cli_refuse(cli, "give the command line up to the cursor, as one argument");
    char *rest = arena_strdup(&cli->arena, cli->operands[0]);
    const char *program = strsep(&rest, " "), *slash = strrchr(program, '/');
    program = slash ? slash + 1 : program;
    struct place place = {0};
    bool known = !text_starts(program, "stk-") || follow(&cli->arena, &place, program + strlen("stk-"));
    const char *word = "";
    while (known && rest && (word = strsep(&rest, " ")) && rest)
        known = !*word || follow(&cli->arena, &place, word);
    if (!known)
        return STATUS_OK;

    struct completion completion = {cli, word, value_add_map(&cli->arena, NULL, NULL)};
    const struct applet *child;
    const struct cli_option *option;
    if (!place.applet || place.applet->subcommands)
        for (size_t i = 0; (child = child_at(place.applet, i)); i++)
            offer(&completion, "", child->name);
    else if (!place.option && word[0] == '-')
        for (size_t i = 0; (option = applet_option(place.applet, i)); i++)
            offer(&completion, "--", option->name);
    else
        offer_arguments(&completion, &place);
    return STATUS_OK;
}

const struct applet complete_applet = {
    .name = "complete",
    .summary = "list what can follow on a command line, for shells",
    .operands = "LINE",
    .about = "Prints what the last word of LINE can become, one a line, and ':files' if it can be a file's\n"
             "name. The completions for bash, zsh and fish call this.",
    .example = "stk complete 'stk run display-text/5'",
    .run = complete,
};
