/* A sequence made ready for one device: a flat list of steps, with forks where there is a choice. */
#ifndef STK_SEQ_PLAN_STEP_H
#define STK_SEQ_PLAN_STEP_H

#include "lib/event/observer.h"
#include "lib/seq/catalogue/catalogue.h"

enum step_kind {
    STEP_COMMAND,
    STEP_RESPONSE,
    STEP_ENVELOPE,
    STEP_REPLY,
    STEP_PROFILE,
    STEP_APDU,
    STEP_RESET,
    STEP_DISPLAY,
    STEP_SCREEN,
    STEP_USER,
    STEP_TO_NETWORK,
    STEP_FROM_NETWORK,
    STEP_WAIT,
    STEP_NEVER,
    STEP_CARD,
    STEP_FILE,
    STEP_POLLS,
    STEP_PROSE_SEEN, /* In words: what the terminal does, for an operator to see. */
    STEP_PROSE_DONE, /* The same for what an operator must do. */
    STEP_FORK,       /* Go on with the next step, or at `target`. */
    STEP_JUMP,       /* Go on at `target`. */
    STEP_ANY_ORDER,  /* The steps from the next one up to `target`. */
    STEP_END,
};

struct step_type {
    const char *name;
    const char *from, *to;
    uint32_t reach;   /* What a link needs, to see or do it. */
    bool expectation; /* It is the terminal's doing. */
};

extern const struct step_type step_types[];

struct step {
    enum step_kind kind;
    size_t number;           /* From 1; 0 for what a person does not see as a step. */
    const char *source_step; /* Its number in the standard, such as "1-3"; or NULL. */
    size_t target;           /* For STEP_NEVER, the first step that it guards. */
    bool optional;
    uint8_t branch;               /* Of the `either` around it, from 1; else 0. */
    bool to_the_end;              /* STEP_NEVER: it also guards what follows the last step. */
    const struct value *source;   /* As written, after expansion. */
    const struct value *detail;   /* What is sent, or the pattern of what is expected. */
    const struct value *messages; /* Toolkit steps: every acceptable message, decoded. */
    struct bytes bytes;           /* The first of those, or a reply's data. */
    uint16_t status;              /* Of a reply. */
    struct step *forbidden;
    int64_t duration;
    int64_t after, within; /* Bounds on its time; 0 for none. */
    int64_t interval;      /* Of polls; 0 for the one stated in the step `since`. */
    int counts;            /* 1 or -1 if its timer value runs up or down with the time; else 0. */
    size_t since;          /* 1 + the index of the step that they count from; 0 for the step before. */
};

/* An event, in the terms of the kind of step that could take it. */
struct observation {
    enum step_kind kind;
    struct bytes bytes;         /* Of a toolkit message. */
    const struct value *detail; /* That message decoded, or the event's fields. */
};

struct sequence {
    const struct entry *entry;
    struct tested_device *device;
    const char *card;
    const struct value *files; /* A list of changes to the card's profile. */
    struct step *steps;        /* Ended by STEP_END. */
    size_t count;
    const struct step *allowed; /* What the terminal may also do at any time. */
    size_t allowed_count;
    const char *bip_server;         /* Its address, if the channels have been pointed at it. */
    const struct value *slips;      /* A list of {severity, message}: what is amiss, though it can run. */
    const struct value *conditions; /* A list of initial conditions in words, which stk cannot apply. */
    const char *gap;                /* What its import lacks, or NULL. */
    const char *weak_check;         /* The slip or the gap that keeps it from passing, or NULL. */
};

/* Errors name the file, the sequence and the step. */
bool sequence_compile(struct arena *arena, const struct entry *entry, struct tested_device *device,
                      struct sequence *sequence, struct error *error);

/* One whose steps may be changed. */
NEVER_NULL struct sequence *sequence_copy(struct arena *arena, const struct sequence *sequence);

/* Reads one expanded step. A response echoes `command`, the one before it. */
bool step_read(struct arena *arena, const struct value *source, const struct step *command, struct step *step,
               struct error *error);
/* The same for `never` and `allow`, where an envelope is named only by its type and event. */
bool step_read_loose(struct arena *arena, const struct value *source, struct step *step, struct error *error);
uint32_t step_reach(const struct step *step);
/* "terminal", "uicc", "user", "network" or NULL. `side` is "from" or "to". */
const char *step_party(const struct step *step, const char *side);
/* The kind of event that it, or what it forbids, is about. */
enum event_kind step_event_kind(const struct step *step);

/* The type of its toolkit message, or the name of its display, action or network message; or NULL. */
const char *step_name(const struct step *step);
bool step_is(const struct step *step, enum step_kind kind, const char *name);
/* For a display or its pattern. A sound is not on the screen. */
bool display_is_tone(const struct value *detail);

/* What it forbids, or else the step itself. */
static inline const struct step *step_subject(const struct step *step)
{
    return step->forbidden ? step->forbidden : step;
}

/* It is the user's or the network's doing. */
static inline bool step_is_stimulus(const struct step *step)
{
    return step->kind == STEP_USER || step->kind == STEP_FROM_NETWORK || step->kind == STEP_PROSE_DONE;
}

static inline bool step_is_prose(const struct step *step)
{
    return step->kind == STEP_PROSE_SEEN || step->kind == STEP_PROSE_DONE;
}

#endif
