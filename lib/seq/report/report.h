/* Results merged from any number of runs, and the forms that they are written in (doc/reports.md). */
#ifndef STK_SEQ_REPORT_REPORT_H
#define STK_SEQ_REPORT_REPORT_H

#include "lib/base/lookup.h"
#include "lib/seq/report/result.h"

/* The result that stands for a sequence. */
struct report_entry {
    struct value *result;
    size_t number; /* Its place in the report, from 1. */
    struct report_entry *next_of_family;
    struct report_entry *next_of_key; /* A device and the built-in terminal have an entry each. */
};

/* Start one as `{.arena = arena}`. */
struct report {
    struct arena *arena;
    bool latest; /* Of a repeated id the last result stands, and not the worst. */
    const struct ics *ics;
    const char *ics_name;
    const struct ics_tables *tables;
    struct value *results;  /* A list. Each has `attempts`, the verdicts of all results with its id. */
    struct value *problems; /* A list of text: what could not be read. */
    struct lookup by_key, by_family;
    size_t added;
    bool mixed; /* Results of different terminals were merged into one. */
    bool full;  /* A limit was passed, and it takes no more. */
    /* From report_find_gaps(). The last three are lists of {id, ref, title, status, missing}. */
    const char *ics_hash;
    struct value *specs, *not_run, *undecided;
    struct value *no_condition; /* The table does not say whether these apply, so they do not count. */
};

/* Refuses what is not a result, and a pass that its own steps contradict. `result` must last. */
bool report_add(struct report *report, const struct value *result, struct error *error);
void report_add_problem(struct report *report, const char *message);
/* After the last result, for a report with an ICS. With ICS_BOTH_SPECS it takes the tables whose rows named
 * the results, or else that of TS 31.117. */
void report_find_gaps(struct report *report, enum ics_spec chosen);

/* The first of that family's entries, or NULL. */
const struct report_entry *report_family(const struct report *report, const char *name);
/* {total, pass, fail, inconclusive, skipped, narrowed} */
NEVER_NULL struct value *report_totals(const struct report *report);
/* Maps from each family, or provenance, to such totals. */
NEVER_NULL struct value *report_by_family(const struct report *report);
NEVER_NULL struct value *report_by_provenance(const struct report *report);
/* Unreadable input fails a report, and a gap makes it inconclusive. */
enum verdict report_verdict(const struct report *report);

void report_write_json(struct writer *out, const struct report *report);
void report_write_summary(struct writer *out, const struct report *report);
void report_write_junit(struct writer *out, const struct report *report);
void report_write_tap(struct writer *out, const struct report *report);
void report_write_html(struct writer *out, const struct report *report);

/* ---- What the forms share ---- */

/* A list of sentences, for the top of the report. */
NEVER_NULL struct value *report_warnings(const struct report *report);
/* A map from a heading to words: the terminal, the time and so on. */
NEVER_NULL struct value *report_facts(const struct report *report);
/* A list of the texts that results have under this key. */
NEVER_NULL struct value *report_distinct(const struct report *report, const char *key);
/* Of the first or the last result; NULL if none says. */
const char *report_started(const struct report *report, bool last);
/* "2 of 3 passed, 1 skipped" */
NEVER_NULL const char *report_score(const struct report *report);
NEVER_NULL const char *gap_cause(struct arena *arena, const struct value *gap);
/* Its texts, with commas; NULL if there are none. */
const char *list_words(struct arena *arena, const struct value *list);

/* Refuses what report_add() does. */
bool result_check(const struct value *result, struct error *error);
/* The same text for all results of one sequence. */
NEVER_NULL const char *result_key(struct arena *arena, const char *id, const char *provenance);
enum verdict result_verdict(const struct value *result);
NEVER_NULL const char *result_family(struct arena *arena, const struct value *result);
/* The failure or the reason in one line; "" for a pass. */
NEVER_NULL const char *result_cause(struct arena *arena, const struct value *result);
/* "2 attempts: fail, pass"; NULL for one. */
const char *result_attempts(struct arena *arena, const struct value *result);
/* A list with "attempt at line 7: fail in step 3" for each attempt that one result stands for, if it has
 * several. */
NEVER_NULL struct value *attempt_sentences(struct arena *arena, const struct value *result);
/* "card interface only"; NULL if the verdict is not narrowed. */
const char *result_narrowing(const struct value *result);

#endif
