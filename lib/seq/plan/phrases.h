/* Fields and patterns as a person would say them, with at most one level of parentheses. */
#ifndef STK_SEQ_PLAN_PHRASES_H
#define STK_SEQ_PLAN_PHRASES_H

#include "lib/base/value.h"

/* "number 123, no header, reply path off" */
NEVER_NULL const char *fields_words(struct arena *arena, const struct value *fields);
/* The same, for a place that is in parentheses already. */
NEVER_NULL const char *inner_fields_words(struct arena *arena, const struct value *fields);
/* The value of one field, or the pattern for it. */
NEVER_NULL const char *content_words(struct arena *arena, const char *key, const struct value *value);
/* Changes to a card's files, or patterns over them: "EF.FDN: record 1 has number 123". */
NEVER_NULL const char *files_words(struct arena *arena, const struct value *files);

#endif
