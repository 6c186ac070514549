/* Results merged from any number of runs, and the forms that they are written in (doc/reports.md). */
#ifndef STK_SEQ_REPORT_REPORT_H
#define STK_SEQ_REPORT_REPORT_H

#include "lib/seq/report/result.h"

/* Start one as `{.arena = arena}`. */
struct report {
    struct arena *arena;
    bool latest; /* Of a repeated id the last result stands, and not the worst. */
    const struct ics *ics;
    const char *ics_name;
    struct value *results;  /* A list. Each has `attempts`, the verdicts of all results with its id. */
    struct value *problems; /* A list of text: what could not be read. */
    size_t added;
    bool full; /* A limit was passed, and it takes no more. */
};

/* Refuses what is not a result, and a pass that its own steps contradict. `result` must last. */
bool report_add(struct report *report, const struct value *result, struct error *error);
void report_add_problem(struct report *report, const char *message);

/* {total, pass, fail, inconclusive, skipped, narrowed} */
NEVER_NULL struct value *report_totals(const struct report *report);
/* Maps from each family, or provenance, to such totals. */
NEVER_NULL struct value *report_by_family(const struct report *report);
NEVER_NULL struct value *report_by_provenance(const struct report *report);
/* Unreadable input fails a report. */
enum verdict report_verdict(const struct report *report);

void report_write_json(struct writer *out, const struct report *report);
void report_write_summary(struct writer *out, const struct report *report);
void report_write_junit(struct writer *out, const struct report *report);
void report_write_tap(struct writer *out, const struct report *report);
void report_write_html(struct writer *out, const struct report *report);

/* ---- What the forms share ---- */

enum verdict result_verdict(const struct value *result);
NEVER_NULL const char *result_family(struct arena *arena, const struct value *result);
/* The failure or the reason in one line; "" for a pass. */
NEVER_NULL const char *result_cause(struct arena *arena, const struct value *result);
/* "2 attempts: fail, pass"; NULL for one. */
const char *result_attempts(struct arena *arena, const struct value *result);
/* "card interface only"; NULL if the verdict is not narrowed. */
const char *result_narrowing(const struct value *result);

#endif
