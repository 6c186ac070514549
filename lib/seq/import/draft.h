/* The steps of one sequence while they are being written, row by row of its table. */
#ifndef STK_SEQ_IMPORT_DRAFT_H
#define STK_SEQ_IMPORT_DRAFT_H

#include "lib/seq/import/message.h"

/* The first of these are the names of the list "card_rows" in data/import. */
enum row_kind {
    ROW_PENDING,
    ROW_FETCH,
    ROW_GET_RESPONSE,
    ROW_SESSION_END,
    ROW_STATUS,
    ROW_COMMAND,
    ROW_RESPONSE,
    ROW_ENVELOPE,
    ROW_REPLY,
    ROW_PROSE,
};

struct step_row {
    const struct printed_step *printed;
    const char *from, *to; /* "terminal", "card", "user" or "network"; NULL where it has none. */
    const char *way;       /* "terminal>user", or one party alone. */
    enum row_kind kind;
    const char *status;               /* Of ROW_STATUS. */
    struct printed_message *messages; /* NULL for prose, and where the bytes are missing. */
    const char *rest;                 /* A sentence after their names. */
};

/* Start one with draft_start(). */
struct draft {
    struct import_job *job;
    struct step_row *rows, *row, *end;
    struct value *sequence; /* Its settings: `files`, `allow` … */
    struct buf steps;       /* Of pointers. */
    struct value *carried;  /* The numbers of rows that are a part of the next step. */
    struct value *guards;   /* What is forbidden until the present exchange ends. */
    size_t guarded;         /* How many steps there were when the first of them came. */
    size_t exchange;        /* The index of the step that began it: a command, or a move of the user's or the
                               network's. */
    const struct step_row *command;
    bool answered;       /* The command has had its response, and the network has sent nothing since. */
    int64_t pause;       /* Seconds that must pass, within a fifth, before the next step. */
    const char *dialled; /* The number of the latest call. */
};

void draft_start(struct draft *draft, struct import_job *job);
size_t draft_count(const struct draft *draft);
NEVER_NULL struct value *draft_step(const struct draft *draft, size_t index);
/* NULL before the first. */
struct value *draft_last(const struct draft *draft);
/* NULL at the last row, and outside the table. */
const struct step_row *draft_next_row(const struct draft *draft);

/* Gives it the number of the present row. A display may become a part of the one before it. */
void draft_add(struct draft *draft, struct value *step);
/* Wording for the operator. */
void draft_add_prose(struct draft *draft, const char *text, const char *from, const char *to);
/* Takes the step out, and returns it. */
NEVER_NULL struct value *draft_take(struct draft *draft, size_t index);
/* Adds to what the latest display of this exchange must show. False if there is none. */
bool draft_amend_display(struct draft *draft, const struct value *pattern);
void draft_forbid(struct draft *draft, const struct value *step);
/* The present row is a part of the next step. */
void draft_carry(struct draft *draft);
/* Says that the step also stands for this row. */
void draft_number(struct draft *draft, struct value *step, const char *number);
/* Adds to one of the sequence's lists, unless it is there. */
void draft_setting(struct draft *draft, const char *key, const struct value *item);
NEVER_NULL struct value *draft_finish(struct draft *draft);

/* The first message of that kind, from the present row on in the direction 1 or -1; or NULL. */
const struct value *draft_message(const struct draft *draft, enum row_kind kind, int direction);

#endif
