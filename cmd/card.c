#include <unistd.h>

#include "cmd/common/card_session.h"
#include "cmd/common/interrupt.h"
#include "lib/base/clock.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/link/io/vpcd.h"
#include "lib/link/reader/pcsc.h"
#include "lib/link/reader/request.h"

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

struct job {
    struct cli *cli;
    struct reader *reader;
    struct request_view view;
};

static bool start_job(struct job *job, struct cli *cli, struct bytes *atr)
{
    *job = (struct job){cli, cli_open_reader(cli, atr), {.secrets = cli_switch(cli, "secrets")}};
    selection_reset(&job->view.selection);
    return job->reader != NULL;
}

static void write_exchange(struct job *job, struct arena *arena, const struct event *event)
{
    if (job->cli->json)
        value_write_line(&job->cli->out, event_to_value(arena, event));
    else
        request_write(&job->cli->out, arena, &job->view, event);
}

/* A recording may hold the same key many times, and would block another card. */
static enum status send_request(struct job *job, struct arena *arena, struct event *request,
                                const char *place)
{
    struct cli *cli = job->cli;
    struct error error;
    const bool guarded = job->reader->physical && request_presents_key(request) && !cli_switch(cli, "force");
    const char *risk = NULL;
    if (guarded && !request_risk(job->reader, arena, request, &risk, &error))
        return cli_refuse(cli, "%s", error.message);
    if (risk) {
        cli_warn(cli, "%s: %s, so %s and what follows were not sent; --force sends them", place, risk,
                 apdu_name(request->apdu.data[1]));
        return STATUS_FAILED;
    }
    if (guarded)
        cli_warn(cli, "%s: %s to a physical card: a wrong key uses up an attempt", place,
                 apdu_name(request->apdu.data[1]));
    if (!request_carry_out(job->reader, arena, request, &error))
        return cli_refuse(cli, "%s", error.message);
    write_exchange(job, arena, request);
    if (!guarded || status_is_success(reply_status(request->reply)))
        return STATUS_OK;
    cli_warn(cli, "%s: the card refused it, so nothing more is sent; --force goes on", place);
    return STATUS_FAILED;
}

static enum status send_text(struct job *job, struct bytes text, const char *place)
{
    struct cli *cli = job->cli;
    struct arena arena = {0};
    struct error error = {"it holds a NUL"};
    struct event request;
    enum status status = STATUS_OK;
    if (memchr(text.data, 0, text.len) || !request_parse(&arena, (const char *)text.data, &request, &error)) {
        cli_warn(cli, "%s: %s%s", place, error.message,
                 job->reader->physical ? "; nothing more is sent to a physical card" : "");
        status = STATUS_FAILED;
    } else if (request.kind != EVENT_TIME) {
        status = send_request(job, &arena, &request, place);
    }
    arena_free(&arena);
    return status;
}

/* After a SELECT that was left out, an UPDATE would go to the wrong file. */
static bool may_go_on(const struct job *job, enum status status)
{
    return !job->cli->out.failure && !interrupt_seen() &&
           (status == STATUS_OK || (status == STATUS_FAILED && !job->reader->physical));
}

static enum status send_file(struct job *job, const char *path, enum status status)
{
    struct cli *cli = job->cli;
    struct lines lines;
    struct error error;
    struct arena arena = {0};
    if (!lines_open(&lines, &cli->arena, path, &error))
        return cli_refuse(cli, "%s", error.message);
    cli_expect_input(cli, path, "type an APDU a line");
    lines.output = &cli->out;
    for (; may_go_on(job, status); arena_reset(&arena)) {
        struct bytes line;
        const enum read_status read = lines_next(&lines, &line, &error);
        if (read == READ_END || interrupt_seen())
            break;
        if (read != READ_OK)
            cli_warn(cli, "%s", error.message);
        status = status_worst(status, read == READ_OK
                                          ? send_text(job, line, lines_place(&arena, &lines, lines.number))
                                      : read == READ_BAD ? STATUS_FAILED
                                                         : STATUS_UNUSABLE);
    }
    arena_free(&arena);
    lines_close(&lines);
    return status;
}

static enum status send_operands(struct job *job)
{
    struct cli *cli = job->cli;
    const char *split = cli_split_bytes(cli);
    if (split)
        return send_text(job, bytes_of_text(split), "the arguments");
    enum status status = cli->operand_count ? STATUS_OK : send_file(job, "-", STATUS_OK);
    for (size_t i = 0; i < cli->operand_count && may_go_on(job, status); i++) {
        const char *operand = cli->operands[i];
        if (cli_names_file(operand))
            status = send_file(job, operand, status);
        else
            status = status_worst(status, send_text(job, bytes_of_text(operand),
                                                    arena_printf(&cli->arena, "argument %zu", i + 1)));
    }
    return status;
}

static enum status run_apdu(struct cli *cli)
{
    struct bytes atr;
    struct job job;
    if (!start_job(&job, cli, &atr))
        return STATUS_UNUSABLE;
    if (job.reader->shared)
        interrupt_catch();
    const enum status status = send_operands(&job);
    job.reader->ops->close(job.reader);
    end_if_interrupted(cli);
    return status;
}

static bool serve_request(struct job *job, struct vpcd *vpcd, struct arena *arena, struct error *error)
{
    struct cli *cli = job->cli;
    struct event request;
    const enum link_status status = vpcd_next(vpcd, NO_DEADLINE, &request, error);
    if (status != LINK_ACTIVE)
        return status == LINK_IDLE;
    /* A physical reader would refuse to carry an APDU whose lengths do not add up. */
    struct apdu parsed;
    if (request.kind == EVENT_EXCHANGE && job->reader->physical && !apdu_parse(request.apdu, &parsed)) {
        request.reply = bytes_copy(arena, BYTES(SW_WRONG_LENGTH >> 8, SW_WRONG_LENGTH & 0xFF));
        request.untimed = true;
    } else if (!request_carry_out(job->reader, arena, &request, error)) {
        return false;
    }
    if (cli_switch(cli, "log")) {
        write_exchange(job, arena, &request);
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
    struct job job;
    if (!start_job(&job, cli, &atr))
        return STATUS_UNUSABLE;
    interrupt_catch();
    const struct bytes shortest_atr = BYTES(0x3B, 0x00);
    struct vpcd vpcd = {0};
    bool ok = vpcd_insert(&vpcd, &address, atr.len ? atr : shortest_atr, &error);
    if (ok)
        cli_warn(cli, "the card is in the virtual reader at %s; Ctrl-C takes it out", address.text);
    struct arena arena = {0};
    for (; ok && !interrupt_seen(); arena_reset(&arena))
        ok = serve_request(&job, &vpcd, &arena, &error);
    arena_free(&arena);
    stream_close(&vpcd.stream);
    job.reader->ops->close(job.reader);
    return ok || interrupt_seen() ? STATUS_OK : cli_refuse(cli, "%s", error.message);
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
        .operands = "[HEX | FILE]…",
        .about =
            "Sends APDUs exactly as given, in one card session. Each argument, or each line of a file or\n"
            "of standard input, is an APDU in hex, 'reset', or a line of a recording. An error in a status\n"
            "word does not change the exit status, unless a physical card refuses a PIN command.",
        .options =
            (const struct cli_option[]){
                CARD_OPTIONS,
                {"force", NULL,
                 "send a PIN command even on a physical card's last attempt, and go on if it fails"},
                SECRETS_OPTION,
                {0},
            },
        .example = "stk card apdu 00A4040C07A0000000871002 00A4000C026F07 00B0000009",
        .run = run_apdu,
    },
    {
        .name = "serve",
        .summary = "put a card in a virtual PC/SC reader",
        .about =
            "Puts a card in the virtual reader of vsmartcard-vpcd, where any PC/SC program finds it. The\n"
            "card stays there until you press Ctrl-C.",
        .options =
            (const struct cli_option[]){
                CARD_OPTIONS,
                {"vpcd", "[HOST:]PORT",
                 "where the virtual reader listens (default " VPCD_DEFAULT_ADDRESS ")"},
                {"log", NULL, "print each exchange"},
                SECRETS_OPTION,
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
