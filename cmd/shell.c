#include "cmd/shell/shell.h"

#include "cmd/common/interrupt.h"
#include "lib/base/words.h"

static bool open_setup(struct shell *shell)
{
    struct cli *cli = shell->cli;
    /* A person stands in for the reference terminal, and is given the same options. */
    shell->by_hand = text_is(cli_option(cli, "me"), "hand");
    if (shell->by_hand)
        value_add_text(&cli->arena, cli->options, "me", "ref");
    if (!run_setup_open(cli, &shell->setup))
        return false;
    if (shell->setup.from_card) {
        cli_warn(cli, "a card's notes have no steps to go through; 'stk run' judges them");
        return false;
    }
    if (shell->setup.campaign.keep_card && !run_setup_need_live(&shell->setup, "keep-card", &shell->error)) {
        cli_warn(cli, "%s", shell->error.message);
        return false;
    }
    if (shell->by_hand) {
        shell->setup.terminal->ops->close(shell->setup.terminal);
        shell->setup.terminal = manual_terminal_open(&cli->arena);
    }
    return true;
}

static enum status run(struct cli *cli)
{
    struct shell shell = {.cli = cli, .json = cli->json && cli_switch(cli, "json")};
    shell.out = shell.transcript = shell.json ? &cli->err : &cli->out;
    if (cli->operand_count > 1)
        return cli_refuse(cli, "name one sequence; 'load' takes the next");
    if (!open_setup(&shell)) {
        shell.status = STATUS_UNUSABLE;
    } else if ((cli->operand_count && !shell_load(&shell, cli->operands[0])) || !input_open(&shell)) {
        shell.status = cli_refuse(cli, "%s", shell.error.message);
    } else {
        interrupt_catch();
        shell_run(&shell);
        input_close(&shell);
    }
    run_setup_close(&shell.setup);
    return shell.status;
}

const struct applet shell_applet = {
    .name = "shell",
    .summary = "step through a sequence, or try commands on a terminal",
    .operands = "[SEQUENCE]",
    .about = "A prompt with history and completion; 'help' lists its commands. It also takes a script on\n"
             "standard input. With --me hand, you are the terminal. It writes for people in a pipe too;\n"
             "--json moves that to standard error, and prints each result.",
    .options = (const struct cli_option[]){SETUP_OPTIONS, {0}},
    .example = "stk shell display-text/1.1\nprintf 'continue\\ndiff\\n' | stk shell open-channel/2.1 --me "
               "trace:phone.pcap",
    .run = run,
};
