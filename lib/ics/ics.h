/* A terminal's declared options (its implementation conformance statement), and what follows from them by
 * the applicability tables of TS 31.117 and TS 31.124. */
#ifndef STK_ICS_ICS_H
#define STK_ICS_ICS_H

#include "lib/base/value.h"

enum ics_answer {
    ICS_UNANSWERED,
    ICS_NO,
    ICS_YES,
};

/* The two number their conditions differently. */
enum ics_spec {
    ICS_31117,
    ICS_31124,
    ICS_SPEC_COUNT,
    ICS_BOTH_SPECS = ICS_SPEC_COUNT,
};

enum ics_status {
    ICS_UNKNOWN,
    ICS_NOT_APPLICABLE,
    ICS_OPTIONAL,
    ICS_MANDATORY,
};

struct ics_tables;
struct ics;

/* Load them once; every ICS refers to them. NULL on failure. */
const struct ics_tables *ics_tables_load(struct arena *arena, struct error *error);
/* With the rows of `only`, which is quicker unless it is ICS_BOTH_SPECS. */
const struct ics_tables *ics_tables_load_for(struct arena *arena, enum ics_spec only, struct error *error);

/* "31.117" */
NEVER_NULL const char *ics_spec_name(enum ics_spec spec);
/* "M", "O", "N/A" or "unknown" */
NEVER_NULL const char *ics_status_name(enum ics_status status);

/* A row of table B.1. */
struct ics_row {
    const char *id;     /* "display-text/5.1" */
    const char *ref;    /* "10.4.1.5/5.1" in TS 31.117, "27.22.4.1/5.1" in TS 31.124 */
    const char *clause; /* Of TS 31.124, as exact as it is known: "27.22.4.1.5"; or NULL. */
    const char *title;
    enum ics_spec spec;
    const struct value *entry; /* The row as data/ics has it. */
};

/* In the table's order; NULL after the last. */
const struct ics_row *ics_row_at(const struct ics_tables *tables, enum ics_spec spec, size_t index);
/* These three give NULL when there is none. An id has no variant letter, unless the table's row has one. */
const struct ics_row *ics_row_in(const struct ics_tables *tables, enum ics_spec spec, const char *id);
/* From TS 31.117, or else TS 31.124. */
const struct ics_row *ics_row_by_id(const struct ics_tables *tables, const char *id);
/* By a row's `ref` in either table, or by its `clause`, a slash and its number. */
const struct ics_row *ics_row_by_ref(const struct ics_tables *tables, const char *ref);
/* The type of terminal that the test needs, where the cell is too old to ask for one; or NULL. */
const char *ics_row_needs(const struct ics_row *row, int release);
/* Appends to `list` each distinct ref that ics_row_by_ref() knows for the id. */
void ics_add_refs(struct arena *arena, const struct ics_tables *tables, const char *id, struct value *list);

/* Nothing is answered, and the release is the newest that the tables know. */
NEVER_NULL struct ics *ics_empty(struct arena *arena, const struct ics_tables *tables);
/* A name from data/devices, or a file. NULL if it cannot be read at all; bad cells are in ics_faults(). */
struct ics *ics_read(struct arena *arena, const struct ics_tables *tables, const char *name,
                     struct error *error);
/* Lists of texts that begin with the place in the file, or NULL. */
const struct value *ics_faults(const struct ics *ics);
const struct value *ics_warnings(const struct ics *ics);
/* As ics_read(), but a bad cell is a failure too. */
struct ics *ics_load(struct arena *arena, const struct ics_tables *tables, const char *name,
                     struct error *error);
/* What every terminal has in common: the oldest release, and no answers. */
NEVER_NULL struct ics *ics_unanswered(struct arena *arena, const struct ics *ics);
NEVER_NULL struct ics *ics_copy(struct arena *arena, const struct ics *ics);
/* A copy that takes from `other` what it leaves open. */
NEVER_NULL struct ics *ics_filled(struct arena *arena, const struct ics *ics, const struct ics *other);
/* Gives this answer to every option that has none. */
void ics_default(struct ics *ics, enum ics_answer answer);

/* Release 1999 is 3. */
int ics_release(const struct ics *ics);
/* By number ("A.1/6") or mnemonic, in any case. An unknown name is unanswered. */
enum ics_answer ics_option(const struct ics *ics, const char *name);
/* An item of table A.2 or A.4, by number ("A.2/27") or mnemonic; NULL when it is not declared. */
const struct value *ics_value(const struct ics *ics, const char *name);
/* {"release": 17, "O_Ucs2_Disp": true, …}: what is answered, by mnemonic as the tables spell it, and by
 * number ("A.2/27") where an item has no mnemonic. */
NEVER_NULL struct value *ics_as_map(struct arena *arena, const struct ics *ics);

/* Evaluates text such as "A.1/6 AND NOT O_No_Type_ND" or "C177". A condition is true when it gives M or O. It
 * is that of TS 31.117, or else of TS 31.124; "31.124:C102" chooses. Fails on bad syntax or an unknown name.
 */
bool ics_holds(struct arena *arena, const struct ics *ics, const char *expression, enum ics_answer *out,
               struct error *error);

struct ics_result {
    enum ics_status status;
    const char *variant;   /* "A", or NULL when the table chooses none. */
    const char *condition; /* As printed for the release; NULL when the row is not for that release. */
    /* Lists of text, never NULL. */
    struct value *missing;    /* Unanswered items that would decide the status, or else the variant. */
    struct value *parameters; /* The execution parameters that apply: "TCEP001". */
    struct value *redundant;  /* The tests that make this one redundant, by ref. */
    struct value *mismatches; /* Related bits of the declared profile that disagree with an M or O. */
    struct value *notes;
};

struct ics_result ics_evaluate(struct arena *arena, const struct ics *ics, const struct ics_row *row);

/* A copy in which the row applies and the expression holds, with as few answers changed as can be; the
 * release too, if the row is not for it. Either may be NULL. A row whose condition the tables leave open asks
 * for nothing. NULL, with the reason, when the expression is bad or no answers would do. */
struct ics *ics_meeting(struct arena *arena, const struct ics *ics, const struct ics_row *row,
                        const char *expression, struct error *error);

/* A list of {bit: "E.1/17", name, expected, got, message}, with `expected` and `got` true for a set bit:
 * where the TERMINAL PROFILE contradicts the ICS. Unanswered options contradict nothing. */
NEVER_NULL struct value *ics_check_profile(struct arena *arena, const struct ics *ics, struct bytes profile);
/* One sentence on which bits that check covers for this ICS. */
NEVER_NULL const char *ics_profile_coverage(struct arena *arena, const struct ics *ics);

#endif
