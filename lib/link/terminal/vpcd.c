/* Whatever uses the virtual PC/SC reader is the terminal. Each sequence is a new card in it. */
#include "lib/link/io/vpcd.h"
#include "lib/link/terminal/live.h"

/* pcscd looks at the reader every 400 ms, and has to find it empty. */
static const int64_t time_between_cards = SECONDS(1);

struct vpcd_terminal {
    struct live_terminal live;
    struct socket_address address;
    struct vpcd vpcd;
    int64_t next_insertion;
};

static void stop(struct terminal *terminal)
{
    struct vpcd_terminal *link = (struct vpcd_terminal *)terminal;
    if (link->vpcd.stream.open)
        link->next_insertion = clock_now() + time_between_cards;
    stream_close(&link->vpcd.stream);
}

static bool start(struct terminal *terminal, struct harness *harness, const struct value *options,
                  struct error *error)
{
    (void)options;
    struct vpcd_terminal *link = (struct vpcd_terminal *)terminal;
    stop(terminal);
    clock_wait(NULL, 0, link->next_insertion);
    if (!vpcd_insert(&link->vpcd, &link->address, (struct bytes){0}, error))
        return false;
    live_begin(&link->live, harness);
    return true;
}

static enum link_status run(struct terminal *terminal, int64_t deadline, struct error *error)
{
    struct vpcd_terminal *link = (struct vpcd_terminal *)terminal;
    struct harness *harness = link->live.harness;
    if (!live_turn(&link->live, &deadline))
        return LINK_IDLE;
    /* The reader asks for the ATR before it gives power, and only a reset tells it to us. */
    struct event request = {.kind = EVENT_RESET};
    const enum link_status status =
        link->vpcd.atr_len ? vpcd_next(&link->vpcd, deadline, &request, error) : LINK_ACTIVE;
    if (status != LINK_ACTIVE)
        return status;
    if (request.kind == EVENT_EXCHANGE)
        return vpcd_reply(&link->vpcd, harness->exchange(harness, request.apdu), error) ? LINK_ACTIVE
                                                                                        : LINK_LOST;
    vpcd_set_atr(&link->vpcd, harness->reset(harness));
    return LINK_ACTIVE;
}

static struct terminal *open_terminal(const char *address, struct error *error)
{
    static const struct terminal_ops ops = {.start = start,
                                            .run = run,
                                            .deliver = live_deliver_nothing,
                                            .now = live_now,
                                            .stop = stop,
                                            .close = live_close};
    struct socket_address parsed;
    if (!socket_address_parse(*address ? address : VPCD_DEFAULT_ADDRESS, &parsed, error))
        return NULL;
    struct vpcd_terminal *link = live_new(sizeof *link, &ops, REACH_APDU);
    link->live.terminal.fresh_start = FRESH_BY_RESET;
    link->address = parsed;
    return &link->live.terminal;
}

const struct link vpcd_terminal_link = {"vpcd[:HOST:PORT]", LINK_LIVE, .open_terminal = open_terminal};
