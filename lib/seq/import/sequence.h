/* One "Expected Sequence" as the settings and steps of doc/sequences.md. */
#ifndef STK_SEQ_IMPORT_SEQUENCE_H
#define STK_SEQ_IMPORT_SEQUENCE_H

#include "lib/seq/import/message.h"

/* A map with `steps`, and what there is of `card`, `files`, `allow` and `conditions`. */
NEVER_NULL struct value *sequence_from_test(struct import_job *job);
/* The same with every row as it is printed, for the operator. */
NEVER_NULL struct value *sequence_in_words(struct import_job *job);

#endif
