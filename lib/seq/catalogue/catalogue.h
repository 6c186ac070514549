/* The sequences that there are, and the ways to name them. A file is parsed when it is first needed. */
#ifndef STK_SEQ_CATALOGUE_CATALOGUE_H
#define STK_SEQ_CATALOGUE_CATALOGUE_H

#include "lib/base/lines.h"
#include "lib/seq/template/template.h"

/* A sequence or one of the groups around it, as written. */
struct level {
    const struct level *outer;
    const struct value *map;
};

struct entry {
    const char *id;      /* "send-ss/1.1A" */
    const char *test;    /* The same without the variant's letter. */
    const char *variant; /* "A", or NULL. */
    const char *title, *provenance, *source;
    const char *clause; /* Of TS 31.124, or NULL. */
    const char *note;
    const char *file;
    bool is_built_in;
    bool is_void; /* The imported edition has withdrawn it. */
    const struct level *level;
    const struct names *names;
    const struct entry *next; /* In its file; the variants of a test follow each other. */
};

struct choice {
    const struct entry *entry;
    bool any_variant; /* It was named without a letter: the ICS chooses among this and those that follow. */
    struct choice *next;
    const struct ics_row *row; /* The row of table B.1 that named it, if one did. */
};

struct choices {
    struct choice *first, *last;
    size_t count;
};

/* What the lab chooses for all tests. */
struct test_setting {
    bool pcs_1900;   /* The cell is 001-011. */
    bool edition_14; /* The values of TS 31.124 V14.3.0, where we know them. */
};

/* Start one as `{.arena = arena, .tables = tables}`. */
struct catalogue {
    struct arena *arena;
    const struct ics_tables *tables;
    struct loaded_file *files;
    struct value *includes, *history;
    struct test_setting setting;
    struct value *names;          /* The setting, as $names that every sequence has. */
    const struct entry *imported; /* These take the place of the built-in ones. */
    const struct value *voided;   /* A map of ids. */
};

/* "send-ss" for "send-ss/1.1A". */
NEVER_NULL const char *id_family(struct arena *arena, const char *id);

/* Appends what `name` means: an id, a reference, a glob, a family or a file. */
bool catalogue_select(struct catalogue *catalogue, const char *name, struct choices *choices,
                      struct error *error);
/* The same for a line with a name, or of `stk ics eval`, `stk seq list` or `stk run`, or with a comment. */
bool catalogue_select_line(struct catalogue *catalogue, const struct lines *lines, struct bytes line,
                           struct choices *choices, struct error *error);
/* The built-in sequence of exactly this id, or NULL. */
const struct entry *catalogue_find(struct catalogue *catalogue, const char *id, struct error *error);
/* Appends the sequences of a parsed file. */
bool catalogue_read(struct catalogue *catalogue, const char *file, const struct value *contents,
                    struct choices *choices, struct error *error);

/* Every `requires` around the entry as one expression; NULL if there is none. */
bool entry_requirements(struct arena *arena, const struct entry *entry, const char **out,
                        struct error *error);
/* {id, refs, title, provenance, source} */
NEVER_NULL struct value *entry_value(const struct catalogue *catalogue, struct arena *arena,
                                     const struct entry *entry);

#endif
