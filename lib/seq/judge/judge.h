/* The judge reads a stream of events against a sequence. It does not know where they come from. */
#ifndef STK_SEQ_JUDGE_JUDGE_H
#define STK_SEQ_JUDGE_JUDGE_H

#include "lib/card/card.h"
#include "lib/ef/selection.h"
#include "lib/seq/judge/background.h"
#include "lib/seq/judge/match.h"
#include "lib/seq/judge/sight.h"
#include "lib/seq/judge/timer_names.h"

enum verdict {
    VERDICT_OPEN,
    VERDICT_PASS,
    VERDICT_FAIL,
    VERDICT_INCONCLUSIVE,
    VERDICT_SKIPPED,
};

enum mark {
    MARK_NOT_REACHED,
    MARK_PASS,
    MARK_FAIL,
    MARK_NOT_TAKEN,  /* Optional, or in another branch. */
    MARK_UNOBSERVED, /* Nobody could see or do it. */
};

struct outcome {
    enum mark mark;
    bool settled;                 /* An operator has had their say. */
    bool entered;                 /* It is optional, but an operator has led us into its group. */
    bool ruled_out;               /* It leads only to steps that an operator has denied. */
    bool unseen;                  /* Its observer was blind at some time when it could have happened. */
    bool confirmed, contradicted; /* The terminal has been seen on this step's cell; or on another. */
    const char *observer;         /* NULL for the link. */
    const char *remark;           /* The operator's. */
    bool timed;
    bool ended; /* A DTMF tone has, and `time` is then its end. */
    int64_t time;
    int64_t slack;                  /* It may have happened this much sooner. */
    struct observation observation; /* What was seen, if anything. */
};

struct judge_settings {
    struct observers observers;
    bool apdu_only;                 /* The verdict is narrowed to the card interface. */
    bool attended;                  /* An operator will speak for steps beyond the reach. */
    int64_t timeout;                /* For a step without a time of its own. */
    bool non_removable;             /* The exceptions of TS 31.117 clause 10 apply. */
    bool exclusive;                 /* The events are those of this test alone, from their start. */
    const struct value *background; /* A list of the APNs that are the terminal's own, or NULL. */
};

/* A step that could come next. */
struct candidate {
    size_t index;
    size_t via; /* Its place in the trail, which leads back to the cursor. */
    bool gated; /* A step before it must first be played, or answered by an operator. */
};

struct trail {
    size_t index;
    size_t from; /* 1 + the place of the step before it; 0 at the cursor. */
};

enum {
    CHANNEL_IDENTIFIERS = 8,
};

/* For agreement.c. */
struct agreement {
    const struct value *approved; /* The CALL CONTROL envelope, or the result that changed it. */
    const char *requested;        /* The APN of the channel that is being opened. */
    const char *channel_apns[CHANNEL_IDENTIFIERS];
    uint32_t calls; /* A bit for the transaction of each call so far. */
};

/* For prompt.c. Steps are 1 + their index, or 0. */
struct prompt {
    size_t shown;
    const char *replacement; /* What has taken its place, in words. */
    int64_t replaced_at;
    bool interrupted; /* By an alert, after which it may come back. */
    size_t hidden;
    const char *entry;
};

/* For procedure.c. */
struct procedure {
    bool restart_asked, has_read, profile_owed, selection_owed;
    size_t reset;
};

struct judge {
    struct arena *arena;
    struct arena scratch, screen_arena;
    const struct sequence *sequence;
    struct judge_settings settings;
    struct card *card;
    struct selection selection;
    struct outcome *outcomes;

    size_t cursor; /* The first step that is not behind us. */
    struct candidate *candidates;
    size_t candidate_count;
    struct trail *trail;
    size_t trail_length;
    bool *visited;

    int64_t now, last_step_time;
    int64_t last_word_time;             /* Of the operator's latest answer, or of the terminal's start-up. */
    int64_t slack;                      /* The last step may have happened this much sooner. */
    int64_t last_poll, longest_silence; /* The latter since the last step. */
    bool untimed;
    uint32_t unproven;  /* What of the reach is only presumed, until an event of that kind comes. */
    uint32_t disproven; /* What of that has been given up. */
    bool toolkit_begun; /* A command or an envelope of the sequence has been seen. */
    bool started;       /* That, or the user or the network has made a move other than the cell. */
    bool starting_up;   /* Since the card's reset, neither has happened. */
    bool fresh_card;    /* We have seen its reset, and no command of another test since. */
    bool played_early;  /* The user or the network made a move before its turn. */
    bool command_signalled;
    bool command_withheld;       /* The card has let a chance pass to signal the command that is due. */
    const struct value *command; /* The sequence's latest. */
    bool command_open;
    const struct step *retried; /* The reply that the card is to give again, or NULL. */
    bool foreign_command;       /* A command of another test still awaits its response. */
    uint8_t awaiting;           /* The instruction whose reply matters next, or 0. */
    uint16_t first_status;      /* Of an envelope whose data is still to be fetched. */
    struct timer_names timer_names;
    int channels; /* As the latest TERMINAL PROFILE states; -1 before one. */
    const struct value *screen;
    struct mismatch near_miss; /* The latest display or request that was not the expected one. */
    enum step_kind near_miss_kind;
    struct background background;
    struct agreement agreement;
    struct prompt prompt;
    struct sight_state sight;
    struct procedure procedure;
    struct buf segments[2]; /* TCP data that is not yet a whole step's: the terminal's, and the network's. */

    const char *uncertainty; /* Why the run cannot pass, or NULL. */
    const char *disturbance; /* Why it cannot fail, or NULL. */
    const char *misplayed;   /* The same, until the user or the network plays the step that is due. */

    enum verdict verdict;
    size_t stopped_at; /* The index of the step that a failure or a reason is about. */
    struct mismatch failure;
    const char *reason;
    const char *intervention; /* Somebody meddled with the run, so it cannot pass. */
};

/* The judge keeps `card` in step with the sequence's changes, and reads it for `file` steps. */
void judge_start(struct judge *judge, struct arena *arena, const struct sequence *sequence, struct card *card,
                 struct judge_settings settings);
void judge_event(struct judge *judge, const struct event *event);
/* The two halves of an exchange, for a card whose reply depends on what the command achieved. */
void judge_command(struct judge *judge, const struct event *event);
void judge_reply(struct judge *judge, const struct event *event);
/* No more events will come. `lost` says how the terminal broke off, or is NULL. */
void judge_end(struct judge *judge, const char *lost);
/* Ends it without a verdict on the terminal. */
void judge_abandon(struct judge *judge, const char *reason);
void judge_free(struct judge *judge);

/* Whose business the step is; NULL if it is beyond them all, or needs none. */
struct observer *judge_observer(const struct judge *judge, const struct step *step);

/* ---- What the other three parties are to do ---- */

/* The next step of this kind, if nothing but options stands before it; else NULL. */
const struct step *judge_next(const struct judge *judge, enum step_kind kind);
/* The user's or the network's next move, if an observer can make it or see it. */
const struct step *judge_stimulus(const struct judge *judge);
/* The same without the moves of a real network, which a capture only sees. */
const struct step *judge_playable(const struct judge *judge);
/* Whether to go on with this step would pass over one that a capture may yet see. */
bool judge_skips_captured(const struct judge *judge, const struct step *step);
/* The next step that this observer could see the terminal do, or NULL. */
const struct step *judge_expected_by(const struct judge *judge, const struct observer *observer);
/* The first step that waits for an operator's word. */
const struct step *judge_question(const struct judge *judge);
/* Whether the sequence can still be completed if that step does not happen. */
bool judge_can_avoid(struct arena *arena, const struct judge *judge, const struct step *step);
/* The time of the last step, or of an operator's word if that came later. */
int64_t judge_quiet_since(const struct judge *judge);
/* When an EVENT_TIME would change something. */
int64_t judge_deadline(const struct judge *judge);
/* Whether every required step is behind us, and only stray events can still fail the terminal. */
bool judge_complete(const struct judge *judge);

#endif
