#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "cmd/common/cli.h"
#include "lib/base/fold.h"
#include "lib/base/words.h"

enum {
    NAME_WIDTH = 11,
};

/* In the order that help lists them. Each is defined in the file of its name. */
#define APPLETS(X) \
    X(decode) \
    X(encode) \
    X(run) \
    X(seq) \
    X(shell) \
    X(report) \
    X(me) \
    X(card) \
    X(ef) \
    X(ota) \
    X(provision) \
    X(ics) \
    X(trace) \
    X(complete) \
    X(manual) \
    /* end */

#define DECLARE(name) extern const struct applet name##_applet;
#define ROW(name) &name##_applet,
APPLETS(DECLARE)
const struct applet *const applets[] = {APPLETS(ROW) NULL};

const char stk_usage[] = "stk APPLET [OPTION…] [ARGUMENT…]";
const char stk_conventions[] =
    "'stk help APPLET' explains one.\n"
    "Output is for people on a terminal, and JSON Lines in a pipe.\n"
    "Exit status: 0 done or pass, 1 fail or malformed, 2 cannot run, 3 inconclusive.";

_Noreturn void out_of_memory(void)
{
    static const char message[] = "stk: out of memory\n";
    const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    _exit(STATUS_UNUSABLE);
}

static void write_overview(struct writer *out)
{
    writer_printf(out, "usage: %s\n\nTools for the SIM and USIM Application Toolkit.\n\n", stk_usage);
    for (const struct applet *const *applet = applets; *applet; applet++) {
        writer_spaces(out, 2);
        writer_column(out, STYLE_ACCENT, (*applet)->name, NAME_WIDTH);
        fold_text(out, 2 + NAME_WIDTH, STYLE_PLAIN, (*applet)->summary);
    }
    writer_printf(out, "\n%s\n", stk_conventions);
}

static enum status start_applet(struct cli *cli, const char *name, int argc, char **argv)
{
    if (*name == '-')
        return cli_refuse(cli, "name the applet before '%s'; see 'stk --help'", name);
    struct suggestion suggestion = {.typed = name};
    for (const struct applet *const *applet = applets; *applet; applet++)
        if (text_is((*applet)->name, name))
            return cli_dispatch(cli, *applet, argc, argv);
    for (const struct applet *const *applet = applets; *applet; applet++)
        suggestion_offer(&suggestion, (*applet)->name);
    return cli_refuse(cli, "unknown applet '%s'%s", name,
                      suggestion.best ? suggestion_hint(&cli->arena, &suggestion) : "; see 'stk --help'");
}

/* `stk help A B` is `stk A B --help`. */
static enum status run_help(struct cli *cli, int argc, char **argv)
{
    char **words = ARENA_ARRAY(&cli->arena, char *, (size_t)argc + 2);
    memcpy(words, argv, (size_t)argc * sizeof *words);
    words[argc] = arena_strdup(&cli->arena, "--help");
    return start_applet(cli, words[0], argc + 1, words);
}

static enum status run(struct cli *cli, int argc, char **argv)
{
    const char *slash = strrchr(argv[0], '/');
    const char *program = slash ? slash + 1 : argv[0];
    for (int i = 1; i < argc && !text_is(argv[i], "--"); i++) {
        if (text_is(argv[i], "--version")) {
            writer_puts(&cli->out, "stk " STK_VERSION "\n");
            return STATUS_OK;
        }
    }
    if (text_starts(program, "stk-"))
        return start_applet(cli, program + strlen("stk-"), argc, argv);
    const bool help =
        argc < 2 || text_is(argv[1], "help") || text_is(argv[1], "--help") || text_is(argv[1], "-h");
    if (!help)
        return start_applet(cli, argv[1], argc - 1, argv + 1);
    if (argc > 2)
        return run_help(cli, argc - 2, argv + 2);
    write_overview(&cli->out);
    return argc < 2 ? STATUS_UNUSABLE : STATUS_OK;
}

static struct writer open_output(struct arena *arena, int fd)
{
    const char *no_colour = getenv("NO_COLOR");
    struct writer writer = writer_to_fd(arena, fd);
    writer.colour = writer.terminal && !(no_colour && *no_colour) && !text_is(getenv("TERM"), "dumb");
    return writer;
}

int main(int argc, char **argv)
{
    /* A closed pipe or a file size limit is a failed write, so that children and files are tidied. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    struct cli cli = {.title = "stk", .json = !isatty(STDOUT_FILENO)};
    cli.out = open_output(&cli.arena, STDOUT_FILENO);
    cli.err = open_output(&cli.arena, STDERR_FILENO);
    enum status status = run(&cli, argc, argv);
    if (!writer_flush(&cli.out) && cli.out.failure != EPIPE)
        status = cli_refuse(&cli, "cannot write the output: %s", strerror(cli.out.failure));
    writer_flush(&cli.err);
    arena_free(&cli.arena);
    return (int)status;
}
