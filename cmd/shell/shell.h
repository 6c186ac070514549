/* The stepping shell (doc/shell.md). A command never moves the run itself: it sets a goal, and session.c
 * moves towards it. So a command can be taken in the middle of whatever the reference terminal is doing. */
#ifndef STK_CMD_SHELL_SHELL_H
#define STK_CMD_SHELL_SHELL_H

#include "cmd/common/editor.h"
#include "cmd/common/run_setup.h"
#include "lib/base/clock.h"
#include "lib/base/lines.h"
#include "lib/event/vocabulary.h"

/* The run moves until the first of these is met. Zeroed, it stands still. */
struct goal {
    size_t steps;
    int64_t until;
    bool breakpoints;
    bool fetch;    /* Of the ad hoc command; the goal then becomes its response. */
    bool response; /* A TERMINAL RESPONSE. */
};

struct words {
    char **at;
    size_t count;
};

/* A command that changed the run, and that `back` must therefore repeat. A position counts the steps shown,
 * and each such command that showed none. */
struct move {
    const char *line;
    size_t from, to;
};

/* The way to where `back` leads. */
struct rewind {
    bool active;
    const struct move *moves;
    size_t move_count, position;
    size_t reached; /* Where it last asked for steps. */
};

/* One attempt at the sequence. */
struct attempt {
    bool started;
    struct plan plan;
    struct run run;       /* For a log, only its judge is used. */
    struct replay replay; /* For a log. */
    enum mark *shown;     /* For each step, what the person has been told. */
    bool concluded;       /* The person has been told the verdict, or there is no sequence. */
    bool ad_hoc;          /* Events are no longer the sequence's. */
    struct buf events, moves;
    size_t events_shown, position;
    bool move_open;
    struct bytes command; /* The last that was fetched. */
    bool powered;         /* By the person who plays the terminal. */
};

struct shell {
    struct cli *cli;
    struct run_setup setup;
    struct campaign campaign; /* It starts the terminal for each attempt. */
    bool by_hand, json, interactive;
    struct writer *transcript, silence;
    struct writer *out; /* One of those two. */
    struct lines script;
    struct error error; /* Why a command failed. */
    enum status status;

    struct choice choice; /* Without an entry until a sequence is loaded. */
    struct value *breakpoints;
    struct arena arena; /* Lasts as long as the attempt. */
    struct attempt attempt;
    struct goal goal;
    bool in_command, restarting, quitting;

    struct rewind rewind;
};

/* ---- session.c ---- */

bool shell_load(struct shell *shell, const char *name);
void shell_run(struct shell *shell);
/* Starts an attempt without a sequence, if there is none. */
bool shell_need_attempt(struct shell *shell);
/* What follows is apart from the sequence, in the recording too. */
void shell_go_ad_hoc(struct shell *shell);
const struct event *shell_events(const struct shell *shell, size_t *count);
bool shell_time_is_virtual(const struct shell *shell);
/* For `seconds` of the terminal's time; with 0, only until what has happened is shown. */
struct goal goal_after(const struct shell *shell, double seconds);

/* ---- steps.c: the steps as the person knows them, which may be fewer than the judge does ---- */

const struct step *step_unshown(const struct shell *shell);
const struct step *step_due(const struct shell *shell);
bool step_is_breakpoint(const struct shell *shell, const struct step *step);
bool at_breakpoint(const struct shell *shell);
/* NULL, with the error, if there is no such step. */
const struct step *step_numbered(struct shell *shell, const char *number);
struct value *step_as_shown(struct shell *shell, const struct step *step);
void show_step(struct shell *shell, const struct step *step);
void show_position(struct shell *shell, const char *lead);

/* ---- The commands ---- */

enum need {
    NEED_NOTHING,
    NEED_SEQUENCE,
    NEED_ATTEMPT,
    NEED_TERMINAL, /* Not a log. */
    NEED_HAND,
};

/* What a command takes, for completion and help. */
enum operand {
    OPERAND_OTHER,
    OPERAND_COMMAND,
    OPERAND_SEQUENCE,
    OPERAND_CARD_FILE,
    OPERAND_MESSAGE,
    OPERAND_PATH,
    OPERAND_EVENT,
};

/* `words` are those after the command's name. False with `shell->error`. */
typedef bool command_function(struct shell *shell, struct words words);

struct command {
    const char *name, *alias, *operands, *help;
    command_function *run;
    size_t least, most; /* Operands. */
    enum need need;
    enum operand operand;
    bool is_move;
    const char *heading;   /* Of the group that starts here. */
    enum event_kind event; /* What OPERAND_EVENT names. */
};

/* Ended by an empty row. */
extern const struct command commands[];
const struct command *command_named(const char *name);
bool command_execute(struct shell *shell, const char *line);

/* navigate.c. The first word as a number from 1; without one, `*count` stays. */
bool words_count(struct shell *shell, struct words words, size_t *count);
command_function do_load, do_step, do_continue, do_break, do_delete, do_back, do_restart, do_wait, do_quit;
/* inspect.c */
command_function do_list, do_last, do_log, do_expect, do_diff, do_read, do_save, do_decode, do_encode;
/* intervene.c */
command_function do_write, do_send, do_user, do_network, do_power, do_fetch, do_respond, do_envelope,
    do_display, do_transmit, do_apdu;

/* ---- input.c, completion.c and manual_terminal.c ---- */

bool input_open(struct shell *shell);
/* NULL at the end. It lasts as long as the attempt. */
const char *input_line(struct shell *shell);
void input_close(struct shell *shell);
/* For the editor; `context` is the shell. */
void shell_complete(void *context, struct completion *completion);
/* A terminal that does nothing by itself, on a virtual clock. */
struct terminal *manual_terminal_open(struct arena *arena);

#endif
