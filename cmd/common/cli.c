#include "cmd/common/cli.h"

#include <ctype.h>
#include <getopt.h>
#include <unistd.h>

#include "cmd/common/editor.h"
#include "lib/base/file.h"
#include "lib/base/fold.h"
#include "lib/base/pasted.h"
#include "lib/base/words.h"

enum {
    FIRST_OPTION_CODE = 256,
    HELP_WIDTH = 106, /* No line of help is longer. */
};

static const struct cli_option common_options[] = {
    {"json", NULL, "write JSON Lines (the default in a pipe)"},
    {"text", NULL, "write for people (the default on a terminal)"},
    {"help", NULL, "show this help"},
    {0},
};

const char *cli_option(const struct cli *cli, const char *name)
{
    const char *argument = NULL;
    VALUE_EACH (option, cli->options)
        if (text_is(option->key, name))
            argument = option->text;
    return argument;
}

bool cli_switch(const struct cli *cli, const char *name)
{
    return cli_option(cli, name) != NULL;
}

int cli_choice(struct cli *cli, const char *name, const char *const *choices)
{
    const char *argument = cli_option(cli, name);
    struct buf list = {.arena = &cli->arena};
    for (int i = 0; choices[i]; i++) {
        if (!argument || text_like(argument, choices[i]))
            return i;
        buf_printf(&list, "%s%s", i == 0 ? "" : choices[i + 1] ? ", " : " or ", choices[i]);
    }
    cli_warn(cli, "--%s takes %s, not '%s'", name, buf_text(&list), argument ? argument : "");
    return -1;
}

PRINTF_LIKE(2, 0) static void complain(struct cli *cli, const char *format, va_list arguments)
{
    struct arena scratch = {0};
    editor_hide();
    writer_flush(&cli->out);
    writer_puts(&cli->err, cli->title);
    writer_puts(&cli->err, ": ");
    writer_styled(&cli->err, STYLE_PLAIN, arena_vprintf(&scratch, format, arguments));
    writer_char(&cli->err, '\n');
    writer_flush(&cli->err);
    arena_free(&scratch);
}

void cli_warn(struct cli *cli, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    complain(cli, format, arguments);
    va_end(arguments);
}

enum status cli_refuse(struct cli *cli, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    complain(cli, format, arguments);
    va_end(arguments);
    return STATUS_UNUSABLE;
}

/* A name with a dot or a slash and no hex in it is a file even if it is missing, so that the error says so.
 */
bool cli_names_file(const char *operand)
{
    if (text_is(operand, "-") || file_exists(operand))
        return true;
    struct arena scratch = {0};
    bool named = strpbrk(operand, "./") && !strpbrk(operand, " {");
    for (const struct hex_run *run = pasted_runs(&scratch, bytes_of_text(operand)); run; run = run->next)
        named &= run->bytes.len <= 1 || run->decimal;
    arena_free(&scratch);
    return named;
}

const char *cli_split_bytes(struct cli *cli)
{
    for (size_t i = 0; i < cli->operand_count; i++)
        if (strlen(cli->operands[i]) != 2)
            return NULL;
    return cli->operand_count > 1 ? text_joined(&cli->arena, cli->operands, cli->operand_count) : NULL;
}

void cli_expect_input(struct cli *cli, const char *path, const char *what)
{
    if (text_is(path, "-") && isatty(STDIN_FILENO))
        cli_warn(cli, "%s; Ctrl-D ends the input", what);
}

enum status status_worst(enum status a, enum status b)
{
    static const uint8_t rank[] = {[STATUS_INCONCLUSIVE] = 1, [STATUS_FAILED] = 2, [STATUS_UNUSABLE] = 3};
    return rank[a] >= rank[b] ? a : b;
}

static size_t count_options(const struct cli_option *options)
{
    size_t count = 0;
    while (options && options[count].name)
        count++;
    return count;
}

const struct cli_option *applet_option(const struct applet *applet, size_t index)
{
    const size_t own = count_options(applet->options);
    const struct cli_option *option = index < own ? &applet->options[index] : &common_options[index - own];
    return option->name ? option : NULL;
}

/* Its own line breaks serve, unless the terminal is too narrow for them. */
static void write_prose(struct cli *cli, size_t column, const char *text)
{
    const size_t width = fold_width(&cli->out);
    fold_start(&cli->out, column);
    for (; *text; text++) {
        if (*text != '\n' || (width && width < HELP_WIDTH)) {
            writer_char(&cli->out, (char)(*text == '\n' ? ' ' : *text));
            continue;
        }
        fold_end(&cli->out);
        writer_spaces(&cli->out, column);
        fold_start(&cli->out, column);
    }
    fold_end(&cli->out);
}

static void write_row(struct cli *cli, const char *name, size_t width, const char *help)
{
    writer_spaces(&cli->out, 2);
    writer_column(&cli->out, STYLE_ACCENT, name, width + 2);
    write_prose(cli, width + 4, help);
}

const char *applet_about(struct arena *arena, const struct applet *applet)
{
    return applet->about ? applet->about
                         : arena_printf(arena, "%c%s.", toupper((unsigned char)applet->summary[0]),
                                        applet->summary + 1);
}

const char *option_help(struct arena *arena, const struct cli_option *option)
{
    return option->choices ? arena_printf(arena, "%s:\n%s", option->help, option->choices(arena))
                           : option->help;
}

const char *option_synopsis(struct arena *arena, const struct cli_option *option)
{
    if (option->argument_with)
        return arena_printf(arena, "--%s [%s]", option->name, option->argument);
    return arena_printf(arena, "--%s%s%s", option->name, option->argument ? " " : "",
                        option->argument ? option->argument : "");
}

static void write_options(struct cli *cli, const struct applet *applet)
{
    size_t width = 0;
    const struct cli_option *option;
    for (size_t i = 0; (option = applet_option(applet, i)); i++) {
        const size_t length = strlen(option_synopsis(&cli->arena, option));
        width = length > width ? length : width;
    }
    for (size_t i = 0; (option = applet_option(applet, i)); i++)
        write_row(cli, option_synopsis(&cli->arena, option), width, option_help(&cli->arena, option));
}

static void write_subcommands(struct cli *cli, const struct applet *applet)
{
    size_t width = 0;
    for (const struct applet *sub = applet->subcommands; sub->name; sub++)
        width = strlen(sub->name) > width ? strlen(sub->name) : width;
    for (const struct applet *sub = applet->subcommands; sub->name; sub++)
        write_row(cli, sub->name, width, sub->summary);
    writer_printf(&cli->out, "\n'%s COMMAND --help' explains one.\n", cli->title);
}

const char *applet_usage(struct arena *arena, const struct applet *applet, const char *title)
{
    return arena_printf(arena, "%s %s%s%s", title, applet->subcommands ? "COMMAND …" : "[OPTION…]",
                        applet->operands ? " " : "", applet->operands ? applet->operands : "");
}

static void cli_help(struct cli *cli, const struct applet *applet)
{
    writer_printf(&cli->out, "usage: %s\n\n", applet_usage(&cli->arena, applet, cli->title));
    write_prose(cli, 0, applet_about(&cli->arena, applet));
    writer_char(&cli->out, '\n');
    if (applet->subcommands)
        write_subcommands(cli, applet);
    else
        write_options(cli, applet);
    if (!applet->example)
        return;
    writer_puts(&cli->out, "\nExample:\n  ");
    for (const char *at = applet->example; *at; at++)
        writer_add(&cli->out, *at == '\n' ? bytes_of_text("\n  ") : (struct bytes){(const uint8_t *)at, 1});
    writer_char(&cli->out, '\n');
}

static enum status refuse_option(struct cli *cli, int code, const char *word)
{
    if (optopt >= FIRST_OPTION_CODE) {
        const struct cli_option *option = applet_option(cli->applet, (size_t)(optopt - FIRST_OPTION_CODE));
        if (code == ':')
            return cli_refuse(cli, "--%s needs %s", option->name, option->argument);
        return cli_refuse(cli, "--%s takes no value", option->name);
    }
    if (optopt)
        return cli_refuse(cli, "unknown option '-%c'; see '%s --help'", optopt, cli->title);
    struct suggestion suggestion = {.typed = arena_copy(&cli->arena, word, strcspn(word, "="))};
    const struct cli_option *option;
    for (size_t i = 0; (option = applet_option(cli->applet, i)); i++)
        suggestion_offer(&suggestion, arena_printf(&cli->arena, "--%s", option->name));
    return cli_refuse(cli, "unknown option '%s'%s", suggestion.typed,
                      suggestion_hint(&cli->arena, &suggestion));
}

static bool takes_argument(const struct cli_option *option, int argc, char **argv)
{
    for (int i = 1; option->argument_with && i < argc && !text_is(argv[i], "--"); i++)
        if (text_starts(argv[i], "--") && text_is(argv[i] + strlen("--"), option->argument_with))
            return true;
    return option->argument && !option->argument_with;
}

static enum status parse_options(struct cli *cli, int argc, char **argv)
{
    const size_t count = count_options(cli->applet->options) + count_options(common_options);
    struct option *table = ARENA_ARRAY(&cli->arena, struct option, count + 1);
    for (size_t i = 0; i < count; i++) {
        const struct cli_option *option = applet_option(cli->applet, i);
        table[i] = (struct option){option->name,
                                   takes_argument(option, argc, argv) ? required_argument : no_argument, NULL,
                                   FIRST_OPTION_CODE + (int)i};
    }
    cli->options = value_add_map(&cli->arena, NULL, NULL);
    for (int code; (code = getopt_long(argc, argv, ":h", table, NULL)) != -1;) {
        if (code == '?' || code == ':')
            return refuse_option(cli, code, argv[optind - 1]);
        const char *name = code == 'h' ? "help" : table[code - FIRST_OPTION_CODE].name;
        value_add_text(&cli->arena, cli->options, name, optarg ? optarg : "");
        if (text_is(name, "json") || text_is(name, "text"))
            cli->json = text_is(name, "json");
    }
    cli->operands = argv + optind;
    cli->operand_count = (size_t)(argc - optind);
    return STATUS_OK;
}

static enum status dispatch_subcommand(struct cli *cli, const struct applet *applet, int argc, char **argv)
{
    if (argc < 2 || text_is(argv[1], "--help") || text_is(argv[1], "-h")) {
        cli_help(cli, applet);
        return argc < 2 ? STATUS_UNUSABLE : STATUS_OK;
    }
    if (argv[1][0] == '-')
        return cli_refuse(cli, "name the command before '%s'; see '%s --help'", argv[1], cli->title);
    struct suggestion suggestion = {.typed = argv[1]};
    for (const struct applet *sub = applet->subcommands; sub->name; sub++) {
        if (text_is(sub->name, argv[1]))
            return cli_dispatch(cli, sub, argc - 1, argv + 1);
        suggestion_offer(&suggestion, sub->name);
    }
    if (!suggestion.best)
        return cli_refuse(cli, "unknown command '%s'; see '%s --help'", argv[1], cli->title);
    return cli_refuse(cli, "unknown command '%s'%s", argv[1], suggestion_hint(&cli->arena, &suggestion));
}

enum status cli_dispatch(struct cli *cli, const struct applet *applet, int argc, char **argv)
{
    cli->applet = applet;
    cli->title = arena_printf(&cli->arena, "%s %s", cli->title, applet->name);
    if (applet->subcommands)
        return dispatch_subcommand(cli, applet, argc, argv);
    const enum status status = parse_options(cli, argc, argv);
    if (status != STATUS_OK)
        return status;
    if (cli_switch(cli, "help")) {
        if (!applet->help || !applet->help(cli))
            cli_help(cli, applet);
        return STATUS_OK;
    }
    if (!applet->operands && cli->operand_count)
        return cli_refuse(cli, "unexpected argument '%s'; see '%s --help'", cli->operands[0], cli->title);
    return applet->run(cli);
}
