/* A live run: we play the card, the user and the network as the judge's place in the sequence asks. */
#ifndef STK_SEQ_RUN_H
#define STK_SEQ_RUN_H

#include "lib/seq/bip.h"
#include "lib/seq/operator.h"
#include "lib/seq/plan.h"

#define DEFAULT_TIMEOUT SECONDS(60)

struct run_options {
    bool apdu_only;
    int64_t timeout;
    struct operator_link *operator_link; /* Or NULL. */
    struct bip_server *bip_server;       /* Or NULL. */
    /* Called with every event, once the judge has read it. */
    void (*listen)(void *context, const struct event *event);
    void *context;
};

struct run {
    struct bench bench; /* First, so that a bench leads back to its run. */
    struct arena *arena;
    struct arena scratch;
    struct run_options options;
    struct terminal *terminal;
    struct card *card;
    struct judge judge;
    const struct step *asked; /* The step that is with the operator, or is about to be. */
    bool question_open;
    int64_t answer_due;
    bool heard;    /* The terminal has done something. */
    bool unusable; /* It or the operator could not be had; `error` says why. */
    struct error error;
};

/* False, with `run->error`, if the terminal cannot be had. Otherwise run_stop() must follow. */
bool run_start(struct run *run, struct arena *arena, const struct plan *plan, struct terminal *terminal,
               struct run_options options);
/* Lets one thing happen, or comes back early on a signal. False once there is a verdict. */
bool run_advance(struct run *run);
void run_stop(struct run *run);

#endif
