/* A test plan, as values and as text. */
#ifndef STK_ICS_PLAN_H
#define STK_ICS_PLAN_H

#include "lib/base/writer.h"
#include "lib/ics/ics.h"

/* One test, as `stk ics eval` prints it. */
NEVER_NULL struct value *ics_plan_line(struct arena *arena, const struct ics *ics, const struct ics_row *row);
bool ics_plan_line_applies(const struct value *line);

struct ics_plan {
    const char *heading;       /* "TS 31.117, Rel-17" */
    const struct value *lines; /* Of every test. */
    bool applicable_only;      /* The others are only counted. */
};

void ics_write_plan_json(struct arena *arena, struct writer *out, const struct ics_plan *plan);
void ics_write_plan_csv(struct arena *arena, struct writer *out, const struct ics_plan *plan);
void ics_write_plan_markdown(struct arena *arena, struct writer *out, const struct ics_plan *plan);
void ics_write_plan_text(struct arena *arena, struct writer *out, const struct ics_plan *plan);

/* A line with `spec`, `release` and the `reasons` of ics_reasons() added. */
NEVER_NULL struct value *ics_explanation(struct arena *arena, const struct ics *ics,
                                         const struct ics_row *row);
void ics_write_explanation(struct arena *arena, struct writer *out, const struct value *explanation);

#endif
