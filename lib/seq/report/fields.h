/* What a step of a result expected and what it got, field by field. */
#ifndef STK_SEQ_REPORT_FIELDS_H
#define STK_SEQ_REPORT_FIELDS_H

#include "lib/base/value.h"

/* `step` is as results have it. Gives a map from each field's path ("result.general") to {expected, got}, in
 * words; either is missing where that side lacks the field. What the harness sent counts as got. `pattern`
 * and `value` are what the words stand for. */
NEVER_NULL struct value *step_fields(struct arena *arena, const struct value *step);
/* A list of sentences: what is wrong with the message that passed. */
NEVER_NULL struct value *step_problems(struct arena *arena, const struct value *step);
/* "UICC → ME" */
NEVER_NULL const char *step_direction(struct arena *arena, const struct value *step);
/* Whether any field has that side. */
bool fields_have(const struct value *fields, const char *side);
/* For fields with both sides. A pattern asks only for its own keys; a message, for all. */
bool field_differs(struct arena *arena, const struct value *step, const struct value *field);
/* The toolkit message in the step's "hex" or "expected_hex", or NULL. */
const struct value *step_message(struct arena *arena, const struct value *step, const char *key,
                                 struct bytes *bytes);

#endif
