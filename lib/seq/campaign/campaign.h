/* Many sequences on one terminal: its start-ups, and the card sessions that they share (doc/campaigns.md). */
#ifndef STK_SEQ_CAMPAIGN_CAMPAIGN_H
#define STK_SEQ_CAMPAIGN_CAMPAIGN_H

#include "lib/seq/campaign/sharing.h"
#include "lib/seq/campaign/slot.h"
#include "lib/seq/play/run.h"

#define DEFAULT_BOOT_TIMEOUT SECONDS(180)

struct campaign_options {
    bool keep_card, share_sessions;
    const char *restart;  /* A shell command, or NULL. */
    int64_t boot_timeout; /* 0 if none was given. */
    network_reply *routine_network;
};

struct campaign {
    struct campaign_options options;
    struct run_options run_options;
    struct terminal *link;
    struct slot slot;
    size_t start_ups;

    /* The previous card answers until the terminal's reset, so it must outlast the making of the next. */
    struct arena arenas[2];
    struct arena *arena; /* The session's. */
    struct card *card;
    const char *setting; /* Of a session that can go on; else NULL. */
    struct carry_over carried;
    int64_t first_reference;  /* In EF.SMSS, when the session began. */
    const struct value *undo; /* A sequence that undoes the last one, or NULL. */
    const char *last_id;

    bool unusable; /* The terminal or the operator cannot be had; `error` says why. */
    struct error error;
};

/* It must not be moved after this. */
void campaign_open(struct campaign *campaign, struct terminal *link, struct run_options run_options,
                   struct campaign_options options);
/* Orders the choices for shared sessions. */
void campaign_order(const struct campaign *campaign, struct planner *planner, struct choices *choices);
/* The sequence's result. NULL if it is `unusable`, or was interrupted before the sequence began. */
struct value *campaign_run(struct campaign *campaign, struct arena *arena, const struct plan *plan);
/* As run_start(), with a fresh start-up, for a caller who then moves the run. */
bool campaign_start(struct campaign *campaign, struct arena *arena, const struct plan *plan, struct run *run);
void campaign_close(struct campaign *campaign);

#endif
