/* A live run: we play the card, the user and the network as the judge's place in the sequence asks. */
#ifndef STK_SEQ_PLAY_RUN_H
#define STK_SEQ_PLAY_RUN_H

#include "lib/link/operator/operator.h"
#include "lib/link/terminal/terminal.h"
#include "lib/seq/judge/judge.h"
#include "lib/seq/plan/plan.h"
#include "lib/seq/plan/script.h"
#include "lib/seq/play/bip.h"
#include "lib/seq/play/carry_over.h"

#define DEFAULT_TIMEOUT SECONDS(60)

struct run_options {
    bool apdu_only, non_removable;
    int64_t timeout;
    const struct value *background;      /* A list of the APNs that are the terminal's own, or NULL. */
    struct operator_link *operator_link; /* Or NULL. */
    struct bip_server *bip_server;       /* Or NULL. */
    struct observer *observer;           /* A live one beside the link, or NULL. */
    struct card *provisioned; /* A card whose test applet plays its part, or NULL. We only give the cues. */
    /* How long the terminal has to send its profile, or in a shared session to poll. With 0, that time counts
     * towards the first step. */
    int64_t boot_timeout;
    bool card_stays;                  /* It is not taken out of the reader after the run. */
    struct card *card;                /* With the sequence's contents; NULL to make one. */
    const struct carry_over *carried; /* Of a session that goes on; or NULL. */
    /* Called once the network is set up, so that the terminal can start in it; or NULL. */
    void (*switch_on)(struct terminal *terminal);
    /* Called with every event, once the judge has read it. */
    void (*listen)(void *context, const struct event *event);
    void *context;
};

struct run {
    struct harness harness; /* First, so that a harness leads back to its run. */
    struct arena *arena;
    struct arena scratch;
    struct run_options options;
    struct terminal *terminal;
    struct card *card;
    struct script script; /* Of a provisioned card. */
    size_t cues_given;
    struct judge judge;
    const struct step *asked; /* The step that is with the operator, or is about to be. */
    bool question_open;
    int64_t answer_due;
    int64_t paused;      /* Real time that does not count. */
    struct bytes ad_hoc; /* A command outside the sequence, until it is fetched. */
    bool heard;          /* The terminal has done something. */
    bool booting;        /* The steps wait for the terminal, apart from one that sets up the network. */
    int64_t boot_due;    /* 0 until it is switched on. */
    bool not_started;    /* That time has passed. */
    bool unusable;       /* It or the operator could not be had; `error` says why. */
    struct error error;
};

/* False, with `run->error`, if the terminal cannot be had. Otherwise run_stop() must follow. */
bool run_start(struct run *run, struct arena *arena, const struct plan *plan, struct terminal *terminal,
               struct run_options options);
/* Lets one thing happen, or comes back early on a signal. False once there is a verdict. */
bool run_advance(struct run *run);
void run_stop(struct run *run);

/* ---- For a person who steps through a run. The listener may call all but run_advance_until(). ---- */

int64_t run_now(const struct run *run);
/* As run_advance(), but no further than `limit`; and after the verdict, the terminal goes on unjudged. False,
 * with `run->error`, if it is lost then. */
bool run_advance_until(struct run *run, int64_t limit);
/* Notes, in the events too, something that the sequence did not ask for. The run can then no longer pass. */
void run_intervene(struct run *run, const char *what);
/* Acts as the user or the network out of turn, which is an intervention. False with `run->error`. */
bool run_deliver(struct run *run, enum event_kind kind, const struct value *detail);
/* Ends the judging, and makes the command pending. */
void run_send(struct run *run, struct bytes command);
/* Leaves the last `span` out of the real clock. Where the sequence measures time, that is an intervention. */
void run_discount(struct run *run, int64_t span);

#endif
