/* A terminal under test, however it is connected, and the harness that it is put on. */
#ifndef STK_LINK_TERMINAL_TERMINAL_H
#define STK_LINK_TERMINAL_TERMINAL_H

#include "lib/event/observer.h"
#include "lib/link/io/link.h"

/* All that a terminal can touch. Bytes that it is given last until its next call. */
struct harness {
    /* Powers the card up, or resets it, and gives the ATR. */
    struct bytes (*reset)(struct harness *harness);
    /* The card's reply: data and status word. */
    struct bytes (*exchange)(struct harness *harness, struct bytes apdu);
    /* Tells of an EVENT_DISPLAY or EVENT_TO_NETWORK; or of an EVENT_FROM_NETWORK that was not ours. The
     * harness copies `detail`. */
    void (*report)(struct harness *harness, enum event_kind kind, const struct value *detail);
    /* The length of the proactive command that waits, or 0: for a link that must poll on the
     * terminal's behalf, as a modem does. */
    size_t (*pending)(struct harness *harness);
};

/* What it takes for the terminal to be as if just switched on. */
enum fresh_start {
    FRESH_BY_START, /* start() does it. */
    FRESH_BY_RESET, /* Somebody restarts it, and it resets the card. */
    FRESH_BY_HOST,  /* Somebody restarts it, and it connects again. The link resets the card in start(). */
};

struct terminal {
    const struct terminal_ops *ops;
    struct observer observer; /* What the link sees and does. A child can narrow it in start(). */
    bool virtual_time;
    bool starting; /* The user and the network must wait; run() returns when that ends. */
    enum fresh_start fresh_start;
    int64_t patience; /* How long start() waits for a host to connect; 0 leaves that to the link. */
    bool timed_out;   /* It has waited so long in vain. */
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
