/* The card's part in a sequence, in the terms of the test applet (TS 31.117 annex A). */
#ifndef STK_SEQ_PLAN_SCRIPT_H
#define STK_SEQ_PLAN_SCRIPT_H

#include "lib/card/applet.h"
#include "lib/seq/plan/step.h"

enum structure {
    STRUCTURE_1 = 1,
    STRUCTURE_2,
};

enum {
    TOKEN_SIZE = 4,
    IDENTITY_SIZE = 1 + 4 + TOKEN_SIZE, /* The format, a digest of the sequence's id, and the token. */
};

/* A command whose moment the card cannot tell, so that the tester must. */
struct cue {
    const struct step *step;
    uint8_t byte; /* For the start of the script's `cue_path`. */
};

struct script {
    enum structure structure;
    const char *id;
    struct cue *cues;
    size_t cue_count;
    const char *cue_path;
    /* Structure 1. */
    const struct step **commands;
    size_t command_count;
    uint8_t trigger;
    struct bytes events, call_control;
    /* Structure 2. */
    struct bytes instructions; /* All but the identity. */
    size_t output_size;        /* What a terminal needs that adds nothing to its messages. */
};

/* The error names the step that the structure cannot express. */
bool script_make(struct arena *arena, const struct sequence *sequence, enum structure structure,
                 struct script *script, struct error *error);
/* The type of a command that only the card's runtime may send, and no applet (TS 102 241 clause 6.4); else
 * NULL. */
const char *system_command_type(struct arena *arena, const struct step *command);
/* EF.TC_IN without its padding. The token tells one provisioning from the next. */
struct bytes script_input(struct arena *arena, const struct script *script, uint8_t cue, struct bytes token);
/* Whether EF.TC_IN holds this script. If so, it gives the token. */
bool script_is_input(struct arena *arena, const struct script *script, struct bytes input,
                     struct bytes *token);
/* The script of this sequence that a simulated card holds and has not begun; fails if there is none. */
bool script_on_card(struct arena *arena, const struct sequence *sequence, const struct card *card,
                    struct script *script, struct error *error);

#endif
