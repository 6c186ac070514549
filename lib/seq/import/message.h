/* From the name in a step to the message that the document prints under that name. */
#ifndef STK_SEQ_IMPORT_MESSAGE_H
#define STK_SEQ_IMPORT_MESSAGE_H

#include "lib/ics/ics.h"
#include "lib/seq/import/outline.h"

/* One test, while it is being imported. */
struct import_job {
    struct arena *arena;
    const struct phrasebook *book;
    const struct outline *outline;
    const struct printed_test *test;
    const struct ics_tables *tables;
    struct value *problems; /* What makes it partial: {message, step, page}. */
    struct value *remarks;  /* What was read otherwise than it is printed, in the same form. */
};

struct printed_message {
    struct printed_message *next; /* An alternative. */
    const char *name;
    const char *letter;      /* Of the alternative; empty without one. */
    const char *description; /* Its "Logically". */
    struct bytes bytes;
    bool has_unchecked;
    const struct value *decoded; /* For a toolkit message. */
    struct value *leeway;        /* Keys of its step: `ignore`, `check`, `note` … */
    size_t page;
};

/* Every message that the text names, with "or" between them. NULL if the bytes of one are not to be had;
 * if `required`, that is a problem of the job. `rest` gets any sentence that follows the names. */
struct printed_message *messages_named(struct import_job *job, const struct printed_step *step,
                                       const char *text, bool required, const char **rest);

PRINTF_LIKE(5, 6)
void job_report(struct import_job *job, struct value *list, const struct printed_step *step, size_t page,
                const char *format, ...);
/* A copy in which no text can be taken for a $name of doc/sequences.md. */
NEVER_NULL struct value *literal_copy(struct arena *arena, const struct value *value);
NEVER_NULL const char *literal_text(struct arena *arena, const char *text);

#endif
