#include "cmd/common/cli.h"
#include "lib/base/utf8.h"
#include "lib/base/words.h"

static void write_roff(struct writer *out, const char *text)
{
    bool line_start = true;
    for (struct bytes rest = bytes_of_text(text); rest.len;) {
        const uint32_t character = utf8_next(&rest);
        if (line_start && (character == '.' || character == '\''))
            writer_puts(out, "\\&");
        if (character == '-' || character == '\\' || character == '\'')
            writer_puts(out, character == '-' ? "\\-" : character == '\\' ? "\\e" : "\\(aq");
        else
            writer_printf(out, character < 0x80 ? "%c" : "\\[u%04X]", character);
        line_start = character == '\n';
    }
    writer_char(out, '\n');
}

static void write_item(struct writer *out, const char *name, const char *text)
{
    writer_puts(out, ".TP\n.B ");
    write_roff(out, name);
    write_roff(out, text);
}

static void write_head(struct cli *cli, const char *name, const char *summary)
{
    writer_printf(&cli->out,
                  ".TH %s 1 \"\" \"stk " STK_VERSION "\" \"User commands\"\n.nh\n.ad l\n.SH NAME\n", name);
    write_roff(&cli->out, arena_printf(&cli->arena, "%s - %s", name, summary));
}

static void write_command(struct cli *cli, const struct applet *applet, const char *title, bool is_subcommand)
{
    struct writer *out = &cli->out;
    writer_puts(out, is_subcommand ? ".SS " : ".SH SYNOPSIS\n.B ");
    write_roff(out, applet_usage(&cli->arena, applet, title));
    writer_puts(out, is_subcommand ? "" : ".SH DESCRIPTION\n");
    write_roff(out, applet_about(&cli->arena, applet));
    const struct cli_option *option;
    for (size_t i = 0; !applet->subcommands && (option = applet_option(applet, i)); i++)
        write_item(out, option_synopsis(&cli->arena, option), option_help(&cli->arena, option));
    if (applet->example) {
        writer_puts(out, ".PP\nExample:\n.RS\n.nf\n");
        write_roff(out, applet->example);
        writer_puts(out, ".fi\n.RE\n");
    }
    for (const struct applet *sub = applet->subcommands; sub && sub->name; sub++)
        write_command(cli, sub, arena_printf(&cli->arena, "%s %s", title, sub->name), true);
}

static void write_overview(struct cli *cli)
{
    write_head(cli, "stk", "tools for the SIM and USIM Application Toolkit");
    writer_puts(&cli->out, ".SH SYNOPSIS\n.B ");
    write_roff(&cli->out, stk_usage);
    writer_puts(&cli->out, ".SH DESCRIPTION\n");
    write_roff(&cli->out, stk_conventions);
    for (const struct applet *const *applet = applets; *applet; applet++)
        write_item(&cli->out, arena_printf(&cli->arena, "stk-%s(1)", (*applet)->name), (*applet)->summary);
    writer_puts(&cli->out, ".SH ENVIRONMENT\n");
    write_item(&cli->out, "NO_COLOR", "If it is set and not empty, nothing is coloured.");
    write_item(&cli->out, "STK_HISTORY",
               "The history file of stk shell and stk me. If it is empty, none is kept.");
    writer_puts(&cli->out, ".SH SEE ALSO\nThe full manual is installed in share/doc/stk.\n");
}

static enum status manual(struct cli *cli)
{
    if (!cli->operand_count) {
        write_overview(cli);
        return STATUS_OK;
    }
    for (const struct applet *const *applet = applets; *applet && cli->operand_count == 1; applet++) {
        if (text_is((*applet)->name, cli->operands[0])) {
            write_head(cli, arena_printf(&cli->arena, "stk-%s", (*applet)->name), (*applet)->summary);
            write_command(cli, *applet, arena_printf(&cli->arena, "stk %s", (*applet)->name), false);
            writer_puts(&cli->out, ".SH SEE ALSO\n.BR stk (1)\n");
            return STATUS_OK;
        }
    }
    return cli_refuse(cli, "name one applet; see 'stk --help'");
}

const struct applet manual_applet = {
    .name = "manual",
    .summary = "write a man page",
    .operands = "[APPLET]",
    .about = "Writes the man page of stk or of one applet, from the same tables as the help.",
    .example = "stk manual run | man -l -",
    .run = manual,
};
