/* The bytes that the standard prints for a message, with its XX, its "00 01 .. C7" and its notes. */
#ifndef STK_SEQ_IMPORT_CODING_H
#define STK_SEQ_IMPORT_CODING_H

#include "lib/seq/import/outline.h"

/* A note can allow several messages; these are the others. */
struct coding_choice {
    struct coding_choice *next;
    struct bytes bytes;
    struct bytes refilled; /* The same with another value for each XX. */
};

struct printed_coding {
    struct coding_choice *choices; /* NULL if there are no bytes. */
    struct value *leeway;          /* Keys of a step, from the notes. */
    struct value *notes;           /* Their wording. */
    const char *problem;           /* Why the bytes cannot be trusted, or NULL. */
    const char *misprint;          /* What was read otherwise than it is printed, or NULL. */
    size_t page;
};

void coding_read(struct arena *arena, const struct phrasebook *book, const struct outline *outline,
                 const struct definition *definition, struct printed_coding *coding);
/* Adds keys of a step to others: lists and maps grow. */
void leeway_add(struct arena *arena, struct value *leeway, const struct value *more);

#endif
