#include <stdlib.h>
#include <unistd.h>

#include "cmd/common/card_session.h"
#include "cmd/me/handset.h"
#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/ics/ics.h"
#include "lib/me/reference.h"

static const struct value *read_options(struct cli *cli, struct error *error)
{
    const char *name = cli_option(cli, "ics"), *given = getenv("STK_OPTIONS");
    if (given && !name) {
        const struct value *options = value_parse(&cli->arena, bytes_of_text(given), "STK_OPTIONS", 1, error);
        if (options && options->type != VALUE_MAP)
            error_set(error, "STK_OPTIONS must be a JSON object");
        return value_is(options, VALUE_MAP) ? options : NULL;
    }
    const struct ics_tables *tables = ics_tables_load(&cli->arena, error);
    const struct ics *own = tables ? ics_load(&cli->arena, tables, "reference", error) : NULL,
                     *declared = own && name ? ics_load(&cli->arena, tables, name, error) : own;
    return declared ? ics_as_map(&cli->arena, ics_filled(&cli->arena, declared, own)) : NULL;
}

static void serve(struct handset *handset, bool pretend_network)
{
    struct cli *cli = handset->cli;
    const char *card = cli_option(cli, "card");
    struct card_watch watch;
    if (!card) {
        handset_serve_link(handset);
    } else if (cli_switch(cli, "operator")) {
        handset_serve_questions(handset, card);
    } else if (card_watch_open(&watch, cli)) {
        handset->reader = watch.reader;
        handset->watch = &watch;
        handset_serve_user(handset, pretend_network);
        handset->reader->ops->close(handset->reader);
        handset->watch = NULL;
        if (!isatty(STDIN_FILENO))
            end_if_interrupted(cli);
    } else {
        handset->status = STATUS_UNUSABLE;
    }
}

static enum status run_terminal(struct cli *cli)
{
    const int network = cli_choice(cli, "network", (const char *const[]){"pretend", "manual", NULL});
    const bool has_card = cli_option(cli, "card");
    if (network < 0)
        return STATUS_UNUSABLE;
    if (!has_card && (cli_switch(cli, "operator") || (isatty(STDIN_FILENO) && !cli_switch(cli, "json"))))
        return cli_refuse(cli, "name a card, as in --card pcsc; without one, it is for --me 'exec:stk me'");
    if (cli_option(cli, "state") && (!has_card || cli_switch(cli, "operator")))
        return cli_refuse(cli, "--state is for the phone with --card sim");
    if (cli_option(cli, "network") && (!has_card || cli_switch(cli, "operator")))
        return cli_refuse(cli, "--network is for the phone; in a test, the sequence is the network");
    for (const char *const *name = (const char *const[]){"pin", "force", "log", "secrets", NULL}; *name;
         name++)
        if (cli_switch(cli, *name) && (!has_card || cli_switch(cli, "operator")))
            return cli_refuse(cli, "--%s is for the phone, which needs --card and no --operator", *name);
    struct channel_sockets sockets = {0};
    struct handset handset = {.cli = cli, .sockets = cli_switch(cli, "sockets") ? &sockets : NULL};
    if (!(handset.options = read_options(cli, &handset.error)) ||
        !(handset.terminal = reference_open(cli_option(cli, "fault"), &handset.error)))
        return cli_refuse(cli, "%s", handset.error.message);
    handset.terminal->virtual_time = false;
    lines_start(&handset.input, &cli->arena, file_name("-"), STDIN_FILENO, (struct bytes){0});
    serve(&handset, network == 0);
    channel_sockets_close(&sockets);
    handset.terminal->ops->close(handset.terminal);
    arena_free(&handset.exchange_arena);
    arena_free(&handset.line_arena);
    return handset.status;
}

const struct applet me_applet = {
    .name = "me",
    .summary = "the reference terminal on its own: a phone for a card",
    .about =
        "With --card, it is a phone: it shows the card's menus, texts and prompts, and you type the "
        "answers;\n"
        "/? lists the commands. Without --card, it is a terminal for 'stk run --me exec:', and speaks that\n"
        "protocol on standard input and output. It sends nothing to a real network.",
    .options =
        (const struct cli_option[]){
            {"card", "SPEC", "the card", card_choices},
            {"state", "FILE", "with --card sim, keep the card in FILE, and start from it if it exists"},
            {"pin", "SOURCE", "the card's PIN, taken from: ask, file:PATH or env:NAME"},
            {"force", NULL, "start with a locked or unusable card, and try a PIN on its last attempt"},
            {"log", NULL, "print each exchange with the card"},
            SECRETS_OPTION,
            {"network", "WHO", "who answers its network messages: pretend (the default) or manual"},
            {"operator", NULL, "with --card, also answer the questions of --operator exec:"},
            {"sockets", NULL, "carry channel data over UDP and TCP, to loopback addresses only"},
            {"ics", "FILE", "its options (default: STK_OPTIONS, or the reference device)"},
            {"fault", "NAME", "give it a defect; see 'stk seq faults'"},
            {0},
        },
    .example = "stk me --card pcsc\nstk run display-text/1.1 --me 'exec:stk me'",
    .run = run_terminal,
};
