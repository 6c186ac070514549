#include <unistd.h>

#include "cmd/common/card_session.h"
#include "cmd/common/interrupt.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/link/clock.h"
#include "lib/link/open.h"
#include "lib/link/request.h"
#include "lib/link/vpcd.h"

static void write_reader(struct cli *cli, const struct value *reader, size_t width)
{
    const char *state = value_get_text(reader, "state");
    const struct value *atr = value_get(reader, "atr");
    writer_printf(&cli->out, "%2d  ", (int)value_get_int(reader, "number", 0));
    writer_column(&cli->out, STYLE_BOLD, value_get_text(reader, "name"), width + 2);
    writer_column(&cli->out,
                  text_is(state, "card")    ? STYLE_GOOD
                  : text_is(state, "empty") ? STYLE_DIM
                                            : STYLE_WARNING,
                  state, atr ? 6 : 0);
    if (atr)
        writer_hex(&cli->out, atr->bytes);
    writer_char(&cli->out, '\n');
}

static enum status run_readers(struct cli *cli)
{
    struct error error;
    const struct value *readers = pcsc_list_readers(&cli->arena, &error);
    if (!readers)
        return cli_refuse(cli, "%s", error.message);
    size_t width = 0;
    VALUE_EACH (reader, readers) {
        const size_t length = strlen(value_get_text(reader, "name"));
        width = length > width ? length : width;
    }
    VALUE_EACH (reader, readers) {
        if (cli->json)
            value_write_line(&cli->out, reader);
        else
            write_reader(cli, reader, width);
    }
    return STATUS_OK;
}

static void write_exchange(struct cli *cli, struct arena *arena, const struct event *event)
{
    if (cli->json)
        value_write_line(&cli->out, event_to_value(arena, event));
    else
        request_write(&cli->out, arena, event);
}

static enum status send_text(struct cli *cli, struct reader *reader, struct bytes text, const char *place,
                             size_t number)
{
    struct arena arena = {0};
    struct error error = {"it holds a NUL"};
    struct event request;
    enum status status = STATUS_OK;
    if (memchr(text.data, 0, text.len) || !request_parse(&arena, (const char *)text.data, &request, &error)) {
        cli_warn(cli, "%s %zu: %s%s", place, number, error.message,
                 reader->physical ? "; nothing more is sent to a physical card" : "");
        status = STATUS_FAILED;
    } else if (request.kind != EVENT_TIME) {
        if (request_carry_out(reader, &arena, &request, &error))
            write_exchange(cli, &arena, &request);
        else
            status = cli_refuse(cli, "%s", error.message);
    }
    arena_free(&arena);
    return status;
}

/* After a SELECT that was left out, an UPDATE would go to the wrong file. */
static bool may_go_on(const struct cli *cli, const struct reader *reader, enum status status)
{
    return !cli->out.failure && (status == STATUS_OK || (status == STATUS_FAILED && !reader->physical));
}

static enum status send_input(struct cli *cli, struct reader *reader, enum status status)
{
    struct lines lines;
    lines_start(&lines, &cli->arena, "standard input", STDIN_FILENO, (struct bytes){0});
    lines.output = &cli->out;
    while (may_go_on(cli, reader, status)) {
        struct error error;
        struct bytes line;
        const enum read_status read = lines_next(&lines, &line, &error);
        if (read == READ_END)
            break;
        if (read != READ_OK)
            cli_warn(cli, "%s", error.message);
        status = status_worst(status, read == READ_OK    ? send_text(cli, reader, line, "line", lines.number)
                                      : read == READ_BAD ? STATUS_FAILED
                                                         : STATUS_UNUSABLE);
    }
    return status;
}

static enum status run_apdu(struct cli *cli)
{
    struct bytes atr;
    struct reader *reader = cli_open_reader(cli, &atr);
    if (!reader)
        return STATUS_UNUSABLE;
    enum status status = cli->operand_count ? STATUS_OK : send_input(cli, reader, STATUS_OK);
    for (size_t i = 0; i < cli->operand_count && may_go_on(cli, reader, status); i++) {
        if (text_is(cli->operands[i], "-"))
            status = send_input(cli, reader, status);
        else
            status = status_worst(status,
                                  send_text(cli, reader, bytes_of_text(cli->operands[i]), "argument", i + 1));
    }
    reader->ops->close(reader);
    return status;
}

static bool serve_request(struct cli *cli, struct reader *reader, struct vpcd *vpcd, struct arena *arena,
                          struct error *error)
{
    struct event request;
    /* The deadline is for a signal that comes just before the wait. */
    const enum link_status status = vpcd_next(vpcd, clock_now() + SECONDS(1), &request, error);
    if (status != LINK_ACTIVE)
        return status == LINK_IDLE;
    if (!request_carry_out(reader, arena, &request, error))
        return false;
    if (cli_switch(cli, "log")) {
        write_exchange(cli, arena, &request);
        writer_flush(&cli->out);
    }
    return request.kind == EVENT_RESET || vpcd_reply(vpcd, request.reply, error);
}

static enum status run_serve(struct cli *cli)
{
    const char *where = cli_option(cli, "vpcd");
    struct error error;
    struct socket_address address;
    if (!socket_address_parse(where ? where : VPCD_DEFAULT_ADDRESS, &address, &error))
        return cli_refuse(cli, "--vpcd: %s", error.message);
    struct bytes atr;
    struct reader *reader = cli_open_reader(cli, &atr);
    if (!reader)
        return STATUS_UNUSABLE;
    interrupt_catch_gently();
    const struct bytes shortest_atr = BYTES(0x3B, 0x00);
    struct vpcd vpcd = {0};
    bool ok = vpcd_insert(&vpcd, &address, atr.len ? atr : shortest_atr, &error);
    if (ok)
        cli_warn(cli, "the card is in the virtual reader at %s; Ctrl-C takes it out", address.text);
    struct arena arena = {0};
    for (; ok && !interrupt_seen(); arena_reset(&arena))
        ok = serve_request(cli, reader, &vpcd, &arena, &error);
    arena_free(&arena);
    stream_close(&vpcd.stream);
    reader->ops->close(reader);
    return ok ? STATUS_OK : cli_refuse(cli, "%s", error.message);
}

static const struct applet subcommands[] = {
    {
        .name = "readers",
        .summary = "list the PC/SC readers, and the cards in them",
        .example = "stk card readers",
        .run = run_readers,
    },
    {
        .name = "apdu",
        .summary = "send APDUs to a card",
        .operands = "[HEX…]",
        .about =
            "Sends APDUs exactly as given, in one card session. Without arguments it reads one a line: hex,\n"
            "'reset', or the JSON of a recording. A status word that reports an error is not a failure.",
        .options = (const struct cli_option[]){CARD_OPTIONS, {0}},
        .example = "stk card apdu 00A4040C07A0000000871002 00A4000C026F07 00B0000009",
        .run = run_apdu,
    },
    {
        .name = "serve",
        .summary = "put a card in a virtual PC/SC reader",
        .about = "Puts a card in the virtual reader of vsmartcard-vpcd, where any PC/SC program finds it.",
        .options =
            (const struct cli_option[]){
                CARD_OPTIONS,
                {"vpcd", "[HOST:]PORT",
                 "where the virtual reader listens (default " VPCD_DEFAULT_ADDRESS ")"},
                {"log", NULL, "print each exchange"},
                {0},
            },
        .example = "stk card serve --card sim:ng-ran --state card.json",
        .run = run_serve,
    },
    {0},
};

const struct applet card_applet = {
    .name = "card",
    .summary = "talk to a card, or put the simulated one in a virtual reader",
    .example = "stk card apdu --card pcsc 00A40004023F00",
    .subcommands = subcommands,
};
