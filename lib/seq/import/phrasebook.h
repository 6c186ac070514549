/* The wordings of the standard that the importer knows: the lists of data/import (doc/import.md). */
#ifndef STK_SEQ_IMPORT_PHRASEBOOK_H
#define STK_SEQ_IMPORT_PHRASEBOOK_H

#include "lib/base/value.h"

struct phrasebook;

/* Start one as `{0}`; each call of phrase_next() goes on from the last match. */
struct phrase_match {
    const struct value *row; /* As the list has it. */
    struct value *slots;     /* The text that stood for each {slot}. */
    size_t start, end;
    const struct phrase *phrase;
};

/* NULL on failure. phrasebook_close() must follow. */
struct phrasebook *phrasebook_open(struct arena *arena, struct error *error);
void phrasebook_close(struct phrasebook *book);
/* A part of the book that is no list of phrases. */
const struct value *phrasebook_table(const struct phrasebook *book, const char *name);

/* The next row of the list whose `says` fits the text. Rows with a `way` count only for that `way`. */
bool phrase_next(const struct phrasebook *book, struct arena *arena, const char *list, const char *way,
                 const char *text, struct phrase_match *match);
/* The slots of the first row that fits, or NULL. */
const struct value *phrase_slots(const struct phrasebook *book, struct arena *arena, const char *list,
                                 const char *text);

#endif
