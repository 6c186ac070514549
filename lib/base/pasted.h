/* Hex as people paste it: in any case, between blanks, colons, dashes, commas, bars or quotes, as a C or Java
 * array, and amid the words and numbers of a log line. */
#ifndef STK_BASE_PASTED_H
#define STK_BASE_PASTED_H

#include "lib/base/bytes.h"
#include "lib/base/error.h"

/* Bytes that stand together on a line. Places are offsets in the line. */
struct hex_run {
    struct hex_run *next;
    /* The same run without the decimal number that it starts with, which may be a time, a count or an offset.
     */
    struct hex_run *shorter;
    struct bytes bytes;
    size_t start, end;
    size_t first_digits;  /* The length of its first word. */
    const uint8_t *odd;   /* The first word with an odd number of digits. */
    const uint8_t *stray; /* A character that spoils what looks like its next word. */
    bool opens_line;      /* No word comes before it. */
    bool bytewise;        /* Each byte is a word. */
    bool decimal;         /* It has no letter and no quotes, so it may be anything. */
};

/* In order; NULL if there is none. A comment ends the line. */
struct hex_run *pasted_runs(struct arena *arena, struct bytes line);
/* Refuses a run with an odd number of digits or a stray character: "column 7: …". */
bool pasted_check(struct bytes line, const struct hex_run *run, struct error *error);
/* For bytes that have no form to know them by, such as an APDU: the line holds them and nothing else. */
bool pasted_alone(struct arena *arena, struct bytes line, struct bytes *out, struct error *error);
/* Says why a line has no usable run, and where. */
void pasted_explain(struct bytes line, struct error *error);
/* From 1, in characters. */
size_t pasted_column(struct bytes line, size_t offset);

#endif
