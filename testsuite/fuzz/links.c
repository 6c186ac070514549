/* The first byte of an input chooses a link and a sequence, and the rest is what its peer says (sandbox.h).
 */
#include "lib/link/links.h"
#include "lib/card/client/client.h"
#include "testsuite/fuzz/harness/sandbox.h"
#include "testsuite/fuzz/harness/target.h"
#include "testsuite/support/terminals.h"

extern const struct link at_reader_link;

#define PAUSE END_OF_TURN END_OF_TURN END_OF_TURN

enum fuzzed_link {
    EXEC,
    VPCD,
    AT_HOST,
    OPERATOR,
    AT_READER,
    LINK_COUNT,
};

static const char *const ids[] = {"get-input/1.1", "set-up-call/1.1",   "send-short-message/1.1",
                                  "send-ussd/1.1", "event-mt-call/1.1", "sms-pp-download/1.2"};
static const struct plan *plans[COUNT_OF(ids)], *plan;

/* The reader's APDUs go to a simulated card, and what a modem would say of them goes into a seed. */
struct noting_reader {
    struct reader reader;
    struct card *card;
    struct buf *script;
};

static bool note_reply(struct reader *reader, struct arena *arena, struct bytes apdu, struct bytes *reply,
                       struct error *error)
{
    (void)error;
    const struct noting_reader *noting = (struct noting_reader *)reader;
    *reply = bytes_copy(arena, card_exchange(noting->card, apdu));
    buf_printf(noting->script, "\r\n+CSIM: %zu,\"%s\"\r\n\r\nOK\r\n" END_OF_TURN, 2 * reply->len,
               hex_text(arena, *reply));
    return true;
}

static void read_files(struct arena *arena, struct reader *reader)
{
    static const char *const names[] = {"iccid", "imsi", "ecc"};
    struct client client;
    struct error error;
    if (!client_open(&client, arena, (struct client_port){reader_port_command, reader, reader->shared},
                     &error))
        return;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct place *place = client_find(&client, names[i], &error);
        if (place && client_read(&client, place, &(struct file_image){0}, &error) == CLIENT_LOST)
            break;
    }
    client_close(&client);
}

static void add_event(struct buf *scripts, const struct event *event)
{
    if (event->kind == EVENT_EXCHANGE) {
        const char *hex = hex_text(&test_arena, event->apdu);
        buf_printf(&scripts[EXEC], "{\"apdu\":\"%s\"}\n" END_OF_TURN, hex);
        buf_printf(&scripts[AT_HOST], "AT+CSIM=%zu,\"%s\"\r" END_OF_TURN, strlen(hex), hex);
        buf_number(&scripts[VPCD], event->apdu.len, 2);
        buf_add(&scripts[VPCD], event->apdu);
        buf_puts(&scripts[VPCD], END_OF_TURN);
    } else if (event->kind == EVENT_DISPLAY) {
        buf_printf(&scripts[EXEC], "{\"display\":%s}\n" END_OF_TURN, value_json(&test_arena, event->detail));
    } else if (event->kind == EVENT_TO_NETWORK) {
        buf_printf(&scripts[EXEC], "{\"network\":%s}\n" END_OF_TURN, value_json(&test_arena, event->detail));
    } else if (event->kind == EVENT_USER || event->kind == EVENT_FROM_NETWORK) {
        buf_puts(&scripts[EXEC], END_OF_TURN);
    }
}

/* What a host says once the toolkit is open, in the order of `ids`. */
static const char *const host_scripts[COUNT_OF(ids)] = {
    "ATE0 +CMEE=1\rAT+CUSATW=0,\"FFFF\"\rAT+CIMI;+CRSM=176,28423,0,0,9,,\"3F007FFF\";+CRSM=242\r"
    "AT+CUSATT=\"810301230082028281830100\"\rAT+CUSATE=\"D30782020181900101\"\r",
    "ATD+012340123456;\r" PAUSE "AT+CLCC\r" PAUSE "AT+CLCC\rAT+VTS=1\rAT+CHLD=2\r" PAUSE "ATH\r",
    "AT+CMGS=24\r" END_OF_TURN
    "099111223344556677F80100099110325476F840F40C54657374204D657373616765\x1A" PAUSE "AT\r",
    "AT+CUSD=1,\"ABCDEFGHIJKLMNOPQRSTUVWXYZ-abcdefghijklmnopqrstuvwxyz-1234567890\",240\r" PAUSE
    "AT+CUSD=2\r",
    "AT+CUSATT=\"810301050082028281830100\"\r" PAUSE "ATA\rAT+CLCC\rAT+CHLD=11\rAT+CHUP\r",
    "AT+CSMS=1\r" PAUSE "AT+CNMA=1,2\r0000\x1A" PAUSE "AT+CNMA\r",
};

static void add_seeds(size_t sequence)
{
    struct error error;
    struct buf scripts[LINK_COUNT];
    for (size_t link = 0; link < LINK_COUNT; link++) {
        scripts[link] = (struct buf){.arena = &test_arena};
        buf_byte(&scripts[link], (uint8_t)(sequence * LINK_COUNT + link));
    }
    plan = plans[sequence] = shared_plan(ids[sequence]);
    buf_puts(&scripts[EXEC], "{\"reach\":[\"display\",\"user\",\"network\"]}\n{\"reset\":true}\n");
    buf_add(&scripts[VPCD], BYTES(0, 1, 4, 0, 1, 1));
    const struct event_log log = record_run(ids[sequence]);
    for (size_t i = 0; i < log.count; i++)
        if (!value_get(log.events[i].event.detail, "watching"))
            add_event(scripts, &log.events[i].event);
    for (const struct step *step = plan->sequence.steps; step->kind != STEP_END; step++)
        if (step->kind == STEP_DISPLAY || step->kind == STEP_USER)
            buf_printf(&scripts[OPERATOR],
                       END_OF_TURN
                       "{\"step\":%zu,\"ok\":true,\"by\":\"a\",\"note\":\"b\"}\n" END_OF_TURN END_OF_TURN,
                       step->number);
    buf_puts(&scripts[AT_READER], "AT+CMEE=1\r\r\nOK\r\n" END_OF_TURN);
    struct noting_reader noting = {{&(struct reader_ops){.transmit = note_reply}, .shared = true},
                                   plan_card(plan, &test_arena, &error),
                                   &scripts[AT_READER]};
    read_files(&test_arena, &noting.reader);
    for (size_t link = 0; link < LINK_COUNT; link++)
        add_seed(buf_bytes(&scripts[link]));
    add_seed(bytes_of_text(arena_printf(&test_arena, "%cAT+CUSATA=3\r" END_OF_TURN "%s",
                                        (int)(sequence * LINK_COUNT + AT_HOST), host_scripts[sequence])));
}

void fuzz_prepare(void)
{
    for (size_t sequence = 0; sequence < COUNT_OF(ids); sequence++)
        add_seeds(sequence);
}

static void run_sequence(struct arena *arena, struct terminal *terminal, struct operator_link *operator_link)
{
    const struct value *result =
        run_to_end(arena, plan, terminal, (struct run_options){.operator_link = operator_link});
    if (result)
        show_result(arena, result);
}

static void try_terminal(struct arena *arena, const char *spec)
{
    struct error error;
    struct terminal *terminal = terminal_open(spec, &error);
    REQUIRE(terminal, "%s", error.message);
    run_sequence(arena, terminal, NULL);
    terminal->ops->close(terminal);
}

static void try_operator(struct arena *arena)
{
    struct error error;
    struct operator_link *link = exec_operator_open("peer", &error);
    REQUIRE(link, "%s", error.message);
    struct terminal *reference = shared_reference();
    reference->observer.reach = REACH_APDU;
    run_sequence(arena, reference, link);
    link->ops->close(link);
}

static void try_reader(struct arena *arena, const char *device)
{
    struct error error;
    struct reader *reader = at_reader_link.open_reader(NULL, device, &error);
    if (!reader)
        return;
    read_files(arena, reader);
    reader->ops->close(reader);
}

void fuzz_one(struct arena *arena, struct bytes input)
{
    static const char *const specs[] = {[EXEC] = "exec:peer", [VPCD] = "vpcd:1", [AT_HOST] = "at:1"};
    const uint64_t choice = bytes_number(bytes_take(&input, 1));
    const enum fuzzed_link link = choice % LINK_COUNT;
    plan = plans[choice / LINK_COUNT % COUNT_OF(ids)];
    sandbox_peer(input);
    if (link == AT_READER)
        try_reader(arena, sandbox_serial_peer(input));
    else if (link == OPERATOR)
        try_operator(arena);
    else
        try_terminal(arena, specs[link]);
}
