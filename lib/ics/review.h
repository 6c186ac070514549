/* Looking an ICS over, and drafting one. */
#ifndef STK_ICS_REVIEW_H
#define STK_ICS_REVIEW_H

#include "lib/base/writer.h"
#include "lib/ics/ics.h"

/* A list of {kind, item, message}. `kind` is "mandatory" (answered no), "profile" (it contradicts the
 * options) or "unanswered", in that order. */
NEVER_NULL struct value *ics_review(struct arena *arena, const struct ics *ics);
/* One of them, for people. A `fault` is more than a gap. */
void ics_write_finding(struct writer *out, const struct value *finding, bool fault);

/* Answers the open options that the ICS's profile leaves no choice about. */
void ics_infer_from_profile(struct arena *arena, struct ics *ics);

/* Why a row has its status, as a tree of {name, result, reasons}. A condition also has `expression`, and an
 * item `title` and perhaps `mnemonic`. */
NEVER_NULL struct value *ics_reasons(struct arena *arena, const struct ics *ics, const struct ics_row *row);

#endif
