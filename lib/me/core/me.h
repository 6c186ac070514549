/* Inside the reference terminal: what a feature is, and what the core does for it. */
#ifndef STK_ME_CORE_ME_H
#define STK_ME_CORE_ME_H

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/link/terminal/terminal.h"
#include "lib/me/core/faults.h"
#include "lib/me/core/options.h"

enum {
    CHANNEL_COUNT = 7,
};

struct me;

/* ---- Features: one file a family, listed in features.c. Each list ends with an empty row. ---- */

struct me_command {
    const char *type;
    /* It calls me_respond(), now or from a later input or alarm. The message is already known to be sound. */
    void (*execute)(struct me *me);
};

/* Every feature that lists an input gets it, in the order of features.c. */
struct me_input {
    enum event_kind kind; /* EVENT_USER or EVENT_FROM_NETWORK */
    const char *name;     /* Of the action or the message; "*" sees every one that is known. */
    void (*handle)(struct me *me, const struct value *detail);
};

struct feature {
    size_t state_size;
    const struct me_command *commands;
    const struct me_input *inputs;
    /* After each selection of the USIM, to read files. */
    void (*initialise)(struct me *me);
    /* Once start-up is over. */
    void (*start)(struct me *me);
    /* A command has been fetched, and is about to be executed. */
    void (*fetched)(struct me *me);
    /* The terminal is about to send that message, and has sent it. */
    void (*sending)(struct me *me, const char *message);
    void (*sent)(struct me *me, const char *message, const struct value *fields);
    /* After the answer to SET UP EVENT LIST, for the events that report the present state at once. */
    void (*events_set)(struct me *me);
    /* The card is being reset or switched off: forget what it had set up. The state is then zeroed. */
    void (*forget)(struct me *me);
    bool outlives_card; /* The state is not zeroed then. */
};

#define COMMANDS(...) ((const struct me_command[]){__VA_ARGS__, {0}})
#define INPUTS(...) ((const struct me_input[]){__VA_ARGS__, {0}})

/* Ended by NULL. */
extern const struct feature *const me_features[];

/* The feature's own memory, zeroed at first. */
NEVER_NULL void *me_state(struct me *me, const struct feature *feature);

/* ---- The terminal ---- */

typedef void me_alarm(struct me *me, int argument);

struct alarm {
    struct alarm *next; /* In the order of their times. */
    int64_t time;
    me_alarm *ring;
    int argument;
};

struct me {
    struct terminal terminal; /* First, so that a terminal leads back to us. */
    enum fault fault;
    uint64_t busy_seed; /* 0 unless it has business of its own. */
    struct arena arena; /* Lasts until the terminal is stopped; all that features make goes here. */
    struct arena scratch;
    struct harness *harness;
    const struct value *options;
    void **states;
    int64_t now;
    int64_t started; /* On the real clock. */
    bool on, switched_off;
    struct input *inbox;
    struct alarm *alarms;

    int64_t poll_interval; /* 0 while polling is off. */
    int64_t last_poll;
    size_t pending; /* The length that 91 xx gave. */

    struct {
        const struct value *message; /* NULL while none is being executed. */
        struct bytes details;        /* Its command details object, to be echoed. */
        bool icon_missing, partly_understood;
    } command;
};

/* The terminal has an option unless the ICS denies it. */
bool me_option(const struct me *me, enum me_option option);
/* What the ICS says to an item, or NULL. */
const struct value *me_declared(const struct me *me, enum me_option item);
bool me_has_fault(const struct me *me, enum fault fault);

/* Replaces any alarm with the same function and argument. */
void me_after(struct me *me, int64_t delay, me_alarm *alarm, int argument);
void me_cancel(struct me *me, me_alarm *alarm, int argument);

/* Tells the network; `fields` may be NULL. */
void me_send(struct me *me, const char *message, const struct value *fields);

/* ---- The proactive command being executed (command.c) ---- */

/* By role or name; NULL if the command has none. */
const struct value *me_object(const struct me *me, const char *name);
/* A decoded object as a value of the short form; NULL for NULL. */
const struct value *me_fields(struct me *me, const struct value *object);
/* A named part of the command qualifier. */
const struct value *me_qualifier(const struct me *me, const char *name);
bool me_has_mode(const struct me *me, const char *mode);
/* A duration or timer value object as a time, or `otherwise` for NULL. */
int64_t me_duration(const struct value *duration, int64_t otherwise);

/* Sends the TERMINAL RESPONSE. `objects`, which may be NULL, is in the short form. "ok" becomes
 * "icon_not_displayed" or "partial_comprehension" where that is the truth. A `result` among the objects
 * adds its fields, for additional information that is more than a name. */
void me_respond(struct me *me, const char *result, const struct value *objects);
void me_respond_because(struct me *me, const char *result, const char *additional,
                        const struct value *objects);
/* As me_option(); without the option, it refuses the command. */
bool me_needs(struct me *me, enum me_option option);

struct envelope_reply {
    uint16_t status; /* 91 xx shows as 90 00. */
    struct bytes data;
};

/* `envelope` is in the short form. */
struct envelope_reply me_envelope(struct me *me, const struct value *envelope);
void me_fetch(struct me *me);

#endif
