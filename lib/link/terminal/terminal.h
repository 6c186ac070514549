/* A terminal under test, however it is connected, and the harness that it is put on. */
#ifndef STK_LINK_TERMINAL_TERMINAL_H
#define STK_LINK_TERMINAL_TERMINAL_H

#include "lib/event/event.h"
#include "lib/link/io/link.h"

/* What a link can see and do besides toolkit messages. The rest goes to an operator. */
enum reach {
    REACH_APDU = 1 << 0, /* Resets, TERMINAL PROFILE, FETCH and file access as the terminal does them. */
    REACH_DISPLAY = 1 << 1,
    REACH_USER = 1 << 2,
    REACH_NETWORK = 1 << 3,
    REACH_ALL = REACH_APDU | REACH_DISPLAY | REACH_USER | REACH_NETWORK,
    REACH_SERVER = 1 << 4, /* No link has this: it is the channel data that comes to our own server. */
    REACH_MODEM = 1 << 5,  /* Of the network, only what modem_carries(). */
};

/* All that a terminal can touch. Bytes that it is given last until its next call. */
struct harness {
    /* Powers the card up, or resets it, and gives the ATR. */
    struct bytes (*reset)(struct harness *harness);
    /* The card's reply: data and status word. */
    struct bytes (*exchange)(struct harness *harness, struct bytes apdu);
    /* Tells of an EVENT_DISPLAY or EVENT_TO_NETWORK. The harness copies `detail`. */
    void (*report)(struct harness *harness, enum event_kind kind, const struct value *detail);
    /* The length of the proactive command that waits, or 0: for a link that must poll on the
     * terminal's behalf, as a modem does. */
    size_t (*pending)(struct harness *harness);
};

struct terminal {
    const struct terminal_ops *ops;
    uint32_t reach;
    bool reach_presumed; /* It did not say, so it may well report no display or network at all. */
    bool virtual_time;
    bool starting; /* The user and the network must wait; run() returns when that ends. */
};

struct terminal_ops {
    /* Begins a sequence with a terminal that is freshly switched on, as far as the link can bring that
     * about. `options` is a map of the device's ICS answers by mnemonic; it and `harness` outlast the run. */
    bool (*start)(struct terminal *terminal, struct harness *harness, const struct value *options,
                  struct error *error);
    /* Lets the terminal act, and returns as soon as it has done one thing, or at `deadline`. */
    enum link_status (*run)(struct terminal *terminal, int64_t deadline, struct error *error);
    /* Gives it an EVENT_USER or EVENT_FROM_NETWORK. It must not touch the harness before the next run(). */
    bool (*deliver)(struct terminal *terminal, enum event_kind kind, const struct value *detail,
                    struct error *error);
    /* Microseconds since start(). */
    int64_t (*now)(const struct terminal *terminal);
    /* Ends the sequence; the harness is gone after it. */
    void (*stop)(struct terminal *terminal);
    void (*close)(struct terminal *terminal);
};

#endif
