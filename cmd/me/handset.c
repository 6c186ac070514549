#include "cmd/me/handset.h"

#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/me/reference.h"

/* What the terminal is told once the card has gone. */
static const uint8_t technical_problem[] = {0x6F, 0x00};

static int64_t now_of(const struct handset *handset)
{
    return handset->terminal->ops->now(handset->terminal);
}

static struct bytes reset_card(struct harness *harness)
{
    struct handset *handset = (struct handset *)harness;
    struct reader *reader = handset->reader;
    struct bytes atr = {0};
    arena_reset(&handset->exchange_arena);
    handset->card_lost =
        handset->card_lost || !reader->ops->reset(reader, &handset->exchange_arena, &atr, &handset->error);
    if (handset->watch && !handset->card_lost)
        card_watch_follow(handset->watch, &handset->exchange_arena,
                          &(struct event){EVENT_RESET, now_of(handset), .reply = atr});
    return atr;
}

/* The terminal speaks T=0, so over T=1 a command that may bring data back needs an Le. */
static struct bytes exchange_with_card(struct harness *harness, struct bytes wire)
{
    struct handset *handset = (struct handset *)harness;
    struct reader *reader = handset->reader;
    struct arena *arena = &handset->exchange_arena;
    struct bytes reply;
    struct apdu apdu;
    arena_reset(arena);
    if (handset->watch && !handset->card_lost)
        handset->card_lost =
            !card_watch_prepare(handset->watch, arena, wire, now_of(handset), &handset->error);
    if (handset->card_lost)
        return (struct bytes){technical_problem, sizeof technical_problem};
    if (reader->t1 && apdu_parse(wire, &apdu)) {
        const bool wants_data =
            apdu.ins == INS_ENVELOPE || (apdu.ins == INS_SELECT && (apdu.p2 & 0x0C) != 0x0C);
        apdu.le = wants_data ? LONGEST_LE : apdu.ins == INS_STATUS ? 0 : apdu.le;
        handset->card_lost = !reader_command(reader, arena, &apdu, &reply, &handset->error);
    } else {
        handset->card_lost = !reader->ops->transmit(reader, arena, wire, &reply, &handset->error);
    }
    if (handset->watch && !handset->card_lost)
        card_watch_follow(handset->watch, arena,
                          &(struct event){EVENT_EXCHANGE, now_of(handset), .apdu = wire, .reply = reply});
    return handset->card_lost ? (struct bytes){technical_problem, sizeof technical_problem} : reply;
}

static void report(struct harness *harness, enum event_kind kind, const struct value *detail)
{
    struct handset *handset = (struct handset *)harness;
    struct error error;
    if (handset->card_lost)
        return;
    if (!handset->sockets || kind != EVENT_TO_NETWORK || !channel_sockets_carry(detail))
        handset->observe(handset, kind, detail);
    else if (!channel_sockets_send(handset->sockets, handset->terminal, detail, &error))
        cli_warn(handset->cli, "%s", error.message);
}

void handset_start(struct handset *handset)
{
    handset->harness =
        (struct harness){.reset = reset_card, .exchange = exchange_with_card, .report = report};
    handset->card_lost = false;
    if (handset->sockets)
        channel_sockets_close(handset->sockets);
    handset->terminal->ops->start(handset->terminal, &handset->harness, handset->options, &handset->error);
}

bool handset_act(struct handset *handset)
{
    struct terminal *terminal = handset->terminal;
    struct error error;
    const bool acted = terminal->ops->run(terminal, terminal->ops->now(terminal), &error) == LINK_ACTIVE;
    const enum link_status status =
        handset->sockets ? channel_sockets_serve(handset->sockets, terminal, &error) : LINK_IDLE;
    if (status == LINK_LOST)
        cli_warn(handset->cli, "%s", error.message);
    return acted || status != LINK_IDLE;
}

void handset_wait(struct handset *handset, int64_t deadline, bool for_input)
{
    const struct terminal *terminal = handset->terminal;
    const int64_t left = reference_wakes_at(terminal) - terminal->ops->now(terminal),
                  wakes = clock_after(clock_now(), left);
    struct pollfd ready[1 + CHANNEL_SOCKETS] = {{.fd = for_input ? STDIN_FILENO : -1, .events = POLLIN}};
    if (handset->sockets)
        channel_sockets_watch(handset->sockets, ready + 1);
    if (!for_input || !lines_ready(&handset->input))
        clock_wait(ready, handset->sockets ? COUNT_OF(ready) : 1, wakes < deadline ? wakes : deadline);
}

void handset_complain(struct handset *handset, const char *message)
{
    if (isatty(STDIN_FILENO)) {
        cli_warn(handset->cli, "%s", message);
    } else {
        cli_warn(handset->cli, "%s:%zu: %s", handset->input.name, handset->input.number, message);
        handset->status = status_worst(handset->status, STATUS_FAILED);
    }
}

static void note_bad_input(struct handset *handset, const struct error *error)
{
    cli_warn(handset->cli, "%s", error->message);
    handset->status = status_worst(handset->status, STATUS_FAILED);
}

const char *handset_read(struct handset *handset)
{
    struct bytes line;
    struct error error;
    arena_reset(&handset->line_arena);
    const enum read_status status = lines_next(&handset->input, &line, &error);
    handset->ended |= status == READ_END || status == READ_FAILED;
    if (status == READ_BAD || status == READ_FAILED)
        note_bad_input(handset, &error);
    return status == READ_OK ? (const char *)line.data : NULL;
}

const struct value *handset_parse(struct handset *handset, const char *line)
{
    struct error error;
    if (!line || !line[strspn(line, " \t")])
        return NULL;
    const struct value *value = value_parse(&handset->line_arena, bytes_of_text(line), handset->input.name,
                                            handset->input.number, &error);
    if (!value)
        note_bad_input(handset, &error);
    else if (value->type != VALUE_MAP)
        handset_complain(handset, "a line must be a JSON object");
    return value_is(value, VALUE_MAP) ? value : NULL;
}

bool handset_take_event(struct handset *handset, const struct value *line, struct error *error)
{
    const struct value *user = value_get(line, "user"), *network = value_get(line, "network"),
                       *detail = user ? user : network;
    if (!value_is(detail, VALUE_MAP) || (user && network))
        return FAIL(error, "the line needs one object, under 'user' or 'network'");
    return handset->terminal->ops->deliver(handset->terminal, user ? EVENT_USER : EVENT_FROM_NETWORK, detail,
                                           error);
}

void handset_write(struct handset *handset, const struct value *line)
{
    value_write_line(&handset->cli->out, line);
    handset->ended |= !writer_flush(&handset->cli->out);
}
